/**
 * Internal. Programs that the build and the installers run: one writes the man pages, and one warms up the class
 * archive.
 *
 * <p>Each runs on its main thread.
 */
@NullMarked
package dev.dreamdisk.tools.dist;

import org.jspecify.annotations.NullMarked;

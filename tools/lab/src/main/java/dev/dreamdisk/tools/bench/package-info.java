/**
 * Internal. The programs that produce the manual's tables and plots. The scripts in tools/dev run them.
 *
 * <p>Each drive belongs to the thread that runs it.
 */
@NullMarked
package dev.dreamdisk.tools.bench;

import org.jspecify.annotations.NullMarked;

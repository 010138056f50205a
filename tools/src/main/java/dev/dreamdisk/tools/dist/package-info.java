/** Internal. Programs that the build and the installers run. */
@NullMarked
package dev.dreamdisk.tools.dist;

import org.jspecify.annotations.NullMarked;

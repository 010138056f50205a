/** Internal. Programs that the build and the installers run. They leave what a user runs to {@code cli}. */
@NullMarked
package dev.dreamdisk.tools.dist;

import org.jspecify.annotations.NullMarked;

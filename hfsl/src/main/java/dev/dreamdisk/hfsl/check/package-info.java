/** Internal. The results of verifying an image. */
@NullMarked
package dev.dreamdisk.hfsl.check;

import org.jspecify.annotations.NullMarked;

/** Internal. Compression of single pages. */
@NullMarked
package dev.dreamdisk.hfsl.compress;

import org.jspecify.annotations.NullMarked;

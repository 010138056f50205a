/** Internal. What a drive reports about itself. */
@NullMarked
package dev.dreamdisk.hfsl.stats;

import org.jspecify.annotations.NullMarked;

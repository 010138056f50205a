/** Internal. What the server needs from the storage behind it. */
@NullMarked
package dev.dreamdisk.nbd.export;

import org.jspecify.annotations.NullMarked;

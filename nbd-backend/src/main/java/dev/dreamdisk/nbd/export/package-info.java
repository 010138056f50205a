/**
 * Internal. What the server needs from the storage behind it: {@link dev.dreamdisk.nbd.export.Export}, its errors, and
 * the work that may run off its thread. It implements none of it, and knows nothing of the wire or of flash;
 * {@code tools.serve} fits a drive to it.
 */
@NullMarked
package dev.dreamdisk.nbd.export;

import org.jspecify.annotations.NullMarked;

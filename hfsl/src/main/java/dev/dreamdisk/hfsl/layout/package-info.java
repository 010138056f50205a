/**
 * Internal. Reads from a disk's own bytes where its filesystems keep their journals and tables. It knows nothing of flash,
 * and leaves what is done with the answer to {@code write} and {@code tier}.
 *
 * <p>A {@code DiskLayout} is immutable. The drive's thread owns its {@code LayoutTracker}.
 *
 * <p>Other packages may use {@code DiskBytes}, {@code LayoutReader}, {@code LayoutTracker}, {@code DiskLayout} and
 * {@code Structure}.
 */
@NullMarked
package dev.dreamdisk.hfsl.layout;

import org.jspecify.annotations.NullMarked;

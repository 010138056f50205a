/**
 * Internal. Turns single pages into their stored form and back. It leaves their packing into wordlines to
 * {@code stage}, and their coding to the model.
 *
 * <p>Each object reuses its buffers, and belongs to the one thread that made it.
 *
 * <p>Other packages may use {@code PagePacker}, {@code PageCompressor} and {@code StoredPage}.
 */
@NullMarked
package dev.dreamdisk.hfsl.compress;

import org.jspecify.annotations.NullMarked;

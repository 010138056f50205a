/**
 * Internal. A binary BCH code over GF(2^14). Its parity is part of the image format. It leaves the parity's place in a
 * wordline, and when to decode, to {@code device}.
 *
 * <p>A code has scratch arrays, so it belongs to one thread. The tables that codes share are immutable.
 */
@NullMarked
package dev.dreamdisk.model.bch;

import org.jspecify.annotations.NullMarked;

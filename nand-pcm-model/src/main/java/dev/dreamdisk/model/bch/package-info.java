/**
 * Internal. A binary BCH code over GF(2^14). docs/coding.md specifies its parity. It leaves the parity's place in a
 * wordline, and when to decode, to {@code device}.
 */
@NullMarked
package dev.dreamdisk.model.bch;

import org.jspecify.annotations.NullMarked;

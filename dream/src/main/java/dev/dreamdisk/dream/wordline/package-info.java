/**
 * Internal. Bits to cell levels and back. docs/coding.md specifies every bit; none of it may change once released. It
 * leaves error correction and what the levels do to a cell to the model.
 */
@NullMarked
package dev.dreamdisk.dream.wordline;

import org.jspecify.annotations.NullMarked;

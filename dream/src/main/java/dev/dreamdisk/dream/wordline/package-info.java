/**
 * Internal. Bits to cell levels and back. docs/how-it-works/coding.md describes the codes; no bit may change once released. It
 * leaves error correction and what the levels do to a cell to the model.
 */
@NullMarked
package dev.dreamdisk.dream.wordline;

import org.jspecify.annotations.NullMarked;

/** Internal. Bits to cell levels and back. docs/coding.md specifies every bit; none of it may change once released. */
@NullMarked
package dev.dreamdisk.dream.wordline;

import org.jspecify.annotations.NullMarked;

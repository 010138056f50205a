/** Internal. A binary BCH code over GF(2^14). docs/coding.md specifies its parity. */
@NullMarked
package dev.dreamdisk.model.bch;

import org.jspecify.annotations.NullMarked;

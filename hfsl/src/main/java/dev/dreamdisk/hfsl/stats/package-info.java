/**
 * Internal. What a drive counts, and the records in which it reports. It leaves gathering them to {@code inspect}, and
 * saving them to {@code persist}.
 *
 * <p>The drive's thread owns the live {@code Counters}. A copy or a record belongs to whoever took it.
 *
 * <p>Other packages may use every type here.
 */
@NullMarked
package dev.dreamdisk.hfsl.stats;

import org.jspecify.annotations.NullMarked;

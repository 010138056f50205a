/**
 * Internal. What a drive counts, and the records in which it reports. It leaves gathering them to {@code inspect}, and
 * saving them to {@code persist}.
 */
@NullMarked
package dev.dreamdisk.hfsl.stats;

import org.jspecify.annotations.NullMarked;

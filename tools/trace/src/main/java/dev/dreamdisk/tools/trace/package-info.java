/**
 * Internal. The vocabulary of block traces: a {@code TraceRequest}, the formats and units, and the user's {@code
 * TraceOptions}. It knows no drive. The packages inside it read traces, and each uses only this one and those after it:
 * {@code load}, {@code source}, {@code format}, {@code unit}, {@code table}, {@code line}.
 *
 * <p>A {@code TraceRequest} belongs to the thread that has it filled. {@code Totals} are added up by the thread that loads a
 * trace, and any may read them afterwards. The other types do not change.
 */
@NullMarked
package dev.dreamdisk.tools.trace;

import org.jspecify.annotations.NullMarked;

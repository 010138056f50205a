/**
 * Internal. Decides when changes are committed and when the model reuses freed space, and saves the counters and their
 * history. It leaves the journal and the checkpoint to the model's {@code store}.
 *
 * <p>The drive's thread owns everything here.
 *
 * <p>Other packages may use {@code Committer}, {@code Quarantine}, {@code CounterStore} and {@code WearHistory}.
 */
@NullMarked
package dev.dreamdisk.hfsl.persist;

import org.jspecify.annotations.NullMarked;

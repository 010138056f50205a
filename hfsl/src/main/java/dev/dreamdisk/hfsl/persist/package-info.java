/**
 * Internal. Decides when changes are committed ({@code Committer}) and when freed space is safe to use
 * ({@code Quarantine}), and saves the {@code CounterStore} and their {@code History}. It leaves the journal and the
 * checkpoint to the model's {@code store}.
 */
@NullMarked
package dev.dreamdisk.hfsl.persist;

import org.jspecify.annotations.NullMarked;

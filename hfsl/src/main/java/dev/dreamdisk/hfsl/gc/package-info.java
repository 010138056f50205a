/**
 * Internal. Makes room: it decides when and which pages leave a block ({@code Collector}) or PCM ({@code Evictor}),
 * folds the SLC cache and writes the map ({@code Upkeep}), and gives dead space back to the host ({@code HolePuncher}). It
 * leaves the ranking of blocks to a policy, and the pages' new place to {@code stage}.
 */
@NullMarked
package dev.dreamdisk.hfsl.gc;

import org.jspecify.annotations.NullMarked;

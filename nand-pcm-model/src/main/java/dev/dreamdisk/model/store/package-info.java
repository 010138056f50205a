/**
 * Internal. Keeps the drive's metadata, which a real drive would have in a fixed region of PCM: one table of 64-bit
 * words, made durable by a journal and checkpoints. Callers decide what the words mean and when to commit.
 * It also hands out the extents that hold the data, and decides when to sync.
 *
 * <p>The drive's thread owns everything here.
 */
@NullMarked
package dev.dreamdisk.model.store;

import org.jspecify.annotations.NullMarked;

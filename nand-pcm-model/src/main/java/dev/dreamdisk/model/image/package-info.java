/**
 * Internal. The image file: the interface for all I/O on it, its lock, its layout, its superblock, and copying it. The
 * order of writes and syncs belongs to {@code store}, and the meaning of settings to the HFSL.
 *
 * <p>One thread at a time uses an open file, which for a drive is the drive's thread. Only {@code SyncThread} starts
 * another.
 */
@NullMarked
package dev.dreamdisk.model.image;

import org.jspecify.annotations.NullMarked;

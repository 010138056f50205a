package dev.dreamdisk.hfsl.api;

import org.jspecify.annotations.Nullable;

/**
 * Where a logical page lives. The NAND fields are -1 when it has no copy there.
 *
 * @param pcmSectorMask one bit for each 512-byte sector that PCM holds, which a read lays over the NAND copy
 * @param storedBytes the size of the NAND copy after compression
 * @param writeCount recent writes, halved whenever the host has written half the drive's size; it stops at 7
 * @param changed whether the map entry is newer than the last checkpoint's (to within its 4 KiB of the map)
 * @param filesystem the type of the filesystem at the address, such as {@code ext4}; null if the drive knows of none there
 * @param holds what that keeps there, such as {@code journal}, {@code inode_table} or {@code data}; null likewise
 */
public record Location(
        long page,
        Medium medium,
        int pcmSectorMask,
        int channel,
        int block,
        int wordline,
        int slot,
        int storedBytes,
        int writeCount,
        boolean changed,
        @Nullable String filesystem,
        @Nullable String holds) {
    /** What holds the page. */
    public enum Medium {
        /** Never written, or trimmed: it reads as zeros. */
        NONE,
        PCM,
        NAND,
        /** Some sectors are in PCM and the rest in NAND. */
        BOTH,
        /** Its NAND copy could not be read: sectors that were not written since then fail. */
        LOST
    }
}

package dev.dreamdisk.model.store;

import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.image.ImageLayout;

/** How much of Java's heap a drive needs. */
public final class HeapBudget {
    /** For the young generation, the index of PCM and the buffers. */
    private static final long FIXED_BYTES = 48 << 20;

    /** The HFSL's lists of each block's pages add up to a third of the table, and the collector needs room to work. */
    private static final double BYTES_PER_TABLE_BYTE = 1.5;

    private HeapBudget() {}

    /** With every page written and every wordline used. */
    public static long bytesWhenFull(ImageLayout layout) {
        return bytesFor(tableBytes(layout));
    }

    /** Refuses only what is sure not to fit: a heap smaller than the table alone. */
    public static void requireRoomWhenFull(ImageLayout layout, long heapBytes) throws ImageException {
        if (tableBytes(layout) > heapBytes) {
            throw tooLarge("the full drive", heapBytes, bytesWhenFull(layout));
        }
    }

    /** How to give Java enough heap, worded as the end of an error message. */
    public static String advice(long bytes) {
        return "give Java " + mebibytes(bytes) + " MiB with -Xmx" + mebibytes(bytes)
                + "m (for the command, in DREAMDISK_JAVA_OPTS)";
    }

    /** An upper bound, unless pages are packed densely. */
    static long bytesFor(long tableBytes) {
        return FIXED_BYTES + (long) (BYTES_PER_TABLE_BYTE * (double) tableBytes);
    }

    /** A table that takes more leaves the rest of the drive no room. */
    static long mostTableBytes(long heapBytes) {
        return Math.max(heapBytes / 4, (long) ((double) (heapBytes - FIXED_BYTES) / BYTES_PER_TABLE_BYTE));
    }

    static ImageException tooLarge(String what, long heapBytes, long enoughBytes) {
        return new ImageException(
                ImageException.Problem.TOO_LARGE,
                what + " holds more than a heap of " + mebibytes(heapBytes) + " MiB can map; " + advice(enoughBytes));
    }

    private static long tableBytes(ImageLayout layout) {
        return (long) layout.chunks() * ImageLayout.CHUNK_BYTES;
    }

    private static long mebibytes(long bytes) {
        return Math.floorDiv(bytes - 1, 1 << 20) + 1;
    }
}

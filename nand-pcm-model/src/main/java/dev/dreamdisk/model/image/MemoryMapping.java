package dev.dreamdisk.model.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads a file without system calls. Only pages that have been written or read before go through it: the first read of
 * a page would fetch its neighbours from the disk too, and that of a hole would take space on tmpfs.
 *
 * <p>If the file is cut short or its disk fails, a mapping gives a signal in place of an error code. Java then abandons
 * the copy, and throws {@link InternalError} at some later point. So each copy is made over a mark in its last word, and
 * where that survives, the error is drawn out at once and the range left to a system call, which names the cause.
 */
final class MemoryMapping {
    private static final int PAGE_SHIFT = 12;
    private static final int SEGMENT_SHIFT = 30;
    private static final int SEGMENT_BYTES = 1 << SEGMENT_SHIFT;

    /** Data that equals it by chance only costs a system call. */
    static final long MARK = 0x6B72616D2D646D64L;

    private final FileChannel channel;

    private final long size;
    private final @Nullable ByteBuffer[] segments;
    private final @Nullable LongBuffer[] wordSegments;

    /** By segment, one bit for each page that exists. */
    private final long[] @Nullable [] present;

    private boolean refused;

    @SuppressWarnings("unused") // Kept so that the compiler cannot leave out its allocation.
    private byte[] @Nullable [] drawn = {};

    MemoryMapping(FileChannel channel) throws IOException {
        this.channel = channel;

        size = channel.size();
        segments = new ByteBuffer[(int) (size >> SEGMENT_SHIFT) + 1];
        wordSegments = new LongBuffer[segments.length];
        present = new long[segments.length][];
    }

    /** Whether this is a platform on which the JVM is known to abandon a faulting copy as the class comment says. */
    static boolean isSupported() {
        return "Linux".equals(System.getProperty("os.name")) && "amd64".equals(System.getProperty("os.arch"));
    }

    /** Fills the buffer from the mapping. Returns false if the caller must use a system call instead. */
    boolean read(long offset, ByteBuffer into) {
        int bytes = into.remaining();
        int last = into.limit() - Long.BYTES;
        ByteBuffer segment = bytes >= Long.BYTES && maps(offset, bytes) ? segments[segmentOf(offset)] : null;
        if (segment == null) {
            return false;
        }
        into.putLong(last, MARK);
        try {
            into.put(into.position(), segment, withinSegment(offset), bytes);
            if (into.getLong(last) != MARK) {
                into.position(into.limit());
                return true;
            }
            drawOutError();
        } catch (InternalError fault) {
            forgetAll();
        }
        return false;
    }

    /** Reads one or more words, from a multiple of 8. Returns false if the caller must use a system call instead. */
    boolean read(long offset, long[] target, int from, int words) {
        LongBuffer segment = maps(offset, words * Long.BYTES) ? wordSegments[segmentOf(offset)] : null;
        if (segment == null) {
            return false;
        }
        target[from + words - 1] = MARK;
        try {
            segment.get(withinSegment(offset) / Long.BYTES, target, from, words);
            if (target[from + words - 1] != MARK) {
                return true;
            }
            drawOutError();
        } catch (InternalError fault) {
            forgetAll();
        }
        return false;
    }

    /**
     * Learns from a transfer that the caller made, of the buffer up to its position. A hole reads as zeros, so a page
     * exists if it was written or showed anything else.
     */
    void learn(long offset, ByteBuffer buffer, int start, boolean written) {
        long end = Math.min(size, offset + buffer.position() - start);
        for (long at = offset; at < end; at = (at >> PAGE_SHIFT) + 1 << PAGE_SHIFT) {
            if (written || buffer.get(start + (int) (at - offset)) != 0) {
                int segment = segmentOf(at);
                long[] bits = present[segment];
                if (bits == null) {
                    bits = new long[(SEGMENT_BYTES >> PAGE_SHIFT) / Long.SIZE];
                    present[segment] = bits;
                }
                int page = withinSegment(at) >> PAGE_SHIFT;
                bits[page / Long.SIZE] |= 1L << page;
            }
        }
    }

    /** Stops using the mapping for whole pages that have become a hole. */
    void forget(long offset, long bytes) {
        for (long at = offset; at < offset + bytes; at += 1 << PAGE_SHIFT) {
            long[] bits = present[segmentOf(at)];
            int page = withinSegment(at) >> PAGE_SHIFT;
            if (bits != null) {
                bits[page / Long.SIZE] &= ~(1L << page);
            }
        }
    }

    /** Whether the range is known to exist, and lies in one segment, which is then mapped. */
    private boolean maps(long offset, int bytes) {
        int index = segmentOf(offset);
        int start = withinSegment(offset);
        long[] bits = offset + bytes > size || bytes > SEGMENT_BYTES - start ? null : present[index];
        if (bits == null) {
            return false;
        }
        for (int page = start >> PAGE_SHIFT; page <= start + bytes - 1 >> PAGE_SHIFT; page++) {
            if ((bits[page / Long.SIZE] & 1L << page) == 0) {
                return false;
            }
        }
        return segments[index] != null || map(index);
    }

    private boolean map(int index) {
        long first = (long) index << SEGMENT_SHIFT;
        long bytes = Math.min(SEGMENT_BYTES, size - first);
        try {
            // Java would lengthen a file that has been cut short.
            if (!refused && channel.size() >= first + bytes) {
                ByteBuffer segment = channel.map(FileChannel.MapMode.READ_ONLY, first, bytes);
                wordSegments[index] = segment.order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
                segments[index] = segment;
            }
        } catch (IOException unmappable) {
            // Not every filesystem has mappings, and a process may be short of addresses.
            refused = true;
        }
        return segments[index] != null;
    }

    private void forgetAll() {
        Arrays.fill(present, null);
    }

    /** Java throws a pending error when a thread comes back from its runtime, which both of these enter. */
    @SuppressWarnings("ThreadPriorityCheck")
    private void drawOutError() {
        drawn = new byte[segments.length][1];
        Thread.yield();
    }

    private static int segmentOf(long offset) {
        return (int) (offset >> SEGMENT_SHIFT);
    }

    private static int withinSegment(long offset) {
        return (int) offset & SEGMENT_BYTES - 1;
    }
}

package dev.dreamdisk.model.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/**
 * Reads a file on tmpfs without system calls. A fault in a mapping is a signal and not an error code, so only pages
 * that are known to exist go through it: on tmpfs those cannot fail, which does not hold for a disk. One thread owns it.
 */
final class MemoryMapping {
    private static final int PAGE_SHIFT = 12;
    private static final int SEGMENT_SHIFT = 30;
    private static final int SEGMENT_BYTES = 1 << SEGMENT_SHIFT;

    private final FileChannel channel;

    private final long size;
    private final @Nullable ByteBuffer[] segments;

    /** By segment, one bit for each page that exists. */
    private final long[] @Nullable [] present;

    MemoryMapping(FileChannel channel) throws IOException {
        this.channel = channel;

        size = channel.size();
        segments = new ByteBuffer[(int) (size >> SEGMENT_SHIFT) + 1];
        present = new long[segments.length][];
    }

    /** False if the caller has to read it. */
    boolean read(long offset, ByteBuffer into) throws IOException {
        ByteBuffer segment = segmentWith(offset, into.remaining());
        if (segment != null) {
            into.put(into.position(), segment, (int) offset & SEGMENT_BYTES - 1, into.remaining())
                    .position(into.limit());
        }
        return segment != null;
    }

    /**
     * Learns from a transfer that the caller made, of the buffer up to its position. A hole reads as zeros, so a page
     * exists if it was written or showed anything else.
     */
    void learn(long offset, ByteBuffer buffer, int start, boolean written) {
        long end = Math.min(size, offset + buffer.position() - start);
        for (long at = offset; at < end; at = (at >> PAGE_SHIFT) + 1 << PAGE_SHIFT) {
            if (written || buffer.get(start + (int) (at - offset)) != 0) {
                int segment = (int) (at >> SEGMENT_SHIFT);
                long[] bits = present[segment];
                if (bits == null) {
                    bits = new long[(SEGMENT_BYTES >> PAGE_SHIFT) / Long.SIZE];
                    present[segment] = bits;
                }
                int page = ((int) at & SEGMENT_BYTES - 1) >> PAGE_SHIFT;
                bits[page / Long.SIZE] |= 1L << page;
            }
        }
    }

    /** For whole pages that have become a hole. */
    void forget(long offset, long bytes) {
        for (long at = offset; at < offset + bytes; at += 1 << PAGE_SHIFT) {
            long[] bits = present[(int) (at >> SEGMENT_SHIFT)];
            int page = ((int) at & SEGMENT_BYTES - 1) >> PAGE_SHIFT;
            if (bits != null) {
                bits[page / Long.SIZE] &= ~(1L << page);
            }
        }
    }

    private @Nullable ByteBuffer segmentWith(long offset, int bytes) throws IOException {
        int index = (int) (offset >> SEGMENT_SHIFT);
        int start = (int) offset & SEGMENT_BYTES - 1;
        long[] bits = offset + bytes > size || bytes > SEGMENT_BYTES - start ? null : present[index];
        if (bits == null) {
            return null;
        }
        for (int page = start >> PAGE_SHIFT; page <= start + bytes - 1 >> PAGE_SHIFT; page++) {
            if ((bits[page / Long.SIZE] & 1L << page) == 0) {
                return null;
            }
        }
        if (segments[index] == null) {
            long first = (long) index << SEGMENT_SHIFT;
            segments[index] = channel.map(FileChannel.MapMode.READ_ONLY, first, Math.min(SEGMENT_BYTES, size - first));
        }
        return segments[index];
    }
}

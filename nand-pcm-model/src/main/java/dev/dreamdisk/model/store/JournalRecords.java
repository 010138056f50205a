package dev.dreamdisk.model.store;

import java.io.IOException;
import java.util.Arrays;

/**
 * The journal records of the changes since the last commit.
 *
 * <pre>
 *  set      0  | count (23 bits) | first index (40 bits), then that many values
 *  guard    10 | length (30 bits) | CRC32C (32 bits), then the offset of data that this commit relies on
 *  release  11 | length (30 bits) | 0, then the offset of data that this commit no longer relies on
 * </pre>
 */
final class JournalRecords {
    static final int RELEASE_WORDS = 2;

    private static final int COUNT_SHIFT = 40;
    private static final long RELEASE = 1L << 62;
    private static final int NO_RUN = -1;

    /** Takes the records of one commit. */
    interface RecordVisitor {
        void set(long index, long value) throws IOException;

        void guard(long offset, int bytes, int checksum) throws IOException;

        void release(long offset, int bytes) throws IOException;
    }

    private long[] words = new long[1024];
    private int size;
    private int runHeader = NO_RUN;
    private long runEnd;

    void set(long index, long value) {
        reserve();
        if (runHeader == NO_RUN || index != runEnd) {
            runHeader = size;
            words[size++] = index;
        }
        words[runHeader] += 1L << COUNT_SHIFT;
        words[size++] = value;
        runEnd = index + 1;
    }

    void guard(long offset, int bytes, int checksum) {
        reserve();
        words[size++] = Long.MIN_VALUE | (long) bytes << Integer.SIZE | Integer.toUnsignedLong(checksum);
        words[size++] = offset;
        runHeader = NO_RUN;
    }

    void release(long offset, int bytes) {
        guard(offset, bytes, 0);
        words[size - 2] |= RELEASE;
    }

    /** Adds a word as it was read from the journal. */
    void addRaw(long word) {
        reserve();
        words[size++] = word;
    }

    int size() {
        return size;
    }

    long[] words() {
        return words;
    }

    void clear() {
        size = 0;
        runHeader = NO_RUN;
    }

    /** False if the last record is cut short. */
    boolean visit(RecordVisitor visitor) throws IOException {
        int at = 0;
        while (at < size) {
            long header = words[at++];
            int count = header < 0 ? 1 : (int) (header >>> COUNT_SHIFT);
            if (count > size - at) {
                return false;
            }
            int bytes = (int) (header << 2 >>> Integer.SIZE + 2);
            if (header < 0 && (header & RELEASE) != 0) {
                visitor.release(words[at], bytes);
            } else if (header < 0) {
                visitor.guard(words[at], bytes, (int) header);
            } else {
                for (int i = 0; i < count; i++) {
                    visitor.set((header & (1L << COUNT_SHIFT) - 1) + i, words[at + i]);
                }
            }
            at += count;
        }
        return true;
    }

    private void reserve() {
        if (size + 2 > words.length) {
            words = Arrays.copyOf(words, 2 * words.length);
        }
    }
}

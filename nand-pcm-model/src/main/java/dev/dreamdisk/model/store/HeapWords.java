package dev.dreamdisk.model.store;

import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The table's words on the heap. They start as {@link Chunks}. Where all chunks of a segment have become whole, they
 * move into one array, so that a word costs one miss of the processor's cache and not a second for its chunk's length.
 * A segment moves sooner if it follows a whole one, as in a fill, or is written often, as those are that small regions share.
 * A thread other than the drive's may {@link #get} one, and then sees some recent value.
 */
final class HeapWords {
    static final int SEGMENT_CHUNKS = 32;

    private static final int CHUNK_WORDS = Chunks.WORDS;
    private static final int SEGMENT_WORDS = SEGMENT_CHUNKS * CHUNK_WORDS;

    /** The most segments that are joined for being written often, which is 4 MiB of them. */
    static final int MOST_BUSY_SEGMENTS = 32;

    /** In place of a chunk that is in a segment. */
    private static final long[] JOINED = {};

    private final long[][] chunks;
    private final long[] @Nullable [] segments;
    private final byte[] wholeChunks;
    private final int[] putsBySegment;
    private int busySegments;
    private long heldWords;

    HeapWords(int chunkCount) {
        chunks = new long[chunkCount][];
        Arrays.fill(chunks, Chunks.EMPTY);
        segments = new long[chunkCount / SEGMENT_CHUNKS + 1][];
        wholeChunks = new byte[segments.length];
        putsBySegment = new int[segments.length];
    }

    /** What its arrays take. */
    long heldBytes() {
        return heldWords * Long.BYTES;
    }

    long get(long index) {
        int number = (int) (index / SEGMENT_WORDS);
        long[] segment = segments[number];
        return segment == null ? getFromChunk(index) : segment[(int) (index - (long) number * SEGMENT_WORDS)];
    }

    void put(long index, long value) {
        int number = (int) (index / SEGMENT_WORDS);
        long[] segment = segments[number];
        if (segment == null) {
            putInChunk(index, value);
        } else {
            segment[(int) (index - (long) number * SEGMENT_WORDS)] = value;
        }
    }

    void get(long first, long[] into, int count) {
        long[] segment = segmentWith(first, count);
        if (segment == null) {
            for (int i = 0; i < count; i++) {
                into[i] = get(first + i);
            }
        } else {
            System.arraycopy(segment, (int) (first % SEGMENT_WORDS), into, 0, count);
        }
    }

    void put(long first, long[] values, int count) {
        long[] segment = segmentWith(first, count);
        if (segment == null) {
            for (int i = 0; i < count; i++) {
                put(first + i, values[i]);
            }
        } else {
            System.arraycopy(values, 0, segment, (int) (first % SEGMENT_WORDS), count);
        }
    }

    /** Gives a chunk that is still all zeros a copy of these words. */
    void putChunk(int number, long[] words) {
        replace(number, Chunks.of(words));
    }

    /** Every word of a chunk: in an array that must not be changed, or else in {@code scratch}. */
    long[] chunk(int number, long[] scratch) {
        long[] segment = segments[number / SEGMENT_CHUNKS];
        if (segment == null) {
            return Chunks.expand(chunks[number], scratch);
        }
        System.arraycopy(segment, number % SEGMENT_CHUNKS * CHUNK_WORDS, scratch, 0, CHUNK_WORDS);
        return scratch;
    }

    /** The first index in {@code [from, to)} whose word is not zero, or {@code to}. */
    long nextNonZero(long from, long to) {
        long index = from;
        while (index < to && get(index) == 0) {
            int place = (int) (index % CHUNK_WORDS);
            boolean joined = segments[(int) (index / SEGMENT_WORDS)] != null;
            index += joined ? 1 : Chunks.nextNonZero(chunks[(int) (index / CHUNK_WORDS)], place) - place;
        }
        return Math.min(index, to);
    }

    private long @Nullable [] segmentWith(long first, int count) {
        return first % SEGMENT_WORDS + count <= SEGMENT_WORDS ? segments[(int) (first / SEGMENT_WORDS)] : null;
    }

    private long getFromChunk(long index) {
        long[] chunk = chunks[(int) (index / CHUNK_WORDS)];
        if (chunk == JOINED) {
            // Only another thread gets here, having looked for the segment just before it was made.
            VarHandle.acquireFence();
            return get(index);
        }
        return Chunks.get(chunk, (int) (index % CHUNK_WORDS));
    }

    private void putInChunk(long index, long value) {
        int number = (int) (index / CHUNK_WORDS);
        long[] changed = Chunks.put(chunks[number], (int) (index % CHUNK_WORDS), value);
        if (changed != chunks[number]) {
            replace(number, changed);
        }
        int segment = number / SEGMENT_CHUNKS;
        int puts = ++putsBySegment[segment];
        if (segments[segment] != null) {
            return;
        }
        if (puts == 1 && followsDenseSegment(segment)) {
            join(segment);
        } else if (puts == 2 * SEGMENT_WORDS && busySegments < MOST_BUSY_SEGMENTS) {
            busySegments++;
            join(segment);
        }
    }

    /** Whether every chunk of the segment before is so full that it would be whole. */
    private boolean followsDenseSegment(int number) {
        long[] before = number == 0 ? null : segments[number - 1];
        boolean dense = before != null;
        for (int start = 0; before != null && dense && start < SEGMENT_WORDS; start += CHUNK_WORDS) {
            dense = Chunks.isDense(before, start);
        }
        return dense;
    }

    private void replace(int number, long[] longer) {
        heldWords += longer.length - chunks[number].length;
        chunks[number] = longer;
        if (longer.length == CHUNK_WORDS && ++wholeChunks[number / SEGMENT_CHUNKS] == SEGMENT_CHUNKS) {
            join(number / SEGMENT_CHUNKS);
        }
    }

    private void join(int number) {
        long[] segment = new long[SEGMENT_WORDS];
        int first = number * SEGMENT_CHUNKS;
        int end = Math.min(chunks.length, first + SEGMENT_CHUNKS);
        long[] scratch = new long[CHUNK_WORDS];
        for (int chunk = first; chunk < end; chunk++) {
            if (chunks[chunk].length > 0) {
                System.arraycopy(
                        Chunks.expand(chunks[chunk], scratch), 0, segment, (chunk - first) * CHUNK_WORDS, CHUNK_WORDS);
            }
            heldWords += CHUNK_WORDS - chunks[chunk].length;
        }
        // Another thread that finds the segment must find its words, and one that finds a chunk gone must find the
        // segment.
        VarHandle.releaseFence();
        segments[number] = segment;
        VarHandle.releaseFence();
        Arrays.fill(chunks, first, end, JOINED);
    }
}

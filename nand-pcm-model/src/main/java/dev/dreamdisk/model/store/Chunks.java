package dev.dreamdisk.model.store;

import dev.dreamdisk.model.image.ImageLayout;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/**
 * A chunk of the table on the heap. One with few words is a short array of places and values, in pairs and in no order,
 * so that a word far from any other does not cost a whole chunk. Its length tells which form an array has.
 */
final class Chunks {
    static final int WORDS = ImageLayout.CHUNK_WORDS;
    static final long[] EMPTY = {};

    /** Few enough to search, and enough that a whole chunk costs each of its words under 256 bytes. */
    private static final int MAX_PAIRS = 16;

    private Chunks() {}

    static long get(long[] chunk, int place) {
        if (chunk.length == WORDS) {
            return chunk[place];
        }
        int pair = find(chunk, place);
        return pair < chunk.length ? chunk[pair + 1] : 0;
    }

    /** Returns the chunk, or a longer array in its place. */
    static long[] put(long[] chunk, int place, long value) {
        if (chunk.length == WORDS) {
            chunk[place] = value;
            return chunk;
        }
        int pair = find(chunk, place);
        if (pair < chunk.length) {
            chunk[pair + 1] = value;
            return chunk;
        }
        long[] longer;
        if (pair < 2 * MAX_PAIRS) {
            longer = Arrays.copyOf(chunk, pair + 2);
            longer[pair] = place;
            longer[pair + 1] = value;
        } else {
            longer = expand(chunk, new long[WORDS]);
            longer[place] = value;
        }
        // Another thread that finds the new array must find the old words in it.
        VarHandle.releaseFence();
        return longer;
    }

    /** The first place from this one on whose word is not zero, or {@link #WORDS}. */
    static int nextNonZero(long[] chunk, int from) {
        int next = from;
        if (chunk.length == WORDS) {
            while (next < WORDS && chunk[next] == 0) {
                next++;
            }
            return next;
        }
        next = WORDS;
        for (int pair = 0; pair < chunk.length; pair += 2) {
            if (chunk[pair] >= from && chunk[pair + 1] != 0) {
                next = Math.min(next, (int) chunk[pair]);
            }
        }
        return next;
    }

    /** Every word of the chunk: the chunk itself, or else {@code scratch}. */
    static long[] expand(long[] chunk, long[] scratch) {
        if (chunk.length == WORDS) {
            return chunk;
        }
        Arrays.fill(scratch, 0);
        for (int pair = 0; pair < chunk.length; pair += 2) {
            scratch[(int) chunk[pair]] = chunk[pair + 1];
        }
        return scratch;
    }

    /** A chunk with a copy of these words. */
    static long[] of(long[] words) {
        if (isDense(words, 0)) {
            return words.clone();
        }
        long[] chunk = EMPTY;
        for (int place = nextNonZero(words, 0); place < WORDS; place = nextNonZero(words, place + 1)) {
            chunk = put(chunk, place, words[place]);
        }
        return chunk;
    }

    /** Whether a chunk's worth of words, from {@code start} on, has too many for pairs. */
    static boolean isDense(long[] words, int start) {
        int pairs = 0;
        for (int place = 0; place < WORDS && pairs <= MAX_PAIRS; place++) {
            pairs += words[start + place] == 0 ? 0 : 1;
        }
        return pairs > MAX_PAIRS;
    }

    private static int find(long[] chunk, int place) {
        int pair = 0;
        while (pair < chunk.length && chunk[pair] != place) {
            pair += 2;
        }
        return pair;
    }
}

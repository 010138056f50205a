package dev.dreamdisk.dream.wordline;

import java.util.Arrays;

/** Counts the cells of a wordline by level. This runs on every program, so it works on whole words. */
final class LevelCounter {
    private static final int RUN_WORDS = 16;
    private static final long[] ERASED = new long[2 * WordlineShape.MAX_PAGE_BYTES / Long.BYTES];

    static {
        Arrays.fill(ERASED, -1L);
    }

    private final long[][] planes;

    /** The level of each bit pattern. */
    private final int[] levels;

    /** For each set of pages, as a bit mask, the number of cells that have a one in all of them. */
    private final int[] withOnes;

    /** The AND of the first two planes, and of the next two. */
    private final long[][] pairs;

    LevelCounter(long[][] planes, int[] levels) {
        this.planes = planes;
        this.levels = levels;
        withOnes = new int[levels.length];
        pairs = new long[planes.length > 2 ? planes.length / 2 : 0][planes[0].length];
    }

    /** Counts the cells that have a one in each page of every set of pages, from which each pattern's count follows. */
    void count(int words, long[] counts) {
        withOnes[0] = words * Long.SIZE;
        withOnes[1] = ones(planes[0], 0, words);
        if (planes.length == 2) {
            countMsb(words);
        } else if (planes.length > 2) {
            countHigherPages(words);
        }
        for (int page = 1; page < withOnes.length; page *= 2) {
            for (int pattern = page; pattern < withOnes.length; pattern = pattern + 1 | page) {
                withOnes[pattern ^ page] -= withOnes[pattern];
            }
        }
        for (int pattern = 0; pattern < withOnes.length; pattern++) {
            counts[levels[pattern]] += withOnes[pattern];
        }
    }

    /** Level codes leave long runs of MSBs erased, and those need no counting. */
    private void countMsb(int words) {
        long[] msb = planes[1];
        withOnes[2] = withOnes[0];
        withOnes[3] = withOnes[1];
        for (int from = 0; from < words; ) {
            int erased = msb[from] == -1L ? Arrays.mismatch(msb, from, words, ERASED, 0, words - from) : 0;
            if (erased < 0) {
                return;
            }
            from += erased;
            int to = from + 1;
            while (to < words && msb[to] != -1L) {
                to = Math.min(words, to + RUN_WORDS);
            }
            withOnes[2] -= (to - from) * Long.SIZE - ones(msb, from, to);
            withOnes[3] -= onesOverZeros(planes[0], msb, from, to);
            from = to;
        }
    }

    /** A loop for each count is faster than one for all, which would run out of registers. */
    private void countHigherPages(int words) {
        for (int pages = 2; pages < withOnes.length; pages++) {
            int low = pages & 3;
            int high = pages >>> 2;
            if (low == 0 || high == 0) {
                withOnes[pages] = ones(low == 0 ? join(high, 2, words) : join(low, 0, words), 0, words);
            } else {
                withOnes[pages] = withOnes[low] - onesOverZeros(joined(low, 0), joined(high, 2), 0, words);
            }
        }
    }

    /** Makes what {@link #joined} returns. */
    private long[] join(int pages, int firstPage, int words) {
        long[] result = joined(pages, firstPage);
        if (pages == 3) {
            long[] first = planes[firstPage];
            long[] second = planes[firstPage + 1];
            for (int i = 0; i < words; i++) {
                result[i] = first[i] & second[i];
            }
        }
        return result;
    }

    /** The first, the second or the AND of both of two pages, as {@code pages} is 1, 2 or 3. */
    private long[] joined(int pages, int firstPage) {
        return pages == 3 ? pairs[firstPage / 2] : planes[firstPage + pages - 1];
    }

    private static int ones(long[] plane, int from, int to) {
        int ones = 0;
        for (int i = from; i < to; i++) {
            ones += Long.bitCount(plane[i]);
        }
        return ones;
    }

    private static int onesOverZeros(long[] plane, long[] other, int from, int to) {
        int ones = 0;
        for (int i = from; i < to; i++) {
            ones += Long.bitCount(plane[i] & ~other[i]);
        }
        return ones;
    }
}

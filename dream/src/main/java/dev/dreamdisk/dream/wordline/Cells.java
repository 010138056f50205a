package dev.dreamdisk.dream.wordline;

import java.util.Arrays;

/**
 * The cells of one wordline, as a bit plane for each page: cell {@code c} is bit {@code c % 64} of word {@code c / 64},
 * user cells first. A cell's level is the one that has its bits in the {@link GrayMap}. A new wordline is erased. One
 * thread owns an instance.
 */
public final class Cells {
    private static final long[] NO_PLANE = {};

    private final WordlineShape shape;
    private final long[][] planes;

    /** By pattern. */
    private final int[] levels;

    public Cells(WordlineShape shape) {
        this.shape = shape;
        planes = new long[shape.planes()][shape.planeWords()];
        levels = new int[shape.map().levels()];
        Arrays.setAll(levels, shape.map()::levelOf);
        for (int page = 0; page < planes.length; page++) {
            Arrays.fill(planes[page], -(shape.map().patterns().get(0) >>> page & 1));
        }
    }

    /** A page's plane itself, not a copy. */
    public long[] plane(int page) {
        return planes[page];
    }

    /** The last page's plane; empty for SLC. */
    public long[] msb() {
        return planes.length == 1 ? NO_PLANE : planes[planes.length - 1];
    }

    public long[] lsb() {
        return planes[0];
    }

    /** Adds the number of cells at each level, OOB included, to {@code counts}. */
    public void countLevels(long[] counts) {
        count(shape.planeWords(), counts);
    }

    /** As {@link #countLevels}, without the OOB. */
    public void countUserLevels(long[] counts) {
        count(shape.userWords(), counts);
    }

    public int level(int cell) {
        int pattern = 0;
        for (int page = 0; page < planes.length; page++) {
            pattern |= ((int) (planes[page][cell >>> 6] >>> cell) & 1) << page;
        }
        return levels[pattern];
    }

    public void setLevel(int cell, int level) {
        if (level < 0 || level >= levels.length) {
            throw new IllegalArgumentException("this cell has no level " + level);
        }
        long pattern = shape.map().patterns().get(level);
        for (int page = 0; page < planes.length; page++) {
            planes[page][cell >>> 6] = planes[page][cell >>> 6] & ~(1L << cell) | (pattern >>> page & 1) << cell;
        }
    }

    int planes() {
        return planes.length;
    }

    /** The level of an MLC cell. */
    static int levelOf(int msbBit, int lsbBit) {
        return msbBit == 1 ? 1 - lsbBit : 2 + lsbBit;
    }

    private void count(int words, long[] counts) {
        if (planes.length > 2) {
            for (int high = 0; high < levels.length; high += 4) {
                countWithHighBits(words, high, counts);
            }
            return;
        }
        long[] first = planes[0];
        long[] last = planes[planes.length - 1];
        int firstOnes = 0;
        int lastOnes = 0;
        int bothOnes = 0;
        for (int i = 0; i < words; i++) {
            firstOnes += Long.bitCount(first[i]);
            lastOnes += Long.bitCount(last[i]);
            bothOnes += Long.bitCount(first[i] & last[i]);
        }
        if (planes.length == 1) {
            counts[levels[0]] += words * Long.SIZE - firstOnes;
            counts[levels[1]] += firstOnes;
        } else {
            addQuarter(0, words * Long.SIZE, firstOnes, lastOnes, bothOnes, counts);
        }
    }

    /** Counts the cells whose pages after the second have the bits of {@code high}. TLC's third stands in for a fourth. */
    private void countWithHighBits(int words, int high, long[] counts) {
        long[] first = planes[0];
        long[] second = planes[1];
        long[] third = planes[2];
        long[] last = planes[planes.length - 1];
        long flipThird = (high >>> 2 & 1) - 1L;
        long flipLast = (high >>> planes.length - 1 & 1) - 1L;
        int cells = 0;
        int firstOnes = 0;
        int secondOnes = 0;
        int bothOnes = 0;
        for (int i = 0; i < words; i++) {
            long chosen = (third[i] ^ flipThird) & (last[i] ^ flipLast);
            cells += Long.bitCount(chosen);
            firstOnes += Long.bitCount(chosen & first[i]);
            secondOnes += Long.bitCount(chosen & second[i]);
            bothOnes += Long.bitCount(chosen & first[i] & second[i]);
        }
        addQuarter(high, cells, firstOnes, secondOnes, bothOnes, counts);
    }

    private void addQuarter(int high, int cells, int firstOnes, int secondOnes, int bothOnes, long[] counts) {
        counts[levels[high]] += cells - firstOnes - secondOnes + bothOnes;
        counts[levels[high | 1]] += firstOnes - bothOnes;
        counts[levels[high | 2]] += secondOnes - bothOnes;
        counts[levels[high | 3]] += bothOnes;
    }
}

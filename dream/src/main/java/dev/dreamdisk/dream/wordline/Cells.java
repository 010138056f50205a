package dev.dreamdisk.dream.wordline;

import java.util.Arrays;

/**
 * The cells of one wordline, as bit planes: cell {@code c} is bit {@code c % 64} of word {@code c / 64}, user cells
 * first. A new wordline is erased. One thread owns an instance.
 */
public final class Cells {
    private final WordlineShape shape;
    private final long[] msb;
    private final long[] lsb;

    public Cells(WordlineShape shape) {
        this.shape = shape;
        msb = new long[shape.planes() == 2 ? shape.planeWords() : 0];
        lsb = new long[shape.planeWords()];
        Arrays.fill(msb, -1L);
        Arrays.fill(lsb, -1L);
    }

    /** The MSB plane itself, not a copy; empty for SLC. */
    public long[] msb() {
        return msb;
    }

    /** The LSB plane itself, not a copy. */
    public long[] lsb() {
        return lsb;
    }

    /** Adds the number of cells at each level, OOB included, to {@code counts}. SLC has levels 0 and 1. */
    public void countLevels(long[] counts) {
        count(shape.planeWords(), counts);
    }

    /** As {@link #countLevels}, without the OOB. */
    public void countUserLevels(long[] counts) {
        count(shape.userWords(), counts);
    }

    /** A cell's level: 0 to 3 for the bit pairs 11, 10, 00 and 01; for SLC, 0 and 1 for the bits 1 and 0. */
    public int level(int cell) {
        int word = cell >>> 6;
        return levelOf(msb.length == 0 ? 1 : (int) (msb[word] >>> cell) & 1, (int) (lsb[word] >>> cell) & 1);
    }

    public void setLevel(int cell, int level) {
        if (level < 0 || level >= 1 << shape.planes()) {
            throw new IllegalArgumentException("this cell has no level " + level);
        }
        setBit(lsb, cell, level == 0 || level == 3);
        if (msb.length != 0) {
            setBit(msb, cell, level < 2);
        }
    }

    static int levelOf(int msbBit, int lsbBit) {
        return msbBit == 1 ? 1 - lsbBit : 2 + lsbBit;
    }

    private static void setBit(long[] plane, int cell, boolean one) {
        int word = cell >>> 6;
        plane[word] = one ? plane[word] | 1L << cell : plane[word] & ~(1L << cell);
    }

    private void count(int words, long[] counts) {
        int cells = words * Long.SIZE;
        int msbOnes = 0;
        int lsbOnes = 0;
        int bothOnes = 0;
        if (msb.length == 0) {
            for (int i = 0; i < words; i++) {
                lsbOnes += Long.bitCount(lsb[i]);
            }
            msbOnes = cells;
            bothOnes = lsbOnes;
        } else {
            for (int i = 0; i < words; i++) {
                msbOnes += Long.bitCount(msb[i]);
                lsbOnes += Long.bitCount(lsb[i]);
                bothOnes += Long.bitCount(msb[i] & lsb[i]);
            }
        }
        counts[0] += bothOnes;
        counts[1] += msbOnes - bothOnes;
        counts[2] += cells - msbOnes - lsbOnes + bothOnes;
        counts[3] += lsbOnes - bothOnes;
    }
}

package dev.dreamdisk.dream.wordline;

import java.util.Arrays;

/**
 * The cells of one wordline, as a bit plane for each page: cell {@code c} is bit {@code c % 64} of word {@code c / 64},
 * user cells first. A cell's level is the one that has its bits in the {@link GrayMap}. A new wordline is erased.
 */
public final class Cells implements CellSource<RuntimeException> {
    private static final long[] NO_PLANE = {};

    private final WordlineShape shape;
    private final long[][] planes;

    /** The level of each bit pattern. */
    private final int[] levels;

    private final LevelCounter counter;

    public Cells(WordlineShape shape) {
        this.shape = shape;
        planes = new long[shape.planes()][shape.planeWords()];
        levels = new int[shape.map().levels()];
        Arrays.setAll(levels, shape.map()::levelOf);
        counter = new LevelCounter(planes, levels);
        for (int page = 0; page < planes.length; page++) {
            Arrays.fill(planes[page], -(shape.map().patterns().get(0) >>> page & 1));
        }
    }

    /** A page's plane itself, not a copy. */
    public long[] plane(int page) {
        return planes[page];
    }

    @Override
    public void read(int page, int fromWord, long[] target, int targetWord, int words) {
        System.arraycopy(planes[page], fromWord, target, targetWord, words);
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
        counter.count(shape.planeWords(), counts);
    }

    /** As {@link #countLevels}, without the OOB. */
    public void countUserLevels(long[] counts) {
        counter.count(shape.userWords(), counts);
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
}

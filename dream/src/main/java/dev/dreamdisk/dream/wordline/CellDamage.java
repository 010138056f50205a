package dev.dreamdisk.dream.wordline;

/** What programming a cell does to it, relative to the lowest level (Ye et al., DREAM, section 2). */
public final class CellDamage {
    /** The mean over the four levels, which is what scrambled data does. */
    public static final double RANDOM = 7.305;

    static final int LEVELS = 4;

    /** Whole numbers, so that the order of the code tables does not hang on rounding. */
    private static final int[] HUNDREDTHS = {100, 268, 734, 1820};

    private CellDamage() {}

    /** The damage of level 0 to 3, which are the bit pairs 11, 10, 00 and 01. */
    public static double of(int level) {
        return HUNDREDTHS[level] / 100.0;
    }

    /** The mean damage of cells counted by level, or 0 if there are none. */
    public static double mean(long[] counts) {
        double cells = 0;
        double hundredths = 0;
        for (int level = 0; level < LEVELS; level++) {
            cells += (double) counts[level];
            hundredths += (double) counts[level] * HUNDREDTHS[level];
        }
        return cells == 0 ? 0 : hundredths / (100 * cells);
    }

    static int hundredths(int level) {
        return HUNDREDTHS[level];
    }
}

package dev.dreamdisk.dream.wordline;

import java.util.Arrays;

/**
 * The level combinations of a group of cells, ranked by damage. A combination is the group's MSBs above its LSBs, and
 * of two with equal damage the smaller number ranks first. Immutable.
 */
final class Combinations {
    final int cells;
    final char[] byRank;
    final char[] rankOf;

    Combinations(int cells) {
        this.cells = cells;
        int count = 1 << 2 * cells;
        long[] keys = new long[count];
        for (int combination = 0; combination < count; combination++) {
            long damage = 0;
            for (int level = 0; level < CellDamage.LEVELS; level++) {
                damage += (long) cellsAt(level, combination) * CellDamage.hundredths(level);
            }
            keys[combination] = damage << Character.SIZE | combination;
        }
        Arrays.sort(keys);
        byRank = new char[count];
        rankOf = new char[count];
        for (int rank = 0; rank < count; rank++) {
            byRank[rank] = (char) keys[rank];
            rankOf[byRank[rank]] = (char) rank;
        }
    }

    /** The cells at each level, summed over a range of ranks. */
    long[] countLevels(int fromRank, int toRank) {
        long[] counts = new long[CellDamage.LEVELS];
        for (int rank = fromRank; rank < toRank; rank++) {
            for (int level = 0; level < CellDamage.LEVELS; level++) {
                counts[level] += cellsAt(level, byRank[rank]);
            }
        }
        return counts;
    }

    private int cellsAt(int level, int combination) {
        int msbMatches = level < 2 ? combination >>> cells : ~combination >>> cells;
        int lsbMatches = level == 0 || level == 3 ? combination : ~combination;
        return Integer.bitCount(msbMatches & lsbMatches & ((1 << cells) - 1));
    }
}

package dev.dreamdisk.hfsl.space;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;

/**
 * Finds the block with the least key without a walk over them all. It is a tree of lower bounds, so it needs to be told
 * only of keys that fall; a search corrects the bounds that it finds too low.
 */
final class BlockRanking {
    /** The key of a block that is not to be found. */
    static final long NEVER = Long.MAX_VALUE;

    private static final int FAN_BITS = 4;
    private static final int FAN = 1 << FAN_BITS;

    private final int blocks;
    private final IntToLongFunction keyOf;

    /** By level from the blocks up, one for each 16 of the level below. */
    private final long[][] bounds;

    private long bestKey;
    private int best;

    /** Every key starts as {@link #NEVER}. */
    BlockRanking(int blocks, IntToLongFunction keyOf) {
        this.blocks = blocks;
        this.keyOf = keyOf;
        int bits = Integer.SIZE - Integer.numberOfLeadingZeros(blocks - 1 | 1);
        bounds = new long[(bits + FAN_BITS - 1) / FAN_BITS][];
        for (int level = 0; level < bounds.length; level++) {
            bounds[level] = new long[(blocks - 1 >> FAN_BITS * (level + 1)) + 1];
            Arrays.fill(bounds[level], NEVER);
        }
    }

    /** A key that sorts as the number does. NaN gives {@link #NEVER}. */
    static long keyOf(double number) {
        long bits = Double.doubleToLongBits(number + 0.0);
        return Double.isNaN(number) ? NEVER : bits ^ bits >> 63 & Long.MAX_VALUE;
    }

    /** Call it whenever a block's key may have fallen. */
    void update(int block) {
        long key = keyOf.applyAsLong(block);
        for (int level = 0, node = block >> FAN_BITS;
                level < bounds.length && key < bounds[level][node];
                level++, node >>= FAN_BITS) {
            bounds[level][node] = key;
        }
    }

    /** The first of the eligible blocks with the least key, if that is below the limit; otherwise -1. */
    int least(long limit, IntPredicate eligible) {
        bestKey = limit;
        best = -1;
        search(bounds.length - 1, 0, eligible);
        return best;
    }

    /** The first of the eligible blocks whose key is below the limit, or -1. */
    int first(long limit, IntPredicate eligible) {
        return first(bounds.length - 1, 0, limit, eligible);
    }

    private int first(int level, int node, long limit, IntPredicate eligible) {
        if (bounds[level][node] >= limit) {
            return -1;
        }
        long least = NEVER;
        int end = Math.min(level == 0 ? blocks : bounds[level - 1].length, (node + 1) * FAN);
        for (int child = node * FAN; child < end; child++) {
            int found = level > 0 ? first(level - 1, child, limit, eligible) : -1;
            long key = level > 0 ? bounds[level - 1][child] : keyOf.applyAsLong(child);
            if (found >= 0 || (level == 0 && key < limit && eligible.test(child))) {
                return level > 0 ? found : child;
            }
            least = Math.min(least, key);
        }
        bounds[level][node] = least;
        return -1;
    }

    private void search(int level, int node, IntPredicate eligible) {
        if (!beats(bounds[level][node], node << FAN_BITS * (level + 1))) {
            return;
        }
        int first = node * FAN;
        if (level == 0) {
            bounds[0][node] = searchBlocks(first, Math.min(blocks, first + FAN), eligible);
            return;
        }
        long[] below = bounds[level - 1];
        int end = Math.min(below.length, first + FAN);
        int likeliest = lowest(below, first, end);
        search(level - 1, likeliest, eligible);
        for (int child = first; child < end; child++) {
            if (child != likeliest) {
                search(level - 1, child, eligible);
            }
        }
        bounds[level][node] = below[lowest(below, first, end)];
    }

    /** Searches a range of blocks, and returns the least key among them. */
    private long searchBlocks(int first, int end, IntPredicate eligible) {
        long least = NEVER;
        for (int block = first; block < end; block++) {
            long key = keyOf.applyAsLong(block);
            least = Math.min(least, key);
            if (beats(key, block) && eligible.test(block)) {
                bestKey = key;
                best = block;
            }
        }
        return least;
    }

    private boolean beats(long key, int block) {
        return key < bestKey || (key == bestKey && block < best);
    }

    private static int lowest(long[] keys, int first, int end) {
        int lowest = first;
        for (int index = first + 1; index < end; index++) {
            lowest = keys[index] < keys[lowest] ? index : lowest;
        }
        return lowest;
    }
}

package dev.dreamdisk.hfsl.gc;

import java.util.BitSet;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/**
 * Finds the block with the highest score. A policy's scores may change at any time, so only a scan of all blocks is
 * exact. On a large drive, each choice instead scans the next few hundred in turn, beside the best of earlier scans
 * and the blocks that have changed since the last choice.
 */
final class Shortlist {
    /** Every block is scored if there are no more than this. */
    static final int MOST_SCANNED = 3000;

    private static final int SCANNED_PER_CHOICE = 256;
    private static final int LENGTH = 64;

    private final int blocks;
    private final Consumer<IntConsumer> changed;
    private final IntConsumer offerChanged = this::offerChanged;
    private final IntPredicate eligible;
    private final IntToDoubleFunction scoreOf;

    /** The best first. */
    private final int[] listed;

    private final double[] scores;
    private final BitSet isListed = new BitSet();
    private int size;
    private int next;

    /** {@code changed} gives the blocks whose data has changed since it was last asked. */
    Shortlist(int blocks, Consumer<IntConsumer> changed, IntPredicate eligible, IntToDoubleFunction scoreOf) {
        this.blocks = blocks;
        this.changed = changed;
        this.eligible = eligible;
        this.scoreOf = scoreOf;
        listed = new int[blocks <= MOST_SCANNED ? 1 : LENGTH];
        scores = new double[listed.length];
    }

    /** Of equal blocks, the first that was scored; -1 only if none is eligible. */
    int best() {
        int kept = blocks <= MOST_SCANNED ? 0 : size;
        for (int place = 0; place < size; place++) {
            isListed.clear(listed[place]);
        }
        size = 0;
        // The list never grows past the place that is being read.
        for (int place = 0; place < kept; place++) {
            offer(listed[place]);
        }
        if (blocks > MOST_SCANNED) {
            // Writes in order empty a block long before the scan comes round to it.
            changed.accept(offerChanged);
        }
        int due = blocks <= MOST_SCANNED ? blocks : SCANNED_PER_CHOICE;
        for (int scanned = 0; scanned < blocks && (scanned < due || size == 0); scanned++) {
            if (!isListed.get(next)) {
                offer(next);
            }
            next = next + 1 == blocks ? 0 : next + 1;
        }
        return size == 0 ? -1 : listed[0];
    }

    private void offerChanged(int block) {
        if (block < blocks && !isListed.get(block)) {
            offer(block);
        }
    }

    private void offer(int block) {
        if (!eligible.test(block)) {
            return;
        }
        double score = scoreOf.applyAsDouble(block);
        if (size == listed.length) {
            if (!(score > scores[size - 1])) {
                return;
            }
            isListed.clear(listed[--size]);
        }
        int place = size++;
        for (; place > 0 && score > scores[place - 1]; place--) {
            listed[place] = listed[place - 1];
            scores[place] = scores[place - 1];
        }
        listed[place] = block;
        scores[place] = score;
        isListed.set(block);
    }
}

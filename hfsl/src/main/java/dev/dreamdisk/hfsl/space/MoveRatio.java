package dev.dreamdisk.hfsl.space;

import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;

/**
 * The pages that GC has moved lately, as a multiple of what uniform writes would have made it move. Skew and sequence
 * bring it below 1.
 */
final class MoveRatio {
    /** A change of fill takes about a drive of writes to show, and the ratio must not outrun that. */
    private static final double MEMORY_DRIVES = 2;

    private static final double FEW_MOVES = 0.01;

    private final Counters counters;
    private final double memoryPages;
    private long programmedBefore;
    private long movedBefore;

    /** The recent moves for each page of the host's. A new drive starts as if it had been written uniformly. */
    private double moves = Double.NaN;

    private double uniformMoves = Double.NaN;

    MoveRatio(Counters counters, int drivePages) {
        this.counters = counters;
        memoryPages = MEMORY_DRIVES * drivePages;
    }

    /**
     * Takes in the pages since the last call, or at first those of the drive's whole life, and returns the ratio.
     * {@code amplification} is what uniform writes would have on the drive as it is.
     */
    double update(double amplification) {
        long moved = counters.get(Counter.GC_PAGES) - movedBefore;
        long programmed = counters.get(Counter.PAGES_WRITTEN) - programmedBefore;
        if (Double.isNaN(moves)) {
            moves = amplification - 1;
            uniformMoves = amplification - 1;
        }
        if (programmed > moved) {
            double weight = -Math.expm1((double) (moved - programmed) / memoryPages);
            moves += weight * ((double) moved / (double) (programmed - moved) - moves);
            uniformMoves += weight * (amplification - 1 - uniformMoves);
            movedBefore += moved;
            programmedBefore += programmed;
        }
        // Where neither would move much, their ratio says little.
        return (moves + FEW_MOVES) / (uniformMoves + FEW_MOVES);
    }
}

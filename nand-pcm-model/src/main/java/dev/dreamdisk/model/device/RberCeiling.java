package dev.dreamdisk.model.device;

import dev.dreamdisk.model.wear.Chip;

/**
 * An RBER that no wordline read so far exceeds. The exact one takes some twenty logarithms and powers, and on a young
 * drive this is nearly always enough to tell that a read meets no error.
 */
final class RberCeiling {
    /** Far more than rounding, or the search for unrested cycles, can be off by. */
    private static final double MARGIN = 1.01;

    private final Chip chip;
    private double cycles = -1;
    private double ageSeconds;
    private long reads;
    private double rber;

    RberCeiling(Chip chip) {
        this.chip = chip;
    }

    /** No less than the RBER of any page with this history, however it has rested, at the best voltage. */
    double above(double effectiveCycles, double dataAgeSeconds, long blockReads) {
        if (effectiveCycles > cycles || dataAgeSeconds > ageSeconds || blockReads > reads) {
            cycles = Math.max(cycles, 1.125 * effectiveCycles);
            ageSeconds = Math.max(ageSeconds, 2 * dataAgeSeconds);
            reads = Math.max(reads, 2 * blockReads);
            rber = MARGIN * chip.worstPageFactor() * chip.rber(MARGIN * cycles, ageSeconds, reads);
        }
        return rber;
    }
}

package dev.dreamdisk.hfsl.api;

/**
 * A NAND block's state and wear. The wear figures are those of its most worn wordline.
 *
 * @param peCycles how often it has been programmed
 * @param recoveryGapSeconds the geometric mean of the times between programs; 0 before the second one
 * @param shiftMillivolts NaN on TLC and QLC chips, which have no model of it
 * @param rber the raw bit error rate from wear, retention and read disturb
 * @param lifeUsed 1 at retirement
 */
public record BlockInfo(
        int index,
        int channel,
        State state,
        int validPages,
        long eraseCount,
        long peCycles,
        double effectiveCycles,
        double recoveryGapSeconds,
        double shiftMillivolts,
        double rber,
        double lifeUsed) {
    /** Where a block is in its cycle. */
    public enum State {
        FREE,
        OPEN,
        FULL,
        RETIRED
    }
}

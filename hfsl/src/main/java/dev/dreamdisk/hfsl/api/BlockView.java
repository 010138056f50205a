package dev.dreamdisk.hfsl.api;

/** A block as a policy sees it. The view is reused for the next block, so do not keep it. */
public interface BlockView {
    int index();

    int channel();

    /** How full of live data it is, from 0 to 1: the share of a block that moving its pages would fill. */
    double validShare();

    long eraseCount();

    /** The threshold shift of its most worn wordline; NaN on TLC and QLC chips, which have no model of it. */
    double shiftMillivolts();

    /** Its wear as unrested cycles of random data; it rises with {@link #shiftMillivolts}. */
    double wearCycles();

    /** The mean of {@link PlacementPolicy#wear} over all blocks. */
    double meanWear();

    /** How many blocks have been filled or freed since this one was: an age that does not depend on the clock. */
    long age();

    /** Device seconds since it was last programmed. */
    double restSeconds();

    /** The stream of a {@link StreamPolicy} that it was filled for, or {@link PageHistory#NONE}. */
    default int stream() {
        return PageHistory.NONE;
    }

    /**
     * The time since the block was opened, in the writes of {@link PageHistory}. It is an estimate for a block that is
     * older than the policy.
     */
    default long writesSinceOpened() {
        return 0;
    }

    /**
     * The time since a full block was filled, in the writes of {@link PageHistory}. It is an estimate for a block that
     * is older than the policy.
     */
    default long writesSinceFilled() {
        return 0;
    }
}

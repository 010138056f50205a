package dev.dreamdisk.tools.trace;

/**
 * The times at which the pieces of a Windows trace say that they start. They count from the first one stated, so that a
 * piece which lost its header stays on that one's clock. One thread owns it.
 */
final class StartTimes {
    private long firstTicks = -1;

    /** {@code ticks} is a date within a century. */
    long nanosSinceFirst(long ticks) {
        firstTicks = firstTicks < 0 ? ticks : firstTicks;
        return (ticks - firstTicks) * Units.WINDOWS_TICK;
    }
}

package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.Units;

/**
 * The times at which the pieces of a Windows trace say that they start. They count from the first one stated, so that a
 * piece which lost its header stays on that one's clock.
 */
final class EtwStartTimes {
    private long firstTicks = -1;

    /** The time from the first stated start to {@code ticks}, a Windows date within a century of it. */
    long nanosSinceFirst(long ticks) {
        firstTicks = firstTicks < 0 ? ticks : firstTicks;
        return (ticks - firstTicks) * Units.WINDOWS_TICK;
    }
}

package dev.dreamdisk.hfsl.stats;

/**
 * The wear of all wordlines together.
 *
 * @param recoveryGapSeconds each wordline's geometric mean gap, over those programmed at least twice; the mean is geometric too
 * @param rber from wear, retention and read disturb, now
 * @param lifeUsed the mean of {@link dev.dreamdisk.hfsl.api.BlockInfo#lifeUsed} over the blocks
 * @param spareBlocksLeft the blocks that can still retire before the drive turns read-only
 */
public record WearSummary(
        Spread peCycles,
        Spread effectiveCycles,
        Spread shiftMillivolts,
        Spread recoveryGapSeconds,
        Spread rber,
        double lifeUsed,
        int spareBlocks,
        int spareBlocksLeft) {}

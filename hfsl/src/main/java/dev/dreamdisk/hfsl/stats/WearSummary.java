package dev.dreamdisk.hfsl.stats;

import dev.dreamdisk.model.wear.Limit;
import java.util.List;

/**
 * The wear of all wordlines together, but for the SLC cache's.
 *
 * @param recoveryGapSeconds each wordline's geometric mean gap, over those programmed at least twice; the mean is geometric too
 * @param rber from wear, retention and read disturb, now; on a measured chip, over the blocks with live data if any has
 * @param lifeUsed the mean wear of the blocks, over that at which the spare ones run out
 * @param limit what ends the blocks
 * @param spareBlocksLeft the blocks that can still retire before the drive turns read-only
 * @param staticBlocks those whose data stayed through the later half of the programs since the mark
 */
public record WearSummary(
        Spread peCycles,
        Spread effectiveCycles,
        Spread shiftMillivolts,
        Spread recoveryGapSeconds,
        Spread rber,
        double lifeUsed,
        Limit limit,
        int spareBlocks,
        int spareBlocksLeft,
        SlcStatus slc,
        List<Integer> staticBlocks) {}

package dev.dreamdisk.hfsl.stats;

/**
 * The figures of a {@link DriveStatus} that are cheap enough to ask for often.
 *
 * @param freeBlocks without the SLC cache's
 * @param peCycles of the wordlines
 * @param lifeUsed that of the part that is nearest its end
 */
public record WearReading(int freeBlocks, Spread peCycles, double lifeUsed) {}

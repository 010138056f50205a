package dev.dreamdisk.hfsl.stats;

/**
 * The SLC cache; all zeros on a drive without one.
 *
 * @param usedBytes the live data that waits there to be folded
 * @param peCycles those of its most worn block
 */
public record SlcStatus(long usedBytes, long peCycles, double lifeUsed) {}

package dev.dreamdisk.hfsl.stats;

/** A point in the drive's life. The cycles and the life used are means over the wordlines. */
public record HistorySample(
        double seconds,
        long hostBytesWritten,
        long pagesWritten,
        double peCycles,
        double effectiveCycles,
        double lifeUsed,
        double mappedShare) {}

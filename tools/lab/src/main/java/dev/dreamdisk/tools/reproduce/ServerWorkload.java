package dev.dreamdisk.tools.reproduce;

/**
 * Mohan et al.'s four servers, by the only statistics that the paper's text gives: the band of Table 2 that holds nearly
 * all their recovery gaps, and that LM and MSNFS come close to 100,000 cycles in five years, or pass them.
 */
enum ServerWorkload {
    /** Read as reaching 100,000 cycles. */
    LM(1_000, 5_000, FiveYears.SECONDS / 100_000),
    RAD(10_000, 15_000, Math.sqrt(10_000.0 * 15_000)),
    EXCH(5_000, 10_000, Math.sqrt(5_000.0 * 10_000)),
    /** Read as passing 100,000 cycles: the middle of the part of its band that allows that. */
    MSNFS(1_000, 5_000, Math.sqrt(1_000 * FiveYears.SECONDS / 100_000));

    private final int fromSeconds;
    private final int toSeconds;
    private final double cycleSeconds;

    ServerWorkload(int fromSeconds, int toSeconds, double cycleSeconds) {
        this.fromSeconds = fromSeconds;
        this.toSeconds = toSeconds;
        this.cycleSeconds = cycleSeconds;
    }

    /** The time in which the workload is to cycle the mean block once: the geometric middle of what the paper allows. */
    double cycleSeconds() {
        return cycleSeconds;
    }

    boolean isInBand(double gapSeconds) {
        return gapSeconds >= fromSeconds && gapSeconds < toSeconds;
    }

    String band() {
        return fromSeconds / 1000 + "-" + toSeconds / 1000 + "k";
    }
}

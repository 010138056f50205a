package dev.dreamdisk.hfsl.api;

import java.util.Map;

/** What a drive counted over a span of its life: the figures of {@code wear --json}. Later requests do not change it. */
public interface DriveStats {
    /** Every counter, by its place in the JSON, such as {@code host.bytes_written} or {@code nand.gc_pages}. */
    Map<String, Long> counts();

    /** One of the {@link #counts}. An unknown key throws {@link IllegalArgumentException}. */
    long count(String key);

    /** The bytes of logical pages written to NAND, for each that the host wrote; 0 before any write. */
    double writeAmplification();

    /** Every byte programmed, padding included, for each that the host wrote; 0 before any write. */
    double totalAmplification();

    /** Stored size over original size, of the pages written to NAND; 1 before any. */
    double compressionRatio();

    /** The wear of all programs together, in effective cycles of one wordline. */
    double stress();

    /** The time on the device clock, by which data ages and cells recover. */
    double deviceSeconds();

    /** The modelled time, idle time included. */
    double modelledSeconds();

    /** Reads and writes in a modelled second; NaN if no time has passed. */
    double iops();

    /** The mean modelled latency; 0 without such a request. */
    double meanLatencyMicros(RequestKind kind);

    /** The longest modelled latency, which is no less than any quantile; 0 without such a request. */
    double maxLatencyMicros(RequestKind kind);

    /**
     * A quantile of the modelled latency, such as 0.99, to within about 3%; 0 without such a request. Flushes have only a
     * mean and a longest, and throw {@link IllegalArgumentException}.
     */
    double latencyMicros(RequestKind kind, double quantile);
}

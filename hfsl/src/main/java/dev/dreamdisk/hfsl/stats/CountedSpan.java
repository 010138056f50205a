package dev.dreamdisk.hfsl.stats;

import dev.dreamdisk.hfsl.api.DriveStats;
import dev.dreamdisk.hfsl.api.RequestKind;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** A copy of the counters, as the stable API shows it. */
public final class CountedSpan implements DriveStats {
    private final Counters counters;
    private final int pageBytes;
    private final Map<String, Long> counts = new LinkedHashMap<>();

    public CountedSpan(Counters counters, int pageBytes) {
        this.counters = counters;
        this.pageBytes = pageBytes;
        for (Counter counter : Counter.values()) {
            counts.put(counter.group() + "." + counter.key(), counters.get(counter));
        }
        counts.put("nand.host_bytes", counters.hostDataBytes());
    }

    @Override
    public Map<String, Long> counts() {
        return Collections.unmodifiableMap(counts);
    }

    @Override
    public long count(String key) {
        Long count = counts.get(key);
        if (count == null) {
            throw new IllegalArgumentException(
                    "there is no counter " + key + "; there are " + String.join(", ", counts.keySet()));
        }
        return count;
    }

    @Override
    public double writeAmplification() {
        return counters.writeAmplification(pageBytes);
    }

    @Override
    public double totalAmplification() {
        return counters.totalAmplification();
    }

    @Override
    public double compressionRatio() {
        return counters.compressionRatio(pageBytes);
    }

    @Override
    public double stress() {
        return counters.stress();
    }

    @Override
    public double deviceSeconds() {
        return counters.seconds();
    }

    @Override
    public double modelledSeconds() {
        return counters.modelledSeconds();
    }

    @Override
    public double iops() {
        return counters.iops();
    }

    @Override
    public double meanLatencyMicros(RequestKind kind) {
        return counters.meanLatencyMicros(kind);
    }

    @Override
    public double maxLatencyMicros(RequestKind kind) {
        return counters.maxLatencyMicros(kind);
    }

    @Override
    public double latencyMicros(RequestKind kind, double quantile) {
        if (kind == RequestKind.FLUSH) {
            throw new IllegalArgumentException("flushes have no quantiles; ask for their mean or their longest");
        }
        if (!(quantile >= 0 && quantile <= 1)) {
            throw new IllegalArgumentException(
                    "a quantile cannot be " + quantile + "; it takes 0 to 1, as 0.99 for the 99th percentile");
        }
        return counters.latencyMicros(kind == RequestKind.WRITE, quantile);
    }

    @Override
    public String toString() {
        return counts.toString();
    }
}

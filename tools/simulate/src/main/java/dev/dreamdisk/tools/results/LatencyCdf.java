package dev.dreamdisk.tools.results;

import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.tools.text.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Points of a distribution: {@code shares[i]} of the requests took no longer than {@code micros[i]}. Both rise. */
public record LatencyCdf(List<Double> micros, List<Double> shares) {
    /** The object under {@code latency_cdf}. */
    public static Json json(Counters counters) {
        return new Json()
                .put("read", of(counters, false).json())
                .put("write", of(counters, true).json());
    }

    /** A point for each of the counters' latency buckets that is not empty. */
    public static LatencyCdf of(Counters counters, boolean write) {
        Map<Double, Long> counts = counters.latencyCounts(write);
        long all = counts.values().stream().mapToLong(count -> count).sum();
        List<Double> shares = new ArrayList<>();
        long seen = 0;
        for (long count : counts.values()) {
            seen += count;
            shares.add((double) seen / (double) all);
        }
        return new LatencyCdf(List.copyOf(counts.keySet()), List.copyOf(shares));
    }

    static LatencyCdf of(ReplayJson.Cdf json) {
        if (json.us().size() != json.share().size() || json.us().size() > Counters.LATENCY_BUCKETS) {
            throw new IllegalArgumentException(
                    "latency_cdf needs as many shares as times, and at most " + Counters.LATENCY_BUCKETS);
        }
        return new LatencyCdf(json.us(), json.share());
    }

    /** The latency that at least this share of the requests did not exceed; NaN without any request. */
    public double quantileMicros(double share) {
        return IntStream.range(0, shares.size())
                .filter(index -> shares.get(index) >= share)
                .mapToDouble(micros::get)
                .findFirst()
                .orElse(Double.NaN);
    }

    public boolean isEmpty() {
        return micros.isEmpty();
    }

    private Json json() {
        return new Json().put("us", micros).put("share", shares);
    }
}

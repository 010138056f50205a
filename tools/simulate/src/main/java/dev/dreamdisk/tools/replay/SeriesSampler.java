package dev.dreamdisk.tools.replay;

import dev.dreamdisk.hfsl.api.RequestKind;
import dev.dreamdisk.hfsl.drive.Inspector;
import dev.dreamdisk.hfsl.drive.TracedDrive;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.WearReading;
import dev.dreamdisk.tools.results.LatencyCdf;
import dev.dreamdisk.tools.results.Series;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Looks at a drive at even steps of requests. If the run outlasts its samples, every other one goes and the step doubles.
 */
final class SeriesSampler {
    /** {@code counters} runs from the start, so any two samples give the span between them. */
    private record Sample(long requests, double seconds, Counters counters, int unitBytes, WearReading wear) {}

    private final List<Sample> samples = new ArrayList<>();
    private final double startSeconds;
    private long stepRequests;
    private long requests;

    /** The series' times count from {@code startSeconds}. */
    SeriesSampler(double expectedRequests, double startSeconds) {
        this.startSeconds = startSeconds;
        stepRequests = Math.max(1, (long) Math.ceil(expectedRequests / Series.MAX_SAMPLES));
    }

    /** Call after each request. */
    void note(TracedDrive traced) {
        if (++requests % stepRequests == 0) {
            add(traced);
        }
    }

    /** The last sample is the run's result. It takes the place of one so near that their span would be mostly noise. */
    Series finish(TracedDrive traced) {
        if (!samples.isEmpty()
                && (2 * (requests % stepRequests) < stepRequests || samples.size() == Series.MAX_SAMPLES)) {
            samples.remove(samples.size() - 1);
        }
        add(traced);
        List<Counters> spans = IntStream.range(0, samples.size())
                .mapToObj(index -> samples.get(index)
                        .counters
                        .since(index == 0 ? new Counters() : samples.get(index - 1).counters))
                .toList();
        return new Series(column -> IntStream.range(0, samples.size())
                .mapToObj(index -> value(column, samples.get(index), spans.get(index)))
                .toList());
    }

    private void add(TracedDrive traced) {
        if (samples.size() == Series.MAX_SAMPLES) {
            stepRequests *= 2;
            samples.removeIf(sample -> sample.requests % stepRequests != 0);
            return;
        }
        // Unlike inspect(), this leaves the drive's waiting commands as they are, so that looking changes no result.
        Inspector inspector = traced.drive().inspectMidCall();
        samples.add(new Sample(
                requests,
                traced.nowSeconds() - startSeconds,
                inspector.sinceMark(),
                traced.drive().pageBytes(),
                inspector.reading()));
    }

    private static double value(Series.Column column, Sample sample, Counters span) {
        return switch (column) {
            case SECONDS -> sample.seconds;
            case REQUESTS -> (double) sample.requests;
            case HOST_BYTES_WRITTEN -> (double) sample.counters.get(Counter.HOST_BYTES_WRITTEN);
            case WRITE_AMPLIFICATION -> perHostByte(span, Counter.PAGES_WRITTEN, sample.unitBytes);
            case TOTAL_AMPLIFICATION -> perHostByte(span, Counter.BYTES_PROGRAMMED, 1);
            case CUMULATIVE_WRITE_AMPLIFICATION ->
                perHostByte(sample.counters, Counter.PAGES_WRITTEN, sample.unitBytes);
            case FREE_BLOCKS -> sample.wear.freeBlocks();
            case PE_CYCLES_MIN -> sample.wear.peCycles().min();
            case PE_CYCLES_MEAN -> sample.wear.peCycles().mean();
            case PE_CYCLES_MAX -> sample.wear.peCycles().max();
            case WEAR_SPREAD ->
                sample.wear.peCycles().max() - sample.wear.peCycles().min();
            case LIFE_USED -> sample.wear.lifeUsed();
            case READ_LATENCY_MEAN_US -> mean(span, false);
            case READ_LATENCY_P50_US -> quantile(span, false, 0.5);
            case READ_LATENCY_P99_US -> quantile(span, false, 0.99);
            case READ_LATENCY_P999_US -> quantile(span, false, 0.999);
            case WRITE_LATENCY_MEAN_US -> mean(span, true);
            case WRITE_LATENCY_P50_US -> quantile(span, true, 0.5);
            case WRITE_LATENCY_P99_US -> quantile(span, true, 0.99);
            case WRITE_LATENCY_P999_US -> quantile(span, true, 0.999);
        };
    }

    private static double perHostByte(Counters span, Counter counter, int bytesEach) {
        long hostBytes = span.get(Counter.HOST_BYTES_WRITTEN);
        return hostBytes == 0 ? Double.NaN : (double) span.get(counter) * bytesEach / (double) hostBytes;
    }

    /** A request that still waits for its dispatch has been counted, but has no latency yet. */
    private static double mean(Counters span, boolean write) {
        return span.latencyCounts(write).isEmpty()
                ? Double.NaN
                : span.meanLatencyMicros(write ? RequestKind.WRITE : RequestKind.READ);
    }

    private static double quantile(Counters span, boolean write, double share) {
        return LatencyCdf.of(span, write).quantileMicros(share);
    }
}

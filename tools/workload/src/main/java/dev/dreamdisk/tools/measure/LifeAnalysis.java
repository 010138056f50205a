package dev.dreamdisk.tools.measure;

import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.tools.forecast.Estimate;
import dev.dreamdisk.tools.forecast.MakerSpread;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;

/**
 * A drive's life under a duty cycle, its range, and what would lengthen it. Each rests on a scale model that has settled.
 *
 * @param doubts the life under each other assumption that applies, over the predicted life
 * @param whatIfs those that help, the best first
 */
public record LifeAnalysis(
        DutyCycle duty, Settings drive, SteadyState steady, Map<Doubt, Double> doubts, List<WhatIf> whatIfs) {
    /** A smaller gain is within what two scale models of one drive may differ by. */
    private static final double LEAST_GAIN = 1.1;

    /**
     * What one remedy would do.
     *
     * @param drive the settings with the change made
     * @param factor the time that it lasts, over the measured drive's
     */
    public record WhatIf(Remedy remedy, Settings drive, double factor) {}

    /**
     * Analyses a run, which must have written something. It refuses if the life or an end of its range does not settle.
     * {@code progress} is given the share that is done, and {@code stop} gives up.
     */
    public static LifeAnalysis of(DutyCycle duty, Settings drive, DoubleConsumer progress, BooleanSupplier stop)
            throws IOException {
        RecordedLoad load =
                RecordedLoad.of(duty, new PatternClassifier(duty.run(), drive, PatternClassifier.Assumption.AS_SEEN));
        Scenario asSeen = new Scenario(drive, load);
        try (ModelPool pool = new ModelPool(progress, stop)) {
            CompletableFuture<SteadyState> small = pool.small(asSeen);
            CompletableFuture<SteadyState> fullSize = pool.fullSize(asSeen, small);
            Map<Doubt, CompletableFuture<Double>> doubted = new EnumMap<>(Doubt.class);
            for (Doubt doubt : Doubt.values()) {
                doubt.scenario(drive, load)
                        .ifPresent(other -> doubted.put(doubt, factor(other, pool.small(other), asSeen, small)));
            }
            List<CompletableFuture<WhatIf>> tried = new ArrayList<>();
            for (Remedy remedy : Remedy.values()) {
                remedy.scenario(drive, load).ifPresent(other -> {
                    CompletableFuture<SteadyState> its = pool.small(other);
                    tried.add(factor(other, its, asSeen, small)
                            .thenCombine(
                                    fullSize,
                                    (factor, steady) -> new WhatIf(
                                            remedy,
                                            other.drive(),
                                            factor / speedUp(its.join(), small.join(), steady))));
                });
            }

            SteadyState steady = pool.await(fullSize);
            Map<Doubt, Double> doubts = new EnumMap<>(Doubt.class);
            for (Map.Entry<Doubt, CompletableFuture<Double>> doubt : doubted.entrySet()) {
                doubts.put(doubt.getKey(), pool.await(doubt.getValue()));
            }
            return new LifeAnalysis(duty, drive, steady, doubts, helpful(pool, tried));
        }
    }

    /** The time that another scenario lasts, over that of {@code asSeen}, by their small models and if both keep up. */
    private static CompletableFuture<Double> factor(
            Scenario other,
            CompletableFuture<SteadyState> otherSmall,
            Scenario asSeen,
            CompletableFuture<SteadyState> small) {
        double slower = asSeen.load().bytesPerSecond() / other.load().bytesPerSecond();
        return otherSmall.thenCombine(small, (its, seen) -> slower * its.lifetimeBytes() / seen.lifetimeBytes());
    }

    /**
     * How much faster a remedy lets a program run that the drive held back. A small model has no more dies than the
     * drive, so where it keeps up the drive does.
     */
    private static double speedUp(SteadyState otherSmall, SteadyState small, SteadyState fullSize) {
        if (!fullSize.overloaded()) {
            return 1;
        }
        double unhindered = 1 / fullSize.keptPace();
        return small.overloaded() && !otherSmall.overloaded()
                ? unhindered
                : Math.min(unhindered, otherSmall.keptPace() / small.keptPace());
    }

    private static List<WhatIf> helpful(ModelPool pool, List<CompletableFuture<WhatIf>> tried) throws IOException {
        List<WhatIf> whatIfs = new ArrayList<>();
        for (CompletableFuture<WhatIf> whatIf : tried) {
            try {
                whatIfs.add(pool.await(whatIf));
            } catch (NotSettledException unsettled) {
                // It has no figure to offer, and the life does not rest on it.
            }
        }
        return whatIfs.stream()
                .filter(whatIf -> whatIf.factor >= LEAST_GAIN)
                .sorted(Comparator.comparingDouble(WhatIf::factor).reversed())
                .toList();
    }

    /** The least share of its predicted bytes that the drive may take. */
    public double low() {
        return factors().min().orElseThrow()
                * MakerSpread.of(drive).map(MakerSpread::low).orElse(1.0)
                / (1 + Estimate.TOLERANCE);
    }

    public double high() {
        return factors().max().orElseThrow()
                * MakerSpread.of(drive).map(MakerSpread::high).orElse(1.0)
                * ifNotSynced()
                / (1 - Estimate.TOLERANCE);
    }

    /** The factor by which life would be longer without the closing sync, by the bytes alone. It is at most 100. */
    public double ifNotSynced() {
        return 1 / Math.max(0.01, 1 - duty.closingShare());
    }

    /** A drive that cannot keep up holds the program back to its own pace. */
    public double seconds() {
        return runs() * duty.periodSeconds() / steady.keptPace();
    }

    /** A real part may be faster than the model, so the low end is at the program's own pace. */
    public double lowSeconds() {
        return low() * runs() * duty.periodSeconds();
    }

    public double highSeconds() {
        return high() * seconds();
    }

    public double runs() {
        return steady.lifetimeBytes() / (double) duty.run().recording().bytesWritten();
    }

    public double bytesPerDay() {
        return steady.keptPace() * duty.bytesPerDay();
    }

    /** The runs that the scale model's counters cover; a long run is sampled, so this need not be whole. */
    public double loops() {
        return steady.figures().count(Counter.HOST_BYTES_WRITTEN)
                / (double) duty.run().recording().bytesWritten();
    }

    /** A count of the scale model's, for one run. */
    public double perRun(double count) {
        return count / loops();
    }

    private DoubleStream factors() {
        return DoubleStream.concat(DoubleStream.of(1), doubts.values().stream().mapToDouble(Double::doubleValue));
    }
}

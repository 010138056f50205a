package dev.dreamdisk.tools.measure;

import dev.dreamdisk.hfsl.settings.Profile;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.tools.forecast.Estimate;
import dev.dreamdisk.tools.text.Human;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * A drive's life under a duty cycle, its range, and what would change it. The drive itself is tried on a scale model of
 * up to 8 GiB. The range and the what-ifs are ratios between smaller scale models, which take an eighth of the time.
 *
 * @param ifAllInPlace the life if every page were rewritten in place, over the predicted life
 * @param ifAllAppended the life if all data went to new addresses, over the predicted life
 * @param whatIfs the best first
 */
public record LifeAnalysis(
        DutyCycle duty,
        Settings drive,
        SteadyState steady,
        double ifAllInPlace,
        double ifAllAppended,
        List<WhatIf> whatIfs) {
    private static final long MAIN_MODEL_BYTES = 8L << 30;
    private static final long SIDE_MODEL_BYTES = 1L << 30;
    private static final long MAIN_BUDGET = 12_000_000;
    private static final long SIDE_BUDGET = 5_000_000;

    /** What the what-if adds to the spare share. It turns a consumer drive's 7% into the papers' 28%. */
    private static final double MORE_SPARE = 0.21;

    /** What a what-if changes. */
    public enum Change {
        SPARE,
        TRIM,
        /** Another conventional drive. */
        PROFILE,
        /** One of the research drives. */
        DREAM
    }

    /**
     * Another drive, or another use of it.
     *
     * @param drive the settings with the change made
     * @param factor its life over the measured drive's
     */
    public record WhatIf(Change change, Settings drive, double factor, boolean settled) {}

    private record Variant(Change change, Scenario scenario) {}

    /**
     * Analyses a run, which must have written something. {@code progress} is given the share that is done, and
     * {@code stop} asks for the answer so far.
     */
    public static LifeAnalysis of(DutyCycle duty, Settings drive, DoubleConsumer progress, BooleanSupplier stop) {
        PatternClassifier seen = new PatternClassifier(duty.run(), PatternClassifier.Assumption.AS_SEEN);
        List<Variant> variants = variants(drive, seen);
        List<Scenario> scenarios = new ArrayList<>(List.of(
                new Scenario(drive, seen, false, MAIN_MODEL_BYTES, MAIN_BUDGET),
                side(drive, seen, false),
                side(drive, new PatternClassifier(duty.run(), PatternClassifier.Assumption.ALL_IN_PLACE), false),
                side(drive, new PatternClassifier(duty.run(), PatternClassifier.Assumption.ALL_APPENDED), false)));
        variants.forEach(variant -> scenarios.add(variant.scenario));
        List<SteadyState> states = settle(duty, scenarios, progress, stop);
        SteadyState base = states.get(1);

        List<WhatIf> whatIfs = IntStream.range(0, variants.size())
                .mapToObj(index -> {
                    SteadyState other = states.get(4 + index);
                    return new WhatIf(
                            variants.get(index).change,
                            variants.get(index).scenario.drive(),
                            other.lifetimeBytes() / base.lifetimeBytes(),
                            other.settled() && base.settled());
                })
                .sorted(Comparator.comparingDouble(WhatIf::factor).reversed())
                .toList();
        return new LifeAnalysis(
                duty,
                drive,
                states.get(0),
                states.get(2).lifetimeBytes() / base.lifetimeBytes(),
                states.get(3).lifetimeBytes() / base.lifetimeBytes(),
                whatIfs);
    }

    /** The least share of {@link #seconds} that the life may be. */
    public double low() {
        return Math.min(1, Math.min(ifAllInPlace, ifAllAppended)) / (1 + Estimate.TOLERANCE);
    }

    public double high() {
        return Math.max(1, Math.max(ifAllInPlace, ifAllAppended)) * ifNotSynced() / (1 - Estimate.TOLERANCE);
    }

    /** The factor by which life would be longer without the closing sync, by the bytes alone. It is at most 100. */
    public double ifNotSynced() {
        return 1 / Math.max(0.01, 1 - duty.closingShare());
    }

    public double seconds() {
        return steady.lifetimeBytes() / duty.bytesPerSecond();
    }

    public double runs() {
        return seconds() / duty.periodSeconds();
    }

    /** Divides a count of the scale model by the number of loops that were measured. */
    public double perRun(double count) {
        return count / (double) steady.loops();
    }

    private static List<Variant> variants(Settings drive, PatternClassifier seen) {
        String spare = Human.format("%.2f", Math.min(2, drive.number(Setting.SPARE) + MORE_SPARE));
        Map<String, String> roomier = drive.asMap();
        roomier.put(Setting.SPARE.key(), spare);
        Profile other = drive.profile() == Profile.ENTERPRISE ? Profile.SATA : Profile.ENTERPRISE;
        Profile dream = drive.profile() == Profile.MLC ? Profile.ENDURANCE : Profile.MLC;
        return List.of(
                new Variant(Change.SPARE, side(Settings.of(roomier), seen, false)),
                new Variant(Change.TRIM, side(drive, seen, true)),
                new Variant(Change.PROFILE, side(ofProfile(other, drive), seen, false)),
                new Variant(Change.DREAM, side(ofProfile(dream, drive), seen, false)));
    }

    private static Settings ofProfile(Profile profile, Settings like) {
        return Settings.of(Map.of(Setting.PROFILE.key(), profile.key(), Setting.SIZE.key(), like.text(Setting.SIZE)));
    }

    private static Scenario side(Settings drive, PatternClassifier patterns, boolean trims) {
        return new Scenario(drive, patterns, trims, SIDE_MODEL_BYTES, SIDE_BUDGET);
    }

    /** Runs the scenarios in parallel. They start in list order, so put the longest first. */
    private static List<SteadyState> settle(
            DutyCycle duty, List<Scenario> scenarios, DoubleConsumer progress, BooleanSupplier stop) {
        double[] done = new double[scenarios.size()];
        double budget = (double) scenarios.stream().mapToLong(Scenario::budget).sum();
        ExecutorService cores =
                Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
        try {
            List<CompletableFuture<SteadyState>> running = IntStream.range(0, scenarios.size())
                    .mapToObj(index -> CompletableFuture.supplyAsync(
                            () -> {
                                try {
                                    return new ScaleModel(duty, scenarios.get(index))
                                            .settle(
                                                    share -> {
                                                        done[index] = Math.min(1, share)
                                                                * (double) scenarios
                                                                        .get(index)
                                                                        .budget();
                                                        progress.accept(Arrays.stream(done)
                                                                        .sum()
                                                                / budget);
                                                    },
                                                    stop);
                                } catch (IOException failure) {
                                    throw new UncheckedIOException(failure);
                                }
                            },
                            cores))
                    .toList();
            return running.stream().map(CompletableFuture::join).toList();
        } catch (CompletionException failure) {
            throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
        } finally {
            cores.shutdownNow();
        }
    }
}

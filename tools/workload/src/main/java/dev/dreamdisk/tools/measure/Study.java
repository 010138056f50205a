package dev.dreamdisk.tools.measure;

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
 * What a duty does to a drive, how sure that is, and what would change it. The drive itself is tried on a twin of up to
 * 8 GiB. The range and the what-ifs are ratios between smaller twins, which take an eighth of the time.
 *
 * @param ifAllStays the life under that reading of the run over its own, as the next is
 * @param whatIfs the best first
 */
public record Study(
        Duty duty, Settings drive, Outcome outcome, double ifAllStays, double ifAllMovesOn, List<WhatIf> whatIfs) {
    private static final long MAIN_TWIN_BYTES = 8L << 30;
    private static final long SIDE_TWIN_BYTES = 1L << 30;
    private static final long MAIN_BUDGET = 12_000_000;
    private static final long SIDE_BUDGET = 5_000_000;

    /** The papers' 28% in place of a consumer drive's 7%, or else as much again. */
    private static final double MORE_SPARE = 0.21;

    /**
     * Another drive, or another use of it.
     *
     * @param key its name in JSON
     * @param factor its life over the drive's
     */
    public record WhatIf(String key, String change, double factor, boolean settled) {}

    private record Variant(String key, String change, Trial trial) {}

    /** The run must have written something. {@code progress} hears the share that is done, and {@code stop} asks for the answer so far. */
    public static Study of(Duty duty, Settings drive, DoubleConsumer progress, BooleanSupplier stop) {
        Habits seen = new Habits(duty.run(), Habits.Reading.AS_SEEN);
        List<Variant> variants = variants(drive, seen);
        List<Trial> trials = new ArrayList<>(List.of(
                new Trial(drive, seen, false, MAIN_TWIN_BYTES, MAIN_BUDGET),
                side(drive, seen, false),
                side(drive, new Habits(duty.run(), Habits.Reading.ALL_STAY), false),
                side(drive, new Habits(duty.run(), Habits.Reading.ALL_DATA_MOVES_ON), false)));
        variants.forEach(variant -> trials.add(variant.trial));
        List<Outcome> outcomes = settle(duty, trials, progress, stop);
        Outcome base = outcomes.get(1);

        List<WhatIf> whatIfs = IntStream.range(0, variants.size())
                .mapToObj(index -> {
                    Outcome other = outcomes.get(4 + index);
                    return new WhatIf(
                            variants.get(index).key,
                            variants.get(index).change,
                            other.lifetimeBytes() / base.lifetimeBytes(),
                            other.settled() && base.settled());
                })
                .sorted(Comparator.comparingDouble(WhatIf::factor).reversed())
                .toList();
        return new Study(
                duty,
                drive,
                outcomes.get(0),
                outcomes.get(2).lifetimeBytes() / base.lifetimeBytes(),
                outcomes.get(3).lifetimeBytes() / base.lifetimeBytes(),
                whatIfs);
    }

    /** The least share of {@link #seconds} that the life may be. */
    public double low() {
        return Math.min(1, Math.min(ifAllStays, ifAllMovesOn)) / (1 + Estimate.TOLERANCE);
    }

    public double high() {
        return Math.max(1, Math.max(ifAllStays, ifAllMovesOn)) * ifNotSynced() / (1 - Estimate.TOLERANCE);
    }

    /** The life without the closing sync over its own, by the bytes alone. A sync that wrote all leaves a hundredth. */
    public double ifNotSynced() {
        return 1 / Math.max(0.01, 1 - duty.closingShare());
    }

    public double seconds() {
        return outcome.lifetimeBytes() / duty.bytesPerSecond();
    }

    public double runs() {
        return seconds() / duty.periodSeconds();
    }

    /** Of the twin's count over the loops that count. */
    public double perRun(double count) {
        return count / (double) outcome.loops();
    }

    private static List<Variant> variants(Settings drive, Habits seen) {
        String spare = Human.format("%.2f", Math.min(2, drive.number(Setting.SPARE) + MORE_SPARE));
        Map<String, String> roomier = drive.asMap();
        roomier.put(Setting.SPARE.key(), spare);
        String other = drive.is(Setting.PROFILE, "enterprise") ? "sata" : "enterprise";
        String dream = drive.is(Setting.PROFILE, "mlc") ? "endurance" : "mlc";
        return List.of(
                new Variant("spare", "More spare (--set spare=" + spare + ")", side(Settings.of(roomier), seen, false)),
                new Variant("trim", "TRIM (fstrim, or mount -o discard)", side(drive, seen, true)),
                new Variant(
                        "profile",
                        "Another drive (--profile " + other + ")",
                        side(ofProfile(other, drive), seen, false)),
                new Variant(
                        "dream",
                        (dream.equals("mlc") ? "MLC, PCM, compression" : "Packing, zstd and more") + " (--profile "
                                + dream + ")",
                        side(ofProfile(dream, drive), seen, false)));
    }

    private static Settings ofProfile(String profile, Settings like) {
        return Settings.of(Map.of(Setting.PROFILE.key(), profile, Setting.SIZE.key(), like.text(Setting.SIZE)));
    }

    private static Trial side(Settings drive, Habits habits, boolean trims) {
        return new Trial(drive, habits, trims, SIDE_TWIN_BYTES, SIDE_BUDGET);
    }

    /** They start in their order, so the longest comes first. */
    private static List<Outcome> settle(Duty duty, List<Trial> trials, DoubleConsumer progress, BooleanSupplier stop) {
        double[] done = new double[trials.size()];
        double budget = (double) trials.stream().mapToLong(Trial::budget).sum();
        ExecutorService cores =
                Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
        try {
            List<CompletableFuture<Outcome>> running = IntStream.range(0, trials.size())
                    .mapToObj(index -> CompletableFuture.supplyAsync(
                            () -> {
                                try {
                                    return new Twin(duty, trials.get(index))
                                            .settle(
                                                    share -> {
                                                        done[index] = Math.min(1, share)
                                                                * (double) trials.get(index)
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

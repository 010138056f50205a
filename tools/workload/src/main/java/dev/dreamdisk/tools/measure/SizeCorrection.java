package dev.dreamdisk.tools.measure;

import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.model.wear.Limit;
import dev.dreamdisk.tools.replay.SteadyStateDriver;
import java.io.IOException;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * What a scale model gets wrong by being small: its blocks are smaller, more of them are open or reserved, and its map is
 * nearly all in RAM. A large model would take minutes to settle, so both are compared while they are equally young.
 *
 * @param factor the large model's life over the small one's
 * @param limit what ends the large model, if that is not what ends the small one
 * @param keptPace that of the large model, which has the drive's dies
 */
record SizeCorrection(double factor, Optional<Limit> limit, double keptPace) {
    private static final long LARGE_MODEL_BYTES = 8L << 30;

    /** The laps of the flash before the mark, from when the model is new, and then after it. */
    private static final double LAPS_BEFORE = 1.3;

    private static final double LAPS_AFTER = 0.7;

    /** The most work on either side of the mark, for each page of the model. A load that a cache absorbs makes no laps. */
    private static final double MOST_WORK = 1.5;

    static SizeCorrection of(Scenario scenario, long smallModelBytes, BooleanSupplier stop) throws IOException {
        ScaleModel small = new ScaleModel(scenario, smallModelBytes);
        double before = loopUntil(small, () -> laps(small) >= LAPS_BEFORE || stop.getAsBoolean());
        double lapsAtMark = laps(small);
        double after = loopUntil(small, () -> laps(small) >= lapsAtMark + LAPS_AFTER || stop.getAsBoolean());
        SteadyState youngSmall = small.carriedForward(small.drive().status());

        ScaleModel large = new ScaleModel(scenario, LARGE_MODEL_BYTES);
        for (double overwrites : new double[] {before, after}) {
            double end = overwrites(large) + overwrites;
            loopUntil(large, () -> overwrites(large) >= end || stop.getAsBoolean());
        }
        SteadyState young = large.carriedForward(large.drive().status());
        double factor = young.lifetimeBytes() / youngSmall.lifetimeBytes();
        // Nothing is learnt from a model that has not begun to wear.
        boolean wears = Double.isFinite(factor) && factor > 0;
        return new SizeCorrection(
                wears ? factor : 1,
                Optional.of(young.limit()).filter(limit -> wears && limit != youngSmall.limit()),
                young.keptPace());
    }

    /** Marks the model, loops it at least once, and returns the share of its size that the host wrote meanwhile. */
    private static double loopUntil(ScaleModel model, BooleanSupplier done) throws IOException {
        Hfsl drive = model.drive();
        drive.mark();
        double start = overwrites(model);
        double lastWork = (double) SteadyStateDriver.work(drive) + MOST_WORK * (double) model.pages();
        do {
            model.loop();
        } while (!done.getAsBoolean() && (double) SteadyStateDriver.work(drive) < lastWork && !drive.isReadOnly());
        return overwrites(model) - start;
    }

    private static double overwrites(ScaleModel model) {
        return (double) model.drive().inspectMidCall().count(Counter.HOST_BYTES_WRITTEN)
                / (double) model.drive().sizeBytes();
    }

    private static double laps(ScaleModel model) {
        return (double) model.drive().inspectMidCall().count(Counter.WORDLINES_PROGRAMMED) / model.wordlines();
    }
}

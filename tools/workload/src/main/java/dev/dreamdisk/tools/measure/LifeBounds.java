package dev.dreamdisk.tools.measure;

import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.tools.forecast.Estimate;
import dev.dreamdisk.tools.forecast.MakerSpread;
import java.io.IOException;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;

/**
 * The lives that a disk's counters allow. They say how much was written, and not where, so there is no figure between.
 *
 * @param lowBytes the least that the host could write in the drive's life
 */
public record LifeBounds(CountedWrites counted, Settings drive, double lowBytes, double highBytes) {
    /** Refuses if an end does not settle. {@code progress} is given the share that is done. */
    public static LifeBounds of(CountedWrites counted, Settings drive, DoubleConsumer progress) throws IOException {
        DoubleSummaryStatistics lives = new DoubleSummaryStatistics();
        try (ModelPool pool = new ModelPool(progress, () -> false)) {
            List<CompletableFuture<SteadyState>> states = scenarios(counted, drive)
                    .map(scenario -> pool.fullSize(scenario, pool.small(scenario)))
                    .toList();
            for (CompletableFuture<SteadyState> state : states) {
                lives.accept(pool.await(state).lifetimeBytes());
            }
        }
        MakerSpread makers = MakerSpread.of(drive).orElse(new MakerSpread(1, 1));
        return new LifeBounds(
                counted,
                drive,
                lives.getMin() * makers.low() / (1 + Estimate.TOLERANCE),
                lives.getMax() * makers.high() / (1 - Estimate.TOLERANCE));
    }

    /** Every scatter on the drive, and those that flush also on a part where a flush costs the most. */
    private static Stream<Scenario> scenarios(CountedWrites counted, Settings drive) {
        return Stream.of(CountedLoad.Scatter.values())
                .flatMap(scatter -> Stream.concat(
                                Stream.of(drive),
                                Doubt.withoutSlcArea(drive).filter(part -> scatter.flushes()).stream())
                        .map(part -> new Scenario(part, new CountedLoad(counted, scatter))));
    }

    public double lowSeconds() {
        return lowBytes / counted.bytesPerSecond();
    }

    public double highSeconds() {
        return highBytes / counted.bytesPerSecond();
    }
}

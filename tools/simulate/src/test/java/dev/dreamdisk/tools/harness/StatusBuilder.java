package dev.dreamdisk.tools.harness;

import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.hfsl.stats.WearSummary;
import dev.dreamdisk.model.wear.PapersChip;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/**
 * The status of an evenly worn drive whose past a test dictates. Its physics can be worked by hand: {@code N} effective
 * cycles shift the threshold by {@code 10 sqrt(N)} mV, and life ends at 500 mV, or 2,500 cycles.
 */
public final class StatusBuilder {
    private static final Map<String, String> ROUND_PHYSICS = Map.of(
            "size", "16M",
            "stress_scale", "1",
            "interface_traps", "5",
            "interface_exponent", "0.5",
            "bulk_traps", "5",
            "bulk_exponent", "0.5",
            "shift_limit_mv", "500");

    private final DriveStatus fresh;
    private final Counters total = new Counters();
    private Counters mark;
    private double programs;
    private double cycles;
    private double gapSeconds;
    private double lifeUsed;
    private String filesystem;
    private boolean wornOut;
    private int spareBlocks;
    private int spareBlocksLeft;

    public StatusBuilder(String recovery) {
        try {
            Settings settings = Settings.of(ROUND_PHYSICS, Map.of("recovery", recovery));
            fresh = Images.withoutData(settings, RunOptions.timeless(), () -> 4096)
                    .status();
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        spareBlocks = fresh.wear().spareBlocks();
        spareBlocksLeft = spareBlocks;
    }

    /** 20 GB in 1,600,000 s have programmed every wordline 1,600 times, once in 1,000 s. */
    public static StatusBuilder steady(double weight) {
        return new StatusBuilder("equations")
                .worked(1_600_000, 20_000_000_000L, 1600, weight)
                .gapSeconds(1000)
                .count(Counter.ERASES, 1000);
    }

    /** In this time the host wrote these bytes, and every wordline was programmed so often, at this weight. */
    public StatusBuilder worked(double seconds, long hostBytes, int programsEach, double weight) {
        long all = (long) programsEach * fresh.geometry().wordlines();
        total.seconds(total.seconds() + seconds);
        total.add(Counter.HOST_BYTES_WRITTEN, hostBytes);
        // One program carries the stress of all.
        total.addProgram(new long[0], weight * all, -1);
        total.add(Counter.WORDLINES_PROGRAMMED, all - 1);
        programs += programsEach;
        cycles += weight * programsEach;
        return this;
    }

    public StatusBuilder count(Counter counter, long amount) {
        total.add(counter, amount);
        return this;
    }

    public StatusBuilder mark() {
        mark = total.copy();
        return this;
    }

    /** The geometric mean of the gaps so far. */
    public StatusBuilder gapSeconds(double seconds) {
        gapSeconds = seconds;
        return this;
    }

    public StatusBuilder lifeUsed(double share) {
        lifeUsed = share;
        return this;
    }

    public StatusBuilder spareBlocks(int all, int left) {
        spareBlocks = all;
        spareBlocksLeft = left;
        return this;
    }

    public StatusBuilder wornOut() {
        wornOut = true;
        return this;
    }

    /** The counts of the whole life, to add to. */
    public Counters total() {
        return total;
    }

    public StatusBuilder filesystem(String type) {
        filesystem = type;
        return this;
    }

    public DriveStatus build() {
        WearSummary wear = new WearSummary(
                even(programs),
                even(cycles),
                even(((PapersChip) fresh.model().chip()).shiftMillivolts(cycles, gapSeconds)),
                even(gapSeconds),
                fresh.wear().rber(),
                lifeUsed,
                fresh.wear().limit(),
                spareBlocks,
                wornOut ? 0 : spareBlocksLeft,
                fresh.wear().slc(),
                List.of());
        return new DriveStatus(
                fresh.settings(),
                fresh.geometry(),
                fresh.model(),
                total.copy(),
                mark == null ? total.copy() : total.since(mark),
                mark != null,
                wornOut,
                wear,
                fresh.pcm(),
                fresh.mappedBytes(),
                fresh.storedBytes(),
                fresh.fill(),
                fresh.blocks(),
                fresh.history(),
                fresh.faults(),
                filesystem);
    }

    private static Spread even(double value) {
        return new Spread(value, value, value);
    }
}

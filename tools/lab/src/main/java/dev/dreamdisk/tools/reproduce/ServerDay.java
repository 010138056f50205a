package dev.dreamdisk.tools.reproduce;

import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.TracedDrive;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.tools.replay.SteadyStateDriver;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** One day of random page writes through the HFSL, on Mohan et al.'s drive scaled down. */
final class ServerDay {
    static final double SECONDS = 86_400;

    /** The paper's drive has 32 GB of SLC in 8 chips, and levels its wear in the usual way. The rest is assumed. */
    static final Settings DRIVE = Settings.of(Map.of(
            "size", "32M",
            "cell", "slc",
            "channels", "8",
            "wordlines_per_block", "16",
            "wear_leveling", "erase-count",
            "separation", "off",
            "pcm_mode", "off"));

    private static final int WRITES_PER_LOOP = 256;

    /** Cycles at the workload's rate before the day, so that no gap that ends in it began while the clock stood. */
    private static final int LEAD_CYCLES = 4;

    /**
     * What one block went through in the day.
     *
     * @param logGapSum the sum of ln gap over those cycles, in seconds
     */
    record BlockDay(int chip, long cycles, double logGapSum) {
        /** The geometric mean; NaN without a cycle. */
        double gapSeconds() {
            return cycles == 0 ? Double.NaN : Math.exp(logGapSum / (double) cycles);
        }
    }

    /** What was counted in the day. */
    record Measured(Counters counters, List<BlockDay> blocks) {}

    private final SplittableRandom random;
    private final TracedDrive traced = new TracedDrive(DRIVE);
    private final Hfsl drive = traced.drive();
    private final int pages = (int) (drive.sizeBytes() / drive.pageBytes());

    private ServerDay(long seed) throws IOException {
        random = new SplittableRandom(seed);
    }

    /** The rate of writes is calibrated so that the mean block is cycled once in {@code cycleSeconds}. */
    static Measured run(double cycleSeconds, long seed) throws IOException {
        return new ServerDay(seed).run(cycleSeconds);
    }

    private Measured run(double cycleSeconds) throws IOException {
        SteadyStateDriver.fill(drive, drive.sizeBytes());
        DriveStatus settled = new SteadyStateDriver(drive).measure(() -> write(WRITES_PER_LOOP, 0));
        double writesPerCycle = (double) settled.blocks().size()
                * settled.geometry().wordlinesPerBlock()
                / settled.sinceMark().writeAmplification(drive.pageBytes());
        double intervalSeconds = cycleSeconds / writesPerCycle;
        write(LEAD_CYCLES * writesPerCycle, intervalSeconds);
        drive.mark();
        List<BlockInfo> morning = drive.status().blocks();
        write(SECONDS / intervalSeconds, intervalSeconds);
        DriveStatus night = drive.status();
        return new Measured(
                night.sinceMark(),
                night.blocks().stream()
                        .map(block -> between(morning.get(block.index()), block))
                        .toList());
    }

    private void write(double count, double intervalSeconds) throws IOException {
        for (long left = Math.round(count); left > 0; left--) {
            traced.moveTo(traced.nowSeconds() + intervalSeconds);
            drive.write(
                    (long) random.nextInt(pages) * drive.pageBytes(), drive.pageBytes(), null, null, Hint.NONE, false);
        }
    }

    private static BlockDay between(BlockInfo before, BlockInfo after) {
        return new BlockDay(
                after.channel(), after.peCycles() - before.peCycles(), logGapSum(after) - logGapSum(before));
    }

    /** A block's first program has no gap. */
    private static double logGapSum(BlockInfo block) {
        return block.peCycles() < 2 ? 0 : (double) (block.peCycles() - 1) * Math.log(block.recoveryGapSeconds());
    }
}

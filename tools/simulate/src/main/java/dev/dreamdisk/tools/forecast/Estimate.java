package dev.dreamdisk.tools.forecast;

import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.model.wear.Limit;
import dev.dreamdisk.model.wear.WearModel;
import java.util.Optional;

/** The one estimator of life: how much more a drive takes of a workload at a pace, and what then ends it. */
public final class Estimate {
    /**
     * The relative error that the estimate must keep to against real wear-outs; docs/how-it-works/forecasts.md has the
     * table.
     */
    public static final double TOLERANCE = 0.15;

    private final DriveStatus status;
    private final WearModel model;
    private final WriteCost cost;
    private final double gapSeconds;
    private final Retirement blocks;

    /** With a {@code bytesPerSecond} of 0 the pace is that since the mark, bursts and all. */
    Estimate(DriveStatus status, WearModel model, WriteCost cost, double bytesPerSecond) {
        this.status = status;
        this.model = model;
        this.cost = cost;
        gapSeconds = Math.max(1, gapSeconds(status, cost, bytesPerSecond));
        blocks = new Retirement(status, model, cost, gapSeconds);
    }

    /** For the workload since the mark, which must have written something, at this pace or with 0 at its own. */
    public static Estimate of(DriveStatus status, double bytesPerSecond) {
        return new Estimate(status, status.model(), WriteCost.seen(status), bytesPerSecond);
    }

    /** Why the workload since the mark cannot be carried forward, if it cannot. */
    public static Optional<UnsettledReason> unsettled(DriveStatus status) {
        return status.wornOut() ? Optional.empty() : new Trend(status).unsettled();
    }

    /** Whether PCM or the SLC cache takes so much of the workload since the mark that garbage collection cannot matter. */
    public static boolean isCacheLimited(DriveStatus status) {
        return new Trend(status).isCacheLimited();
    }

    /** {@link #lifetimeBytes()} at the workload's own pace; infinite before any wear. */
    public static double lifetimeBytes(DriveStatus status) {
        return status.sinceMark().get(Counter.HOST_BYTES_WRITTEN) == 0
                ? Double.POSITIVE_INFINITY
                : of(status, 0).lifetimeBytes();
    }

    /** What the host could write if this workload had had the drive from new; infinite if it wears nothing. */
    public double lifetimeBytes() {
        Counters seen = status.sinceMark();
        double bytes = (double) seen.get(Counter.HOST_BYTES_WRITTEN);
        double programsBefore =
                (double) (status.total().get(Counter.WORDLINES_PROGRAMMED) - seen.get(Counter.WORDLINES_PROGRAMMED));
        double inBlocks = bytes
                + (status.wornOut() && isOfBlocks(status.limit()) ? 0 : blocks.bytesLeft())
                + (programsBefore == 0 ? 0 : programsBefore / cost.programsPerByte());
        return Math.min(inBlocks, 1 / Math.max(cost.pcmLifePerByte(), cost.slcLifePerByte()));
    }

    public Limit limit() {
        if (status.wornOut()) {
            return status.limit();
        }
        double left = bytesLeft();
        return left == blocks.bytesLeft() ? blocks.limit() : left == pcmBytesLeft() ? Limit.PCM : Limit.SLC_CACHE;
    }

    public boolean isExtrapolated() {
        return model.isExtrapolated(limit());
    }

    double bytesLeft() {
        return status.wornOut()
                ? 0
                : Math.min(
                        blocks.bytesLeft(),
                        Math.min(pcmBytesLeft(), bytesLeft(status.wear().slc().lifeUsed(), cost.slcLifePerByte())));
    }

    double gapSeconds() {
        return gapSeconds;
    }

    /**
     * The share of life used once the host has written this much more. Rest never undoes wear, so it is no less than
     * now.
     */
    double lifeUsed(double hostBytes) {
        double caches = Math.max(
                status.pcm().lifeUsed() + cost.pcmLifePerByte() * hostBytes,
                status.wear().slc().lifeUsed() + cost.slcLifePerByte() * hostBytes);
        return Math.max(
                Math.max(status.wornOut() ? 1 : 0, status.lifeUsed()), Math.max(caches, blocks.lifeUsed(hostBytes)));
    }

    /** The threshold shift of the most worn wordline after this many more host bytes; never less than now. */
    double shiftMillivolts(double hostBytes) {
        return Math.max(status.wear().shiftMillivolts().max(), blocks.shiftMillivolts(hostBytes));
    }

    Spread peCycles(double hostBytes) {
        Spread now = status.wear().peCycles();
        double more = blocks.programs(hostBytes);
        boolean someRest =
                !Retirement.isLevelled(status) && !status.wear().staticBlocks().isEmpty();
        return new Spread(
                now.min() + (someRest ? 0 : more),
                now.mean()
                        + hostBytes * cost.programsPerByte() / status.geometry().wordlines(),
                now.max() + more);
    }

    private double pcmBytesLeft() {
        return bytesLeft(status.pcm().lifeUsed(), cost.pcmLifePerByte());
    }

    private static double bytesLeft(double lifeUsed, double lifePerByte) {
        return lifeUsed >= 1 ? 0 : (1 - lifeUsed) / lifePerByte;
    }

    private static boolean isOfBlocks(Limit limit) {
        return limit != Limit.PCM && limit != Limit.SLC_CACHE;
    }

    /** Blocks for hot data come round much sooner than the mean, and it is the geometric mean of the gaps that heals. */
    private static double gapSeconds(DriveStatus status, WriteCost cost, double bytesPerSecond) {
        Counters seen = status.sinceMark();
        boolean reused = !Double.isNaN(cost.reusePrograms());
        if (bytesPerSecond == 0 && reused && cost.programsPerByte() > 0) {
            // The gaps seen are of all the time since the mark, and shrink as the cost of a byte grows.
            double programs = (double) seen.get(Counter.WORDLINES_PROGRAMMED);
            return seen.reuseSeconds()
                    * programs
                    / (double) seen.get(Counter.HOST_BYTES_WRITTEN)
                    / cost.programsPerByte();
        }
        double programs = reused
                ? cost.reusePrograms()
                : (double) Retirement.blocksInUse(status).size()
                        * status.geometry().wordlinesPerBlock();
        double pace =
                bytesPerSecond > 0 ? bytesPerSecond : (double) seen.get(Counter.HOST_BYTES_WRITTEN) / seen.seconds();
        return cost.programsPerByte() == 0 ? 1 : programs / cost.programsPerByte() / pace;
    }
}

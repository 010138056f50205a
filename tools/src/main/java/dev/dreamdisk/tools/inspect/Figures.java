package dev.dreamdisk.tools.inspect;

import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.Tally;
import java.util.Arrays;
import java.util.List;

/** What follows from a span of a drive's counters. */
public record Figures(DriveStatus status, Tally tally) {
    /** One for each of {@link Tally#gapCounts}. */
    public static final List<String> GAP_LABELS =
            List.of("<1s", "<10s", "<100s", "<1000s", "<10000s", "<1day", "<1week", "longer");

    public static Figures of(DriveStatus status, boolean sinceMark) {
        return new Figures(status, sinceMark ? status.sinceMark() : status.total());
    }

    public double count(Counter counter) {
        return (double) tally.get(counter);
    }

    public double nandBytes() {
        return count(Counter.PAGES_WRITTEN) * status.geometry().pageBytes();
    }

    public double amplification() {
        return tally.writeAmplification(status.geometry().pageBytes());
    }

    public double compression() {
        return tally.compressionRatio(status.geometry().pageBytes());
    }

    public double meanDamage() {
        return status.model().meanDamage(tally.levelCounts());
    }

    public List<Double> levelShares() {
        return shares(tally.levelCounts());
    }

    public List<Double> gapShares() {
        return shares(tally.gapCounts());
    }

    /** The bits that each level of this drive's cells stands for, lowest first. */
    public List<String> levelNames() {
        return status.geometry().planes() == 2 ? List.of("11", "10", "00", "01") : List.of("1", "0");
    }

    /** The host bytes that the drive takes in its life at this stress per byte, without rest; infinite before any stress. */
    public double lifetimeBytes() {
        return tally.stress() == 0
                ? Double.POSITIVE_INFINITY
                : count(Counter.HOST_BYTES_WRITTEN)
                        / tally.stress()
                        * status.geometry().wordlines()
                        * status.model().limitCycles();
    }

    private static List<Double> shares(long[] counts) {
        double total = Math.max(1, (double) Arrays.stream(counts).sum());
        return Arrays.stream(counts).mapToObj(count -> (double) count / total).toList();
    }
}

package dev.dreamdisk.tools.figures;

import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.PcmStatus;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.wear.PapersChip;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Ratios and shares, such as write amplification, from a drive's counters over its life or since its mark. */
public record DerivedStats(DriveStatus status, Counters counters) {
    /** A label for each bucket of {@link Counters#gapCounts}. */
    public static final List<String> GAP_LABELS =
            List.of("<1s", "<10s", "<100s", "<1000s", "<10000s", "<1day", "<1week", "longer");

    public static DerivedStats of(DriveStatus status, boolean sinceMark) {
        return new DerivedStats(status, sinceMark ? status.sinceMark() : status.total());
    }

    public double count(Counter counter) {
        return (double) counters.get(counter);
    }

    public double nandBytes() {
        return count(Counter.PAGES_WRITTEN) * status.geometry().unitBytes();
    }

    public double amplification() {
        return counters.writeAmplification(status.geometry().unitBytes());
    }

    public double totalAmplification() {
        return counters.totalAmplification();
    }

    /** Where the programmed bytes went, by the cause's name. */
    public Map<String, Long> programmedBytes() {
        Map<String, Long> causes = new LinkedHashMap<>();
        causes.put("host data", counters.hostDataBytes());
        causes.put("GC", counters.get(Counter.GC_BYTES));
        causes.put("padding", counters.get(Counter.PADDING_BYTES));
        causes.put("folding", counters.get(Counter.FOLDED_BYTES));
        if (status.settings().mapsAllocationUnits()) {
            causes.put("merging", counters.get(Counter.MERGE_BYTES));
        }
        causes.put("map", counters.get(Counter.MAP_BYTES));
        return causes;
    }

    public double programmedShare(long bytes) {
        return (double) bytes / Math.max(1, count(Counter.BYTES_PROGRAMMED));
    }

    public double compression() {
        return counters.compressionRatio(status.geometry().unitBytes());
    }

    public double meanDamage() {
        return status.model().chip().meanDamage(levelCounts());
    }

    public List<Double> levelShares() {
        return shares(levelCounts());
    }

    public List<Double> gapShares() {
        return shares(counters.gapCounts());
    }

    /** The bits that each level of this drive's cells stands for, lowest first: LSB first, but for MLC as DREAM has them. */
    public List<String> levelNames() {
        return status.geometry().planes() == 2
                ? List.of("11", "10", "00", "01")
                : status.geometry().shape().map().names();
    }

    /** The papers' model of damage and threshold shift, if the chip has it. */
    public Optional<PapersChip> papers() {
        return status.model().chip() instanceof PapersChip papers ? Optional.of(papers) : Optional.empty();
    }

    /** The share of PCM's life that the span took. The journal and the map are apportioned by the host's writes. */
    public double pcmLifeShare() {
        PcmStatus pcm = status.pcm();
        double data = (count(Counter.PCM_SECTORS_WRITTEN) + count(Counter.PCM_SECTORS_STAGED)) / pcm.sectors();
        double writes =
                count(Counter.HOST_WRITES) / (double) Math.max(1, status.total().get(Counter.HOST_WRITES));
        return Math.max(data, writes * Math.max(pcm.journalWrites().mean(), (double) pcm.checkpoints()))
                / pcm.endurance();
    }

    /** The share of the SLC cache's life that the span took. */
    public double slcLifeShare() {
        Geometry geometry = status.geometry();
        double cacheBytes = (double) geometry.cacheBlocks()
                * geometry.wordlinesPerBlock()
                * geometry.shape().pageBytes();
        return count(Counter.SLC_BYTES)
                / Math.max(1, cacheBytes)
                / status.settings().number(Setting.SLC_ENDURANCE);
    }

    private long[] levelCounts() {
        return counters.levelCounts(status.geometry().countedLevels());
    }

    private static List<Double> shares(long[] counts) {
        double total = Math.max(1, (double) Arrays.stream(counts).sum());
        return Arrays.stream(counts).mapToObj(count -> (double) count / total).toList();
    }
}

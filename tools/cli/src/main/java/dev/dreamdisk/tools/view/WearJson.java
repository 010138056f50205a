package dev.dreamdisk.tools.view;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.dreamdisk.hfsl.api.RequestKind;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.PcmStatus;
import dev.dreamdisk.hfsl.stats.SlcStatus;
import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.hfsl.stats.WearSummary;
import dev.dreamdisk.model.wear.Limit;
import dev.dreamdisk.tools.figures.DerivedStats;
import dev.dreamdisk.tools.text.JsonOutput;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The object of {@code wear --json} and {@code replay --json}; docs/reference/json.md describes each key. */
public record WearJson(
        int schema,
        Health health,
        String driveKind,
        ChipBasis chipBasis,
        boolean sinceMark,
        double deviceSeconds,
        CounterGroup host,
        @Nullable FilesystemKeys filesystem,
        NandKeys nand,
        PcmKeys pcm,
        ErrorKeys errors,
        SlcKeys slc,
        TimingKeys timing,
        WearKeys wear,
        @JsonUnwrapped FaultJson faults,
        Smart.Nvme smart,
        Smart.Emmc emmc,
        Map<String, String> settings) {
    /** The counters that {@link Counter} declares for one object, by their keys. */
    record CounterGroup(@JsonAnyGetter Map<String, Long> counts) {
        static CounterGroup of(Counters counters, String group) {
            Map<String, Long> counts = new LinkedHashMap<>();
            Stream.of(Counter.values())
                    .filter(counter -> counter.group().equals(group))
                    .forEach(counter -> counts.put(counter.key(), counters.get(counter)));
            return new CounterGroup(counts);
        }
    }

    record FilesystemKeys(String type, @JsonUnwrapped CounterGroup counters) {
        static @Nullable FilesystemKeys of(@Nullable String type, Counters counters) {
            return type == null ? null : new FilesystemKeys(type, CounterGroup.of(counters, "filesystem"));
        }
    }

    record NandKeys(
            @JsonUnwrapped CounterGroup counters,
            double writeAmplification,
            double totalAmplification,
            long hostBytes,
            double compressionRatio,
            double meanDamage,
            List<Double> levelShare,
            double stress,
            long mappedBytes,
            long mappedBytesStored,
            double fill,
            double lifeUsed,
            int blocks,
            int wordlines) {
        static NandKeys of(DerivedStats figures) {
            DriveStatus status = figures.status();
            Counters counters = figures.counters();
            return new NandKeys(
                    CounterGroup.of(counters, "nand"),
                    figures.amplification(),
                    figures.totalAmplification(),
                    counters.hostDataBytes(),
                    figures.compression(),
                    figures.meanDamage(),
                    figures.levelShares(),
                    counters.stress(),
                    status.mappedBytes(),
                    status.storedBytes(),
                    status.fill(),
                    status.wear().lifeUsed(),
                    status.geometry().blocks(),
                    status.geometry().wordlines());
        }
    }

    record PcmKeys(
            @JsonUnwrapped CounterGroup counters,
            int sectors,
            int sectorsUsed,
            Spread dataSectorWrites,
            Spread journalSectorWrites,
            long checkpoints,
            double lifeUsed) {
        static PcmKeys of(PcmStatus pcm, Counters counters) {
            return new PcmKeys(
                    CounterGroup.of(counters, "pcm"),
                    pcm.sectors(),
                    pcm.usedSectors(),
                    pcm.dataWrites(),
                    pcm.journalWrites(),
                    pcm.checkpoints(),
                    pcm.lifeUsed());
        }
    }

    record ErrorKeys(@JsonUnwrapped CounterGroup counters, Spread rber, double rberLimit) {}

    record SlcKeys(@JsonUnwrapped CounterGroup counters, long bytesUsed, long peCycles, double lifeUsed) {}

    record TimingKeys(
            @JsonUnwrapped CounterGroup counters,
            double seconds,
            double iops,
            boolean overloaded,
            Latency readLatencyUs,
            Latency writeLatencyUs,
            MeanAndMax flushLatencyUs,
            double busUse,
            double hostLinkUse,
            List<Double> nandChannelUse,
            List<Double> pcmChannelUse) {
        static TimingKeys of(DriveStatus status, Counters counters, boolean overloaded) {
            int channels = status.geometry().channels();
            List<Double> use = IntStream.range(0, channels + status.geometry().pcmChannels())
                    .mapToObj(counters::channelUse)
                    .toList();
            return new TimingKeys(
                    CounterGroup.of(counters, "timing"),
                    counters.modelledSeconds(),
                    counters.iops(),
                    overloaded,
                    Latency.of(counters, RequestKind.READ),
                    Latency.of(counters, RequestKind.WRITE),
                    MeanAndMax.of(counters, RequestKind.FLUSH),
                    counters.busUse(channels),
                    counters.linkUse(),
                    use.subList(0, channels),
                    use.subList(channels, use.size()));
        }
    }

    record Latency(
            double p50,
            double p99,
            double p999,
            @JsonUnwrapped MeanAndMax rest) {
        static Latency of(Counters counters, RequestKind kind) {
            boolean write = kind == RequestKind.WRITE;
            return new Latency(
                    counters.latencyMicros(write, 0.5),
                    counters.latencyMicros(write, 0.99),
                    counters.latencyMicros(write, 0.999),
                    MeanAndMax.of(counters, kind));
        }
    }

    record MeanAndMax(double mean, double max) {
        static MeanAndMax of(Counters counters, RequestKind kind) {
            return new MeanAndMax(counters.meanLatencyMicros(kind), counters.maxLatencyMicros(kind));
        }
    }

    record WearKeys(
            Spread peCycles,
            Spread effectiveCycles,
            Spread vthShiftMv,
            Spread recoveryGapS,
            double lifeUsed,
            Limit limit,
            boolean limitExtrapolated,
            double vthShiftLimitMv,
            double limitCycles,
            int spareBlocks,
            int spareBlocksLeft,
            List<Integer> recoveryGapBoundsS,
            List<Long> recoveryGapCounts) {
        static WearKeys of(DriveStatus status, Counters counters) {
            WearSummary wear = status.wear();
            return new WearKeys(
                    wear.peCycles(),
                    wear.effectiveCycles(),
                    wear.shiftMillivolts(),
                    wear.recoveryGapSeconds(),
                    status.lifeUsed(),
                    status.limit(),
                    EndOfLifeText.isExtrapolated(status),
                    status.model().chip().shiftLimitMillivolts(),
                    status.model().limitCycles(),
                    wear.spareBlocks(),
                    wear.spareBlocksLeft(),
                    Counters.GAP_BOUNDS_SECONDS,
                    Arrays.stream(counters.gapCounts()).boxed().toList());
        }
    }

    public static WearJson of(DriveStatus status, boolean sinceMark) {
        return of(status, sinceMark, DriveKind.of(status.settings()), false);
    }

    /** For a simulated drive, which may be a scaled copy of one of {@code kind}, and may have fallen behind its load. */
    public static WearJson of(DriveStatus status, boolean sinceMark, String kind, boolean overloaded) {
        DerivedStats figures = DerivedStats.of(status, sinceMark);
        Counters counters = figures.counters();
        SlcStatus slc = status.wear().slc();
        Smart smart = new Smart(status);
        return new WearJson(
                JsonOutput.SCHEMA,
                Health.of(status),
                kind,
                ChipBasis.of(status.settings()),
                sinceMark,
                counters.seconds(),
                CounterGroup.of(counters, "host"),
                FilesystemKeys.of(status.filesystem(), counters),
                NandKeys.of(figures),
                PcmKeys.of(status.pcm(), counters),
                new ErrorKeys(
                        CounterGroup.of(counters, "errors"),
                        status.wear().rber(),
                        status.model().rberLimit()),
                new SlcKeys(CounterGroup.of(counters, "slc"), slc.usedBytes(), slc.peCycles(), slc.lifeUsed()),
                TimingKeys.of(status, counters, overloaded),
                WearKeys.of(status, counters),
                FaultJson.of(status.faults()),
                smart.nvme(),
                smart.emmc(),
                status.settings().asMap());
    }
}

package dev.dreamdisk.tools.view;

import dev.dreamdisk.hfsl.settings.DriveKind;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.PcmStatus;
import dev.dreamdisk.hfsl.stats.RequestKind;
import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.hfsl.stats.WearSummary;
import dev.dreamdisk.tools.figures.Figures;
import dev.dreamdisk.tools.text.Json;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The object of {@code wear --json} and {@code replay --json}; docs/reference/json.md describes each key. */
public final class WearJson {
    private WearJson() {}

    public static Json of(DriveStatus status, boolean sinceMark) {
        Figures figures = Figures.of(status, sinceMark);
        Counters counters = figures.counters();
        Json root = Json.document()
                .put("health", Health.of(status))
                .put("drive_kind", DriveKind.of(status.settings()))
                .put("chip_basis", status.settings().basis())
                .put("since_mark", sinceMark)
                .put("device_seconds", counters.seconds());
        for (Counter counter : Counter.values()) {
            root.child(counter.group()).put(counter.key(), counters.get(counter));
        }
        root.child("nand")
                .put("write_amplification", figures.amplification())
                .put("total_amplification", figures.totalAmplification())
                .put("host_bytes", counters.hostDataBytes())
                .put("compression_ratio", figures.compression())
                .put("mean_damage", figures.meanDamage())
                .put("level_share", figures.levelShares())
                .put("stress", counters.stress())
                .put("mapped_bytes", status.mappedBytes())
                .put("mapped_bytes_stored", status.storedBytes())
                .put("fill", status.fill())
                .put("life_used", status.wear().lifeUsed())
                .put("blocks", status.geometry().blocks())
                .put("wordlines", status.geometry().wordlines());
        PcmStatus pcm = status.pcm();
        root.child("pcm")
                .put("sectors", pcm.sectors())
                .put("sectors_used", pcm.usedSectors())
                .put("data_sector_writes", of(pcm.dataWrites()))
                .put("journal_sector_writes", of(pcm.journalWrites()))
                .put("checkpoints", pcm.checkpoints())
                .put("life_used", pcm.lifeUsed());
        WearSummary wear = status.wear();
        root.child("slc")
                .put("bytes_used", wear.slc().usedBytes())
                .put("pe_cycles", wear.slc().peCycles())
                .put("life_used", wear.slc().lifeUsed());
        root.child("wear")
                .put("pe_cycles", of(wear.peCycles()))
                .put("effective_cycles", of(wear.effectiveCycles()))
                .put("vth_shift_mv", of(wear.shiftMillivolts()))
                .put("recovery_gap_s", of(wear.recoveryGapSeconds()))
                .put("life_used", status.lifeUsed())
                .put("limit", status.limit())
                .put("limit_extrapolated", EndOfLifeText.isExtrapolated(status))
                .put("vth_shift_limit_mv", status.model().chip().shiftLimitMillivolts())
                .put("limit_cycles", status.model().limitCycles())
                .put("spare_blocks", wear.spareBlocks())
                .put("spare_blocks_left", wear.spareBlocksLeft())
                .put("recovery_gap_bounds_s", Counters.GAP_BOUNDS_SECONDS)
                .put(
                        "recovery_gap_counts",
                        Arrays.stream(counters.gapCounts()).boxed().toList());
        root.child("errors")
                .put("rber", of(wear.rber()))
                .put("rber_limit", status.model().rberLimit());
        addTiming(root.child("timing"), status, counters);
        Smart smart = new Smart(status);
        return FaultJson.put(root, status.faults())
                .put("smart", smart.nvme())
                .put("emmc", smart.emmc())
                .put("settings", status.settings().asMap());
    }

    private static void addTiming(Json timing, DriveStatus status, Counters counters) {
        int channels = status.geometry().channels();
        timing.put("seconds", counters.modelledSeconds())
                .put("iops", counters.iops())
                .put("overloaded", false)
                .put("read_latency_us", latency(counters, RequestKind.READ))
                .put("write_latency_us", latency(counters, RequestKind.WRITE))
                .put("flush_latency_us", meanAndMax(new Json(), counters, RequestKind.FLUSH))
                .put("bus_use", counters.busUse(channels))
                .put("host_link_use", counters.linkUse())
                .put(
                        "nand_channel_use",
                        IntStream.range(0, channels)
                                .mapToObj(counters::channelUse)
                                .toList())
                .put(
                        "pcm_channel_use",
                        IntStream.range(channels, channels + status.geometry().pcmChannels())
                                .mapToObj(counters::channelUse)
                                .toList());
    }

    private static Json of(Spread spread) {
        return new Json().put("min", spread.min()).put("mean", spread.mean()).put("max", spread.max());
    }

    private static Json latency(Counters counters, RequestKind kind) {
        boolean write = kind == RequestKind.WRITE;
        Json quantiles = new Json()
                .put("p50", counters.latencyMicros(write, 0.5))
                .put("p99", counters.latencyMicros(write, 0.99))
                .put("p999", counters.latencyMicros(write, 0.999));
        return meanAndMax(quantiles, counters, kind);
    }

    private static Json meanAndMax(Json json, Counters counters, RequestKind kind) {
        return json.put("mean", counters.meanLatencyMicros(kind)).put("max", counters.maxLatencyMicros(kind));
    }
}

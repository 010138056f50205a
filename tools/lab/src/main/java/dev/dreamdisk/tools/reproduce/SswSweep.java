package dev.dreamdisk.tools.reproduce;

import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.tools.replay.AddressSpace;
import dev.dreamdisk.tools.replay.InitialState;
import dev.dreamdisk.tools.replay.PageData;
import dev.dreamdisk.tools.replay.Replay;
import dev.dreamdisk.tools.replay.Sweep;
import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.load.LoadedTrace;
import dev.dreamdisk.tools.trace.load.Spool;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * One workload on Li et al.'s prototype, at each small-write threshold of their figures.
 *
 * @param runs from the baseline, which sends nothing to PCM, up to a threshold of one page
 */
record SswSweep(List<Replay.Result> runs) {
    /** The paper's PCM does not fill up in its runs. */
    private static final Map<String, String> DRIVE =
            Map.of("profile", "dsal", "ssw", "0,512,1K,2K", "pcm_size", "256M");

    /** Table IV has flash chips of 2 GB and PCM chips of 16 MB, and a card holds eight of either. */
    private static final double FLASH_OVER_PCM_BYTES = 128;

    /** Section III.E: 10^9 writes against 10^5. */
    private static final double PCM_OVER_FLASH_ENDURANCE = 1e4;

    static SswSweep of(Path trace) throws IOException {
        try (Spool spool = new Spool()) {
            int devices = LoadedTrace.read(trace, TraceOptions.DEFAULTS, null, spool)
                    .devices()
                    .size();
            return run(spool, devices, DRIVE);
        }
    }

    static SswSweep of(SyntheticTrace workload) throws IOException {
        try (Spool spool = new Spool()) {
            workload.writeTo(spool);
            Map<String, String> drive = new HashMap<>(DRIVE);
            // Room for all that it writes, so that GC adds nothing to the counts.
            drive.put("size", "192M");
            return run(spool, 1, drive);
        }
    }

    double atPage(Counter counter) {
        return count(runs.size() - 1, counter);
    }

    /** The count at a threshold of one page, over the baseline's. */
    double share(Counter counter) {
        return atPage(counter) / Math.max(1, count(0, counter));
    }

    /** Whether no step up in the threshold raises it, and some step lowers it. */
    boolean falls(Counter counter) {
        return moves(counter, -1);
    }

    boolean rises(Counter counter) {
        return moves(counter, 1);
    }

    /** The share of PCM's life used at a threshold of one page, over the share of flash's that the baseline uses. */
    double pcmWearOverFlashWear() {
        double flashBytes = Math.max(1, count(0, Counter.PAGES_WRITTEN))
                * (double) runs.get(0).status().settings().bytes(Setting.PAGE_SIZE);
        return atPage(Counter.PCM_SECTORS_WRITTEN)
                * Geometry.SECTOR_BYTES
                / flashBytes
                * FLASH_OVER_PCM_BYTES
                / PCM_OVER_FLASH_ENDURANCE;
    }

    private boolean moves(Counter counter, int direction) {
        return atPage(counter) != count(0, counter)
                && IntStream.range(1, runs.size())
                        .allMatch(run -> direction * (count(run, counter) - count(run - 1, counter)) >= 0);
    }

    private double count(int run, Counter counter) {
        return runs.get(run).figures().count(counter);
    }

    private static SswSweep run(Spool spool, int devices, Map<String, String> drive) throws IOException {
        Replay.Plan plan = new Replay.Plan(
                spool, AddressSpace.of(spool, devices, true), PageData.ofRatio(1), InitialState.EMPTY, 1, 0);
        return new SswSweep(Sweep.of(drive).run(plan, share -> {}));
    }
}

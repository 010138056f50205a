package dev.dreamdisk.tools.reproduce;

import dev.dreamdisk.hfsl.api.RequestKind;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.tools.replay.AddressSpace;
import dev.dreamdisk.tools.replay.InitialState;
import dev.dreamdisk.tools.replay.PageData;
import dev.dreamdisk.tools.replay.Replay;
import dev.dreamdisk.tools.replay.Sweep;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.TextTable;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.load.Spool;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** Li et al., section II: what sending commands in batches gains under load, and costs without. */
final class SchedulerResults {
    private static final int REQUESTS = 20_000;
    private static final int DEPTH = 256;
    private static final long LIGHT_INTERVAL_NANOS = 50_000;

    private SchedulerResults() {}

    static Experiment experiment() throws IOException {
        try (Spool spool = new Spool()) {
            SplittableRandom random = new SplittableRandom(1);
            TraceRequest request = new TraceRequest();
            request.operation = TraceOperation.READ;
            request.lengthBytes = 2048;
            for (int index = 0; index < REQUESTS; index++) {
                request.offsetBytes = 2048L * random.nextInt(8192);
                request.timeNanos = index * LIGHT_INTERVAL_NANOS;
                spool.add(request);
            }
            spool.finish();
            Sweep sweep = Sweep.of(Map.of("profile", "dsal", "command_us", "200", "queue_batch", "8,16,32,64,128,255"));
            List<Replay.Result> heavy = sweep.run(plan(spool, DEPTH), share -> {});
            List<Replay.Result> light = sweep.run(plan(spool, 0), share -> {});
            TextTable table = new TextTable(0)
                    .row("queue_batch", "Heavy: dispatches", "IOPS", "Light: dispatches", "mean latency");
            for (int run = 0; run < heavy.size(); run++) {
                Counters busy = heavy.get(run).figures().counters();
                Counters calm = light.get(run).figures().counters();
                table.row(
                        heavy.get(run).status().settings().text(Setting.QUEUE_BATCH),
                        Human.number((double) busy.get(Counter.DISPATCHES)),
                        Human.number(busy.iops()),
                        Human.number((double) calm.get(Counter.DISPATCHES)),
                        Human.duration(1e-6 * calm.meanLatencyMicros(RequestKind.READ)));
            }
            return new Experiment(
                    "Fusion (Li et al.): the scheduler's batches on profile dsal",
                    table,
                    "The paper sends 8 to 255 commands at once, or on a timer, and gives no figures, so there is nothing to match."
                            + " Assumed here: a dispatch costs 200 us, and the timer is 1 ms. The load is 20,000 random 2 KiB reads, 256 at"
                            + " a time (heavy) or 20,000 a second (light). Larger batches raise the throughput until the channels"
                            + " limit it, and make a light load wait for the timer.",
                    List.of(ClaimResult.notRunnable(
                            "Conclusion: PCM and the scheduler make the drive faster.",
                            "any figure to compare with; the paper measures no time.")));
        }
    }

    private static Replay.Plan plan(Spool spool, int depth) throws IOException {
        return new Replay.Plan(
                spool, AddressSpace.of(spool, 1, false), PageData.ofRatio(1), InitialState.PRECONDITIONED, 1, depth);
    }
}

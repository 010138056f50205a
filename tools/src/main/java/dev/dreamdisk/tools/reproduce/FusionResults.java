package dev.dreamdisk.tools.reproduce;

import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.tools.replay.AddressSpace;
import dev.dreamdisk.tools.replay.LoadedTrace;
import dev.dreamdisk.tools.replay.PageData;
import dev.dreamdisk.tools.replay.Replay;
import dev.dreamdisk.tools.replay.Spool;
import dev.dreamdisk.tools.replay.Sweep;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.TextTable;
import dev.dreamdisk.tools.trace.Operation;
import dev.dreamdisk.tools.trace.Request;
import dev.dreamdisk.tools.trace.TraceOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Li et al., Figures 7 to 11: what the small-write threshold does on their prototype. */
public final class FusionResults {
    private static final int REQUESTS = 20_000;

    private FusionResults() {}

    /** Without a trace it makes a workload of small writes. */
    public static String text(@Nullable Path trace) throws IOException {
        try (Spool spool = new Spool()) {
            int devices = trace == null
                    ? synthesize(spool)
                    : LoadedTrace.read(trace, TraceOptions.DEFAULTS, null, spool)
                            .devices()
                            .size();
            Map<String, String> given = new LinkedHashMap<>(Map.of("profile", "dsal"));
            // The paper's PCM does not fill up in its runs.
            given.putAll(Map.of("ssw", "0,512,1K,2K", "pcm_size", "256M"));
            List<Replay.Result> results = Sweep.of(given)
                    .run(
                            new Replay.Plan(
                                    spool, AddressSpace.of(spool, devices, true), PageData.ofRatio(1), false, 1, 0),
                            share -> {});
            TextTable table =
                    new TextTable(0).row("ssw", "NAND updates", "NAND writes", "NAND reads", "PCM writes", "PCM reads");
            for (Replay.Result result : results) {
                table.row(Stream.concat(
                                Stream.of(result.status().settings().text(Setting.SSW)),
                                Stream.of(
                                                Counter.PAGE_UPDATES,
                                                Counter.PAGES_WRITTEN,
                                                Counter.PAGES_READ,
                                                Counter.PCM_SECTORS_WRITTEN,
                                                Counter.PCM_SECTORS_READ)
                                        .map(counter ->
                                                Human.number(result.figures().count(counter))))
                        .toList());
            }
            double updates = share(results, Counter.PAGE_UPDATES);
            double writes = share(results, Counter.PAGES_WRITTEN);
            return Verdicts.section(
                    "Fusion (Li et al.): the ssw sweep on profile dsal, in pages and sectors",
                    table,
                    Human.format(
                            "At 2K, updates fall to %.0f%% (published: almost none; %s), writes to %.0f%% (published for Financial1: about 60%%; %s, to within a tenth) and reads to %.0f%% (published: 10 to 90%% fewer). %s",
                            100 * updates,
                            updates < 0.05 ? "matches" : "does not match",
                            100 * writes,
                            Verdicts.of(writes, 0.6, 0.1),
                            100 * share(results, Counter.PAGES_READ),
                            trace == null
                                    ? "The workload is synthetic, so only the trend can be compared: 20,000 requests of 1 to 16 sectors at any sector of 64 MiB, three in four of them writes. --trace takes a real one."
                                    : "The workload is " + trace + "."));
        }
    }

    private static double share(List<Replay.Result> results, Counter counter) {
        return results.get(results.size() - 1).figures().count(counter)
                / Math.max(1, results.get(0).figures().count(counter));
    }

    private static int synthesize(Spool spool) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        Request request = new Request();
        for (int index = 0; index < REQUESTS; index++) {
            request.operation = random.nextInt(4) == 0 ? Operation.READ : Operation.WRITE;
            request.offsetBytes = 512L * random.nextInt(1 << 17);
            request.lengthBytes = 512L * (1 + random.nextInt(16));
            request.timeNanos = index * 1_000_000L;
            spool.add(request);
        }
        spool.finish();
        return 1;
    }
}

package dev.dreamdisk.tools.reproduce;

import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.tools.replay.Replay;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.TextTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Li et al., Figures 7 to 11: what the small-write threshold does to each of their four traces. Immutable. */
final class FusionResults {
    /** Our reading of the paper's "almost no" and "insignificant". */
    private static final double NEGLIGIBLE = 0.05;

    private static final List<Counter> COLUMNS = List.of(
            Counter.PAGE_UPDATES,
            Counter.PAGES_WRITTEN,
            Counter.PAGES_READ,
            Counter.PCM_SECTORS_WRITTEN,
            Counter.PCM_SECTORS_READ);
    private static final String OTHER_REQUESTS = "these requests are not the paper's.";

    private final @Nullable Path trace;
    private final List<SswSweep> sweeps = new ArrayList<>();

    private FusionResults(@Nullable Path trace) throws IOException {
        this.trace = trace;
        for (SyntheticTrace synthetic : SyntheticTrace.values()) {
            sweeps.add(
                    trace != null && synthetic == SyntheticTrace.MOSTLY_SMALL
                            ? SswSweep.of(trace)
                            : SswSweep.of(synthetic));
        }
    }

    /** A trace takes the place of Trace 1's stand-in. */
    static Experiment experiment(@Nullable Path trace) throws IOException {
        FusionResults results = new FusionResults(trace);
        return new Experiment(
                "Fusion (Li et al.): the ssw sweep on profile dsal, in pages and sectors",
                results.table(),
                "The paper does not say which parts of Financial1, MSNFS and RADIUS its traces are. Stand-ins built from its"
                        + " descriptions can test its trends, but not its figures. Assumed for each, on an empty drive: "
                        + SyntheticTrace.DESCRIPTION + ". "
                        + (trace == null
                                ? "--trace takes a real Trace 1."
                                : "Trace 1 is no stand-in here, but " + trace + "."),
                List.of(
                        results.updates(),
                        results.lastingUpdates(),
                        results.writes(),
                        results.firstTracesWrites(),
                        sixtyPercent(2, "the part of Financial1 with many repeated writes."),
                        results.reads(),
                        readRange(),
                        results.pcmWear(),
                        results.pcmReads()));
    }

    private TextTable table() {
        TextTable table = new TextTable(0)
                .row("Trace", "ssw", "NAND updates", "NAND writes", "NAND reads", "PCM writes", "PCM reads");
        for (int number = 1; number <= sweeps.size(); number++) {
            for (Replay.Result run : sweep(number).runs()) {
                List<Object> row =
                        new ArrayList<>(List.of(number, run.status().settings().text(Setting.SSW)));
                COLUMNS.forEach(counter -> row.add(Human.count(run.figures().count(counter))));
                table.row(row);
            }
        }
        return table;
    }

    private ClaimResult updates() {
        return ClaimResult.judged(
                "Figure 7: updates fall as ssw grows, to almost none at 2K.",
                all(sweep -> sweep.falls(Counter.PAGE_UPDATES) && sweep.share(Counter.PAGE_UPDATES) < NEGLIGIBLE),
                "to " + shares(Counter.PAGE_UPDATES),
                OTHER_REQUESTS);
    }

    private ClaimResult lastingUpdates() {
        double updates = sweep(4).atPage(Counter.PAGE_UPDATES);
        return ClaimResult.judged(
                "Figure 7: Trace 4 (RADIUS) keeps some updates at 2K.",
                updates > 0,
                Human.number(updates) + " on its stand-in.",
                "the prototype reads the old page to merge a small write into PCM. Ours stores the sectors alone, and merges when"
                        + " they are read.");
    }

    private ClaimResult writes() {
        return ClaimResult.judged(
                "Figure 8, conclusion: PCM cuts the writes to flash.",
                all(sweep -> sweep.falls(Counter.PAGES_WRITTEN)),
                "to " + shares(Counter.PAGES_WRITTEN),
                OTHER_REQUESTS);
    }

    private ClaimResult firstTracesWrites() {
        if (trace == null) {
            return sixtyPercent(1, "the part of Financial1 with mostly small requests; give it with --trace.");
        }
        double share = sweep(1).share(Counter.PAGES_WRITTEN);
        return ClaimResult.judged(
                sixtyPercentClaim(1),
                ClaimResult.near(share, 0.6, 0.1),
                percent(share) + " on the trace given; 54 to 66% counts.",
                "the share depends on the sizes of the requests, and the paper does not say which of Financial1's it used.");
    }

    private static ClaimResult sixtyPercent(int number, String missing) {
        return ClaimResult.notRunnable(
                sixtyPercentClaim(number), missing + " A stand-in's share follows from the sizes assumed for it.");
    }

    private static String sixtyPercentClaim(int number) {
        return "Figure 8: the writes of Trace " + number + " fall to about 60%.";
    }

    private ClaimResult reads() {
        double third = sweep(3).share(Counter.PAGES_READ);
        return ClaimResult.judged(
                "Figure 9: flash reads fall, most in Trace 3 (MSNFS), which only writes.",
                all(sweep -> sweep.falls(Counter.PAGES_READ) && sweep.share(Counter.PAGES_READ) >= third),
                "to " + shares(Counter.PAGES_READ),
                OTHER_REQUESTS);
    }

    private static ClaimResult readRange() {
        return ClaimResult.notRunnable(
                "Figure 9: they fall by 10 to 90%.",
                "the paper's parts of Financial1, MSNFS and RADIUS, and what its drive held before them.");
    }

    private ClaimResult pcmWear() {
        double most = sweeps.stream()
                .mapToDouble(SswSweep::pcmWearOverFlashWear)
                .max()
                .orElseThrow();
        return ClaimResult.judged(
                "Figure 10: the writes that PCM takes hardly wear it.",
                most < NEGLIGIBLE,
                "at most " + Human.percent(most) + " as fast as flash alone would wear, " + workloads()
                        + ", with the paper's chips in equal numbers and worn evenly.",
                OTHER_REQUESTS);
    }

    private ClaimResult pcmReads() {
        // Trace 3 has no reads.
        List<Integer> readers = List.of(1, 2, 4);
        return ClaimResult.judged(
                "Figure 11: PCM reads rise with ssw.",
                readers.stream().allMatch(number -> sweep(number).rises(Counter.PCM_SECTORS_READ)),
                readers.stream()
                        .map(number -> Human.number(sweep(number).atPage(Counter.PCM_SECTORS_READ)))
                        .collect(
                                Collectors.joining(", ", "to ", " sectors in Traces 1, 2 and 4, " + workloads() + ".")),
                OTHER_REQUESTS);
    }

    private String shares(Counter counter) {
        return sweeps.stream()
                .map(sweep -> percent(sweep.share(counter)))
                .collect(Collectors.joining(", ", "", " in Traces 1 to 4, " + workloads() + "."));
    }

    private String workloads() {
        return trace == null ? "on stand-ins" : "on the trace given and stand-ins";
    }

    private boolean all(Predicate<SswSweep> holds) {
        return sweeps.stream().allMatch(holds);
    }

    private SswSweep sweep(int number) {
        return sweeps.get(number - 1);
    }

    private static String percent(double share) {
        return Human.format("%.0f%%", 100 * share);
    }
}

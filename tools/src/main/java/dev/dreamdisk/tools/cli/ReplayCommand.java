package dev.dreamdisk.tools.cli;

import dev.dreamdisk.hfsl.compress.Compression;
import dev.dreamdisk.hfsl.drive.Outlook;
import dev.dreamdisk.hfsl.drive.Traffic;
import dev.dreamdisk.hfsl.settings.DeviceSettings;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.tools.forecast.Estimate;
import dev.dreamdisk.tools.inspect.Ending;
import dev.dreamdisk.tools.inspect.Figures;
import dev.dreamdisk.tools.replay.AddressSpace;
import dev.dreamdisk.tools.replay.LoadedTrace;
import dev.dreamdisk.tools.replay.PageData;
import dev.dreamdisk.tools.replay.Replay;
import dev.dreamdisk.tools.replay.ReplayOutput;
import dev.dreamdisk.tools.replay.Spool;
import dev.dreamdisk.tools.replay.Sweep;
import dev.dreamdisk.tools.replay.TraceSummary;
import dev.dreamdisk.tools.report.Html;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.Json;
import dev.dreamdisk.tools.text.Progress;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "replay", description = "Run a block trace, on its own clock, through a new drive or a sweep of them.")
final class ReplayCommand implements Callable<Integer> {
    private static final double ASSUMED_RATIO = 0.5;

    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "TRACE",
            arity = "1..*",
            description =
                    "A file, plain, compressed or an archive; a directory; or - for standard input. Several are merged by time.")
    private List<Path> paths;

    @Mixin
    private DriveOptions drive;

    @Mixin
    private TraceFlags flags;

    @Option(names = "--pack", description = "Leave out the addresses that are never read or written.")
    private boolean pack;

    @Option(
            names = "--precondition",
            description = "First fill the drive and overwrite it twice at random; that is not counted.")
    private boolean precondition;

    @Option(names = "--loops", paramLabel = "N", description = "Replay it this often. Default: 1.")
    private @Nullable Long loops;

    @Option(names = "--until-worn-out", description = "Replay it until the drive turns read-only.")
    private boolean untilWornOut;

    @Option(
            names = "--depth",
            paramLabel = "N",
            description = "Ignore the trace's times, and keep this many requests in flight.")
    private @Nullable Integer depth;

    @Option(
            names = "--ratio",
            paramLabel = "R",
            description = "Pages compress to this share of their size. Default: 0.5.")
    private @Nullable Double ratio;

    @Option(names = "--sample", paramLabel = "FILE", description = "Pages compress as those of this file do.")
    private @Nullable Path sample;

    @Option(names = "--json", description = "Print one JSON object, or for a sweep an array.")
    private boolean json;

    @Option(names = "--csv", description = "Print one row for each run.")
    private boolean csv;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also write an HTML report.")
    private @Nullable Path report;

    private boolean introduced;

    @Override
    public Integer call() throws IOException {
        checkOptions();
        Sweep sweep = Sweep.of(drive.given());
        PageData data = sample != null
                ? PageData.ofSample(sample)
                : ratio != null
                        ? PageData.ofRatio(ratio)
                        : PageData.ofRatio(ASSUMED_RATIO).unlessRecorded();
        try (Spool spool = new Spool()) {
            LoadedTrace trace = flags.read(paths, spool);
            Replay.Plan plan = new Replay.Plan(
                    spool,
                    AddressSpace.of(spool, trace.devices().size(), pack).tracedOn(trace.driveBytes()),
                    data,
                    precondition,
                    untilWornOut ? Replay.UNTIL_WORN_OUT : loops == null ? 1 : loops,
                    depth == null ? 0 : depth);
            List<Replay.Result> results;
            try (Progress progress = new Progress("Replaying")) {
                results = sweep.run(plan, share -> {
                    introduce(trace, spool);
                    progress.show(share);
                });
            }
            ReplayOutput output = new ReplayOutput(trace, plan, sweep, results, notes(trace, plan, results));
            PrintWriter out = spec.commandLine().getOut();
            if (json) {
                Json.print(output.json(), out, true);
            } else if (csv) {
                output.writeCsv(out);
            } else {
                out.print(output.text());
            }
            out.flush();
            output.notes().forEach(note -> spec.commandLine().getErr().println(Human.wrap("note: ", note)));
            if (report != null) {
                Files.writeString(report, output.html());
            }
        }
        return 0;
    }

    /** Prints the summary once, as soon as the drives have been accepted and long before the results. */
    private synchronized void introduce(LoadedTrace trace, Spool spool) {
        if (!introduced) {
            introduced = true;
            PrintWriter to = json || csv
                    ? spec.commandLine().getErr()
                    : spec.commandLine().getOut();
            to.print(new TraceSummary(trace, spool.totals()).text() + (json || csv ? "" : "\n"));
            to.flush();
        }
    }

    private void checkOptions() throws IOException {
        if ((json && csv) || (ratio != null && sample != null) || (loops != null && untilWornOut)) {
            throw new IllegalArgumentException((json && csv
                            ? "--json and --csv"
                            : loops != null && untilWornOut ? "--loops and --until-worn-out" : "--ratio and --sample")
                    + " exclude each other; give one");
        }
        if (loops != null && (loops < 1 || loops > 1_000_000_000_000L)) {
            throw new IllegalArgumentException("--loops cannot be " + loops + "; it takes 1 to 1,000,000,000,000");
        }
        if (depth != null && (depth < 1 || depth > Traffic.MAX_DEPTH)) {
            throw new IllegalArgumentException("--depth cannot be " + depth + "; it takes 1 to " + Traffic.MAX_DEPTH);
        }
        if (report != null) {
            Html.requireReplaceable(report);
        }
    }

    private List<String> notes(LoadedTrace trace, Replay.Plan plan, List<Replay.Result> results) {
        List<String> notes = new ArrayList<>(trace.notes());
        results.stream()
                .flatMap(result -> Outlook.ofModel(result.status().settings()).stream())
                .distinct()
                .forEach(warning -> notes.add("With its settings, " + warning + "."));
        results.stream()
                .map(Replay.Result::status)
                .filter(Ending::isExtrapolated)
                .map(status -> status.settings().text(Setting.CHIP) + ": " + Ending.of(status) + ".")
                .distinct()
                .forEach(notes::add);
        if (results.stream().anyMatch(Replay.Result::overloaded)) {
            notes.add((results.stream().allMatch(Replay.Result::overloaded) ? "The drive is" : "Some of the drives are")
                    + " overloaded: the trace arrives faster than it can be served, so its latencies hold long waits in a queue;"
                    + " --depth N keeps a fixed number of requests in flight.");
        }
        if (!precondition && results.stream().map(Replay.Result::figures).anyMatch(Figures::readsMostlyNothing)) {
            notes.add(
                    "Most of its reads are of addresses that were never written, and take no time in NAND; --precondition fills the drive first.");
        }
        if (!pack && plan.space().isPacked()) {
            notes.add(
                    "With each device from address 0, it needs more than 1T, the largest drive, so it was packed as by --pack.");
        }
        if (ratio == null
                && sample == null
                && !plan.spool().hasStoredSizes()
                && results.stream()
                        .anyMatch(result ->
                                DeviceSettings.compression(result.status().settings()) != Compression.NONE)) {
            notes.add(
                    "A trace has no data, so pages were assumed to compress to half; --ratio or --sample says otherwise.");
        }
        results.stream()
                .map(Replay.Result::status)
                .filter(status -> status.total().get(Counter.ERASES) > 0)
                .map(Estimate::doubt)
                .flatMap(Optional::stream)
                .findFirst()
                .ifPresent(doubt -> notes.add("Life is not to be trusted yet, as " + doubt
                        + "; --precondition and more --loops reach the steady state."));
        if (untilWornOut && results.stream().anyMatch(result -> !result.status().wornOut())) {
            notes.add(
                    "A drive that is not worn out was stopped, as its loops no longer program NAND and would take too long to wear out PCM.");
        } else if (!precondition
                && results.stream().allMatch(result -> result.status().total().get(Counter.ERASES) == 0)) {
            notes.add("The trace never fills the drive, so no garbage was collected; "
                    + (plan.space().isPacked() ? "" : "--pack with ")
                    + (loops == null ? "--precondition or --loops" : "--precondition") + " shows the steady state.");
        }
        return notes;
    }
}

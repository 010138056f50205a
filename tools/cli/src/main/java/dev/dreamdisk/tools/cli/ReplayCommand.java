package dev.dreamdisk.tools.cli;

import dev.dreamdisk.hfsl.drive.RequestsInFlight;
import dev.dreamdisk.tools.origin.PolicyFiles;
import dev.dreamdisk.tools.origin.Provenance;
import dev.dreamdisk.tools.origin.Shard;
import dev.dreamdisk.tools.replay.AddressSpace;
import dev.dreamdisk.tools.replay.InitialState;
import dev.dreamdisk.tools.replay.PageData;
import dev.dreamdisk.tools.replay.Replay;
import dev.dreamdisk.tools.replay.RequestTable;
import dev.dreamdisk.tools.replay.Sweep;
import dev.dreamdisk.tools.results.RunResult;
import dev.dreamdisk.tools.summary.ReplayOutput;
import dev.dreamdisk.tools.summary.TraceSummary;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.OutputFile;
import dev.dreamdisk.tools.text.Overwrite;
import dev.dreamdisk.tools.text.Progress;
import dev.dreamdisk.tools.trace.load.Input;
import dev.dreamdisk.tools.trace.load.LoadedTrace;
import dev.dreamdisk.tools.trace.load.Spool;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "replay", description = "Run a block trace, on its own clock, through a new drive or a sweep of them.")
final class ReplayCommand implements Callable<Integer> {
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
            description =
                    "First fill the drive and overwrite it at random until that has settled; this is not counted.")
    private boolean precondition;

    @Option(names = "--loops", paramLabel = "N", description = "Replay it this often. Default: 1.")
    private @Nullable Long loops;

    @Option(
            names = "--until-settled",
            description = "Fill the drive, replay it until the cost of a write has settled, and count from there.")
    private boolean untilSettled;

    @Option(names = "--until-worn-out", description = "Replay it until the drive turns read-only.")
    private boolean untilWornOut;

    @Option(
            names = "--depth",
            paramLabel = "N",
            description =
                    "Ignore the trace's times, and keep this many requests in flight. Default for a trace without times: 1.")
    private @Nullable Integer depth;

    @Option(
            names = "--ratio",
            paramLabel = "R",
            description = "Pages compress to this share of their size. Default: 1, incompressible.")
    private @Nullable Double ratio;

    @Option(names = "--sample", paramLabel = "FILE", description = "Pages compress as those of this file do.")
    private @Nullable Path sample;

    @Option(
            names = "--shard",
            paramLabel = "K/N",
            description = "Run only part K, from 1, of a sweep split in N. 'dreamdisk report' merges the parts' JSON.")
    private @Nullable String shard;

    @Mixin
    private ResultFlags outputs;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also write an HTML report.")
    private @Nullable Path report;

    @Option(
            names = "--requests",
            paramLabel = "FILE.csv",
            description = "Also write each request's arrival and latency.")
    private @Nullable Path requests;

    private boolean introduced;

    @Override
    public Integer call() throws IOException {
        checkOptions();
        Sweep sweep = Sweep.of(drive.given());
        Shard part = shard == null ? null : Shard.parse(shard);
        List<Input> inputs = new ArrayList<>();
        PageData data = sample != null
                ? PageData.ofSample(sample, inputs::add)
                : ratio != null ? PageData.ofRatio(ratio) : PageData.unknown();
        inputs.addAll(PolicyFiles.of(sweep.combinations()));
        try (Spool spool = new Spool();
                RequestTable table = new RequestTable()) {
            LoadedTrace trace = flags.read(paths, spool);
            inputs.addAll(0, trace.inputs());
            if (requests != null) {
                // Such a table is itself a trace, so it may be in a directory that was read, or on standard input.
                Overwrite.requireNotAmong(
                        requests,
                        inputs.stream()
                                .map(input -> Path.of(input.path().equals("-") ? "/dev/stdin" : input.path()))
                                .toList());
            }
            Replay.Plan plan = new Replay.Plan(
                    spool,
                    AddressSpace.of(spool, trace.devices().size(), pack)
                            .tracedOn(trace.driveBytes())
                            .holding(trace.layout()),
                    data,
                    initialState(trace),
                    loops(),
                    depth != null ? depth : trace.units().hasTimes() ? 0 : 1,
                    outputs.writesSeries() || report != null);
            List<Replay.Result> results;
            try (Progress progress = new Progress("Replaying")) {
                results = sweep.run(plan, sweep.numbers(part), requests == null ? null : table, share -> {
                    introduce(trace, plan);
                    progress.show(share);
                });
            }
            Provenance origin = new Provenance(
                    "replay",
                    GivenOptions.of(spec, sweep),
                    paths.stream().map(Path::toString).toList(),
                    inputs);
            print(new ReplayOutput(trace, plan, pack, origin, sweep, part, results));
            if (requests != null) {
                table.write(requests, sweep, spool, trace.devices());
            }
        }
        return 0;
    }

    private long loops() {
        if (loops != null) {
            return loops;
        }
        return untilWornOut ? Replay.UNTIL_WORN_OUT : untilSettled ? Replay.UNTIL_SETTLED : 1;
    }

    private InitialState initialState(LoadedTrace trace) {
        if (precondition) {
            return InitialState.PRECONDITIONED;
        }
        if (untilSettled) {
            return InitialState.FULL;
        }
        return trace.startsBlank() ? InitialState.EMPTY : InitialState.READ_DATA;
    }

    private void print(ReplayOutput output) throws IOException {
        PrintWriter out = spec.commandLine().getOut();
        List<RunResult> runs = output.runs();
        if (!outputs.printsData()) {
            out.print(output.text(runs));
        }
        outputs.write(runs, out);
        output.notes().forEach(note -> spec.commandLine().getErr().println(Human.wrap("note: ", note)));
        if (report != null && !runs.isEmpty()) {
            String html = output.html(runs);
            OutputFile.write(report, page -> page.write(html));
        }
    }

    /** Prints the summary once, as soon as the drives have been accepted and long before the results. */
    private synchronized void introduce(LoadedTrace trace, Replay.Plan plan) {
        if (!introduced) {
            introduced = true;
            PrintWriter to = outputs.printsData()
                    ? spec.commandLine().getErr()
                    : spec.commandLine().getOut();
            to.print(new TraceSummary(trace, plan.spool().totals()).text(plan.depth())
                    + (outputs.printsData() ? "" : "\n"));
            to.flush();
        }
    }

    private void checkOptions() throws IOException {
        if (ratio != null && sample != null) {
            throw new IllegalArgumentException("--ratio and --sample exclude each other; give one");
        }
        if ((loops != null && (untilWornOut || untilSettled)) || (untilWornOut && untilSettled)) {
            throw new IllegalArgumentException(
                    "--loops, --until-settled and --until-worn-out exclude each other; give one");
        }
        if (loops != null && (loops < 1 || loops > 1_000_000_000_000L)) {
            throw new IllegalArgumentException("--loops cannot be " + loops + "; it takes 1 to 1,000,000,000,000");
        }
        if (depth != null && (depth < 1 || depth > RequestsInFlight.MAX_DEPTH)) {
            throw new IllegalArgumentException(
                    "--depth cannot be " + depth + "; it takes 1 to " + RequestsInFlight.MAX_DEPTH);
        }
        outputs.check(
                report,
                requests,
                Stream.concat(paths.stream(), Stream.ofNullable(sample)).toList());
    }
}

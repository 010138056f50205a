package dev.dreamdisk.tools.cli;

import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.tools.control.Control;
import dev.dreamdisk.tools.report.DriveReport;
import dev.dreamdisk.tools.report.SweepReport;
import dev.dreamdisk.tools.results.MergedShards;
import dev.dreamdisk.tools.results.RunResult;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.OutputFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "report",
        description =
                "Write a drive's wear and forecast, or the merged results of replays, as one HTML file that works offline.")
final class ReportCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "IMAGE|RESULT.json",
            arity = "1..*",
            description =
                    "A drive's image file; or what 'replay --json' printed, for a sweep or for each of its parts. - is standard input.")
    private List<Path> paths;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE.html",
            description = "Where to write it. It replaces only an earlier report.")
    private @Nullable Path output;

    @Mixin
    private ForecastOptions options;

    @Mixin
    private ResultFlags outputs;

    @Option(names = "--partial", description = "Merge what there is even if parts are missing, doubled or unreadable.")
    private boolean partial;

    @Override
    public Integer call() throws IOException {
        boolean wantsData = outputs.printsData() || outputs.writesSeries();
        if (output == null && !wantsData) {
            throw new IllegalArgumentException(
                    "there is nothing to write; give -o FILE.html, or for results --json, --csv or --series");
        }
        outputs.check(output, null, paths);
        if (paths.size() > 1 || wantsData || partial || !Files.isRegularFile(paths.get(0))) {
            return reportResults();
        }
        try (Control control = Control.open(paths.get(0), false)) {
            DriveStatus status = control.status();
            writePage(
                    Objects.requireNonNull(output),
                    new DriveReport(paths.get(0).toString(), status, false, options.of(status)).html());
        } catch (ImageException refused) {
            if (refused.kind() != ImageException.Problem.NOT_AN_IMAGE) {
                throw refused;
            }
            return reportResults();
        }
        return ExitCode.OK;
    }

    private int reportResults() throws IOException {
        if (Stream.of("--years", "--per-day").anyMatch(spec.commandLine().getParseResult()::hasMatchedOption)) {
            throw new IllegalArgumentException(
                    "--years and --per-day are for the forecast of one image; leave them out");
        }
        MergedShards merged = MergedShards.merge(paths);
        PrintWriter err = spec.commandLine().getErr();
        List<RunResult> runs = merged.runs();
        boolean sampled = runs.stream().anyMatch(run -> run.series() != null);
        List<String> problems = new ArrayList<>(merged.problems());
        if (outputs.writesSeries() || (sampled && output != null)) {
            problems.addAll(merged.unsampled());
        }
        boolean usable = !runs.isEmpty() && (sampled || !outputs.writesSeries());
        // A page can do without some series, but their own file would pass for whole.
        boolean flawed = !(outputs.writesSeries() ? problems : merged.problems()).isEmpty();
        boolean refused = !usable || (flawed && !partial);
        problems.forEach(
                problem -> err.println(ErrorLine.format(Human.printable((refused ? "" : "warning: ") + problem))));
        if (refused) {
            if (usable) {
                err.println(
                        ErrorLine.format("nothing was written; put that right, or add --partial to merge the rest"));
            }
            return ExitCode.SOFTWARE;
        }
        outputs.write(runs, spec.commandLine().getOut());
        if (output != null) {
            writePage(output, SweepReport.html(runs, problems));
        }
        return ExitCode.OK;
    }

    private void writePage(Path file, String html) throws IOException {
        OutputFile.write(file, out -> out.write(html));
        (outputs.printsData() ? spec.commandLine().getErr() : spec.commandLine().getOut())
                .println("Wrote " + Human.printable(file.toString()));
    }
}

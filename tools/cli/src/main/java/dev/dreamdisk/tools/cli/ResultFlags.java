package dev.dreamdisk.tools.cli;

import dev.dreamdisk.tools.replay.RequestTable;
import dev.dreamdisk.tools.report.Html;
import dev.dreamdisk.tools.results.ResultData;
import dev.dreamdisk.tools.results.RunResult;
import dev.dreamdisk.tools.text.Overwrite;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that put the results of replays out as data. */
final class ResultFlags {
    @Option(names = "--json", description = "Print one JSON object, or for a sweep an array.")
    private boolean json;

    @Option(names = "--csv", description = "Print one row for each run.")
    private boolean csv;

    @Option(
            names = "--series",
            paramLabel = "FILE.csv",
            description = "Also write each run's write amplification, free blocks, wear and latency over time.")
    private @Nullable Path series;

    /** Whether standard output is for a program. */
    boolean printsData() {
        return json || csv;
    }

    boolean writesSeries() {
        return series != null;
    }

    /**
     * Before any work is done, refuses outputs that clash with each other, the HTML page or the table of requests, or
     * would overwrite an input or another kind of file.
     */
    void check(@Nullable Path page, @Nullable Path requests, List<Path> inputs) throws IOException {
        if (json && csv) {
            throw new IllegalArgumentException("--json and --csv exclude each other; give one");
        }
        requireApart("the page and the series", page, series);
        requireApart("the page and the requests", page, requests);
        requireApart("the series and the requests", series, requests);
        if (requests != null) {
            Overwrite.requireNotAmong(requests, inputs);
            RequestTable.requireReplaceable(requests);
        }
        if (page != null) {
            Html.requireReplaceable(page);
            Overwrite.requireNotAmong(page, inputs);
        }
        if (series != null) {
            ResultData.requireReplaceableBySeries(series);
            Overwrite.requireNotAmong(series, inputs);
        }
    }

    void write(List<RunResult> runs, PrintWriter out) throws IOException {
        if (json) {
            ResultData.printJson(runs, out);
        } else if (csv) {
            ResultData.printCsv(runs, out);
        }
        // A PrintWriter hides a full disk, and a batch job would then pass for finished.
        if (out.checkError() && printsData()) {
            throw new IOException("cannot write the results to standard output; check that its disk has room");
        }
        if (series != null) {
            ResultData.writeSeries(runs, series);
        }
    }

    private static void requireApart(String both, @Nullable Path one, @Nullable Path other) {
        if (one != null
                && other != null
                && one.toAbsolutePath()
                        .normalize()
                        .equals(other.toAbsolutePath().normalize())) {
            throw new IllegalArgumentException(both + " are both to be " + one + "; give two names");
        }
    }
}

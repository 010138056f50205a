package dev.dreamdisk.tools.results;

import dev.dreamdisk.tools.text.CsvWriter;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.JsonOutput;
import dev.dreamdisk.tools.text.OutputFile;
import dev.dreamdisk.tools.text.Overwrite;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs of one sweep, as JSON and CSV. */
public final class ResultData {
    private static final String SERIES_BEGINNING = "run,sample,";

    /** The swept settings stand between these columns. */
    private static final Pattern SERIES_HEADER =
            Pattern.compile(SERIES_BEGINNING + "[\\w,]*seconds,requests,host_bytes_written,write_amplification,");

    /** What is no figure of a run, or varies in length. */
    private static final Pattern NO_COLUMN = Pattern.compile(
            "schema|(settings|run|notes|series|latency_cdf|trace\\.devices)(\\..*)?|.*channel_use.*|.*_bounds_.*",
            Pattern.DOTALL);

    private ResultData() {}

    /** An array for a sweep or a part, and otherwise the one object. */
    public static void printJson(List<RunResult> runs, PrintWriter out) throws IOException {
        boolean alone =
                runs.size() == 1 && runs.get(0).keys().isEmpty() && runs.get(0).shard() == null;
        JsonOutput.print(
                alone ? runs.get(0).json() : runs.stream().map(RunResult::json).toList(), out, true);
    }

    /** The columns are the swept settings, and then the numbers of the JSON. */
    public static void printCsv(List<RunResult> runs, Appendable out) throws IOException {
        if (runs.isEmpty()) {
            return;
        }
        List<String> columns = runs.stream()
                .flatMap(run -> figures(run).keySet().stream())
                .distinct()
                .toList();
        CsvWriter csv = new CsvWriter(out);
        csv.row(Stream.concat(runs.get(0).keys().stream(), columns.stream()).toList());
        for (RunResult run : runs) {
            csv.row(Stream.concat(run.values().stream(), columns.stream().map(figures(run)::get))
                    .toList());
        }
    }

    /** Refuses to let a series take the place of anything but another. */
    public static void requireReplaceableBySeries(Path file) throws IOException {
        Overwrite.requireLike(file, SERIES_HEADER, "a series");
    }

    /** One row for each sample of each run. */
    public static void writeSeries(List<RunResult> runs, Path file) throws IOException {
        OutputFile.write(file, out -> {
            CsvWriter csv = new CsvWriter(out.append(SERIES_BEGINNING));
            csv.row(Stream.concat(
                            runs.stream().limit(1).flatMap(run -> run.keys().stream()),
                            Stream.of(Series.Column.values()).map(Human::word))
                    .toList());
            for (RunResult run : runs) {
                Series series = run.series();
                for (int sample = 0; series != null && sample < series.size(); sample++) {
                    List<Object> row = new ArrayList<>(List.of(run.number(), sample + 1));
                    row.addAll(run.values());
                    for (Series.Column column : Series.Column.values()) {
                        row.add(series.get(column).get(sample));
                    }
                    csv.row(row);
                }
            }
        });
    }

    private static Map<String, @Nullable Object> figures(RunResult run) {
        Map<String, @Nullable Object> json = new LinkedHashMap<>(run.json());
        json.keySet().removeIf(NO_COLUMN.asMatchPredicate());
        Map<String, @Nullable Object> flat = JsonOutput.flatten(json);
        flat.keySet().removeIf(NO_COLUMN.asMatchPredicate());
        // Its parts have the columns, where a run knows one.
        flat.remove("filesystem");
        return flat;
    }
}

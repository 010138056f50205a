package dev.dreamdisk.tools.replay;

import dev.dreamdisk.hfsl.settings.DriveKind;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.tools.forecast.Estimate;
import dev.dreamdisk.tools.forecast.Forecaster;
import dev.dreamdisk.tools.inspect.WearJson;
import dev.dreamdisk.tools.inspect.WearText;
import dev.dreamdisk.tools.report.DriveReport;
import dev.dreamdisk.tools.report.SweepReport;
import dev.dreamdisk.tools.text.CsvWriter;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.Json;
import dev.dreamdisk.tools.text.Terminal;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The results of a replay, in each form that it prints. */
public record ReplayOutput(
        LoadedTrace trace, Replay.Plan plan, Sweep sweep, List<Replay.Result> results, List<String> notes) {
    /** What follows the {@link TraceSummary}. */
    public String text() {
        if (isSweep()) {
            return sweep.table(results)
                    + (plan.depth() > 0 || sweep.variesTiming() ? "\n" + sweep.timingTable(results) : "") + "\n"
                    + kinds().stream().map(kind -> Human.wrap("", kind) + "\n").collect(Collectors.joining());
        }
        Replay.Result only = results.get(0);
        return new WearText(
                        "after " + Human.number((double) only.loops()) + (only.loops() == 1 ? " loop" : " loops"),
                        only.status(),
                        plan.precondition(),
                        Terminal.ofStandardOutput())
                .screen();
    }

    public Object json() {
        List<Json> runs =
                results.stream().map(result -> json(result).put("notes", notes)).toList();
        return isSweep() ? runs : runs.get(0);
    }

    /** The columns are the swept settings, and then the numbers of the JSON. */
    public void writeCsv(Appendable out) throws IOException {
        List<Map<String, @Nullable Object>> runs =
                results.stream().map(result -> json(result).flatten()).toList();
        List<String> columns = runs.stream()
                .flatMap(run -> run.keySet().stream())
                .distinct()
                .filter(key -> !key.matches("schema|settings|trace.devices.*|.*channel_use.*|.*_bounds_.*"))
                .toList();
        CsvWriter csv = new CsvWriter(out);
        csv.row(Stream.concat(sweep.keys().stream(), columns.stream()).toList());
        for (int run = 0; run < runs.size(); run++) {
            csv.row(Stream.concat(
                            sweep.keys().stream().map(sweep.combinations().get(run)::get),
                            columns.stream().map(runs.get(run)::get))
                    .toList());
        }
    }

    public String html() {
        if (!isSweep()) {
            DriveStatus status = results.get(0).status();
            return new DriveReport(trace.name(), status, true, Forecaster.forecast(status, 5, 0)).html();
        }
        Map<String, DriveStatus> runs = new LinkedHashMap<>();
        IntStream.range(0, results.size())
                .forEach(run -> runs.put(sweep.label(run), results.get(run).status()));
        return SweepReport.html(
                trace.name(),
                runs,
                sweep.table(results),
                Stream.concat(kinds().stream(), notes.stream()).toList());
    }

    private List<String> kinds() {
        return results.stream()
                .map(result -> "The drive is " + DriveKind.of(result.status().settings()) + ".")
                .distinct()
                .toList();
    }

    private boolean isSweep() {
        return !sweep.keys().isEmpty();
    }

    private Json json(Replay.Result result) {
        Json json = WearJson.of(result.status(), plan.precondition())
                .put("lifetime_bytes", result.lifetimeBytes())
                .put("lifetime_settled", Estimate.doubt(result.status()).isEmpty());
        json.child("timing").put("overloaded", result.overloaded());
        new TraceSummary(trace, plan.spool().totals()).putInto(json.child("trace"));
        json.child("trace").put("loops", result.loops());
        return json;
    }
}

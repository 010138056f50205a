package dev.dreamdisk.tools.summary;

import dev.dreamdisk.hfsl.settings.DriveKind;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.model.wear.WearModel;
import dev.dreamdisk.tools.measure.LifeAnalysis;
import dev.dreamdisk.tools.measure.SteadyState;
import dev.dreamdisk.tools.measure.WriteAttribution;
import dev.dreamdisk.tools.results.LatencyCdf;
import dev.dreamdisk.tools.scratch.RecordedRun;
import dev.dreamdisk.tools.scratch.Recording;
import dev.dreamdisk.tools.text.Json;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceUnits;
import dev.dreamdisk.tools.trace.load.LoadedTrace;
import dev.dreamdisk.tools.view.WearJson;
import java.util.List;
import java.util.Map;

/** The object of {@code measure --json}; docs/reference/json.md describes each key. */
public final class MeasureJson {
    private MeasureJson() {}

    public static Json of(LifeAnalysis analysis, MeasureSummary summary) {
        SteadyState steady = analysis.steady();
        RecordedRun run = analysis.duty().run();
        Recording recording = run.recording();
        double years = analysis.seconds() / WearModel.SECONDS_PER_YEAR;
        Json json = WearJson.of(steady.status(), true)
                .put("drive_kind", DriveKind.of(analysis.drive()))
                .put("lifetime_bytes", steady.lifetimeBytes())
                .put("lifetime_settled", steady.settled())
                .put("latency_cdf", LatencyCdf.json(steady.figures().counters()));
        json.child("timing").put("overloaded", steady.overloaded());
        LoadedTrace trace = new LoadedTrace(
                summary.command(),
                TraceFormat.RECORD,
                new TraceUnits(1, 1, 1),
                Map.of(),
                1,
                List.of("0"),
                0,
                false,
                List.of(),
                List.of());
        new TraceSummary(trace, recording.totals()).putInto(json.child("trace"));
        json.child("trace").put("seconds", run.seconds()).put("loops", steady.loops());
        json.child("life")
                .put("years", years)
                .put("years_low", analysis.low() * years)
                .put("years_high", analysis.high() * years)
                .put("runs", analysis.runs())
                .put("terabytes_written", steady.lifetimeBytes() / 1e12)
                .put("bytes_per_day", analysis.duty().bytesPerDay())
                .put("limit", steady.limit());
        json.child("per_run")
                .put("filesystem_bytes", recording.bytesWritten())
                .put("nand_bytes", Math.round(analysis.perRun(steady.figures().count(Counter.BYTES_PROGRAMMED))))
                .put("flushes", recording.totals().count(TraceOperation.FLUSH));
        return json.put(
                        "files",
                        WriteAttribution.of(run).stream()
                                .map(row -> new Json()
                                        .put("path", row.path())
                                        .put("kind", row.kind())
                                        .put("bytes", row.bytes())
                                        .put("share", row.share()))
                                .toList())
                .put(
                        "what_if",
                        analysis.whatIfs().stream()
                                .map(whatIf -> new Json()
                                        .put("name", whatIf.change())
                                        .put("change", MeasureSummary.describe(whatIf))
                                        .put("years", whatIf.factor() * years)
                                        .put("factor", whatIf.factor())
                                        .put("settled", whatIf.settled()))
                                .toList())
                .put("interrupted", run.end().interrupted())
                .put("notes", summary.notes());
    }
}

package dev.dreamdisk.tools.summary;

import dev.dreamdisk.hfsl.settings.DriveKind;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.model.wear.WearModel;
import dev.dreamdisk.tools.inspect.WearJson;
import dev.dreamdisk.tools.measure.Blame;
import dev.dreamdisk.tools.measure.Outcome;
import dev.dreamdisk.tools.measure.Study;
import dev.dreamdisk.tools.results.LatencyCdf;
import dev.dreamdisk.tools.scratch.Recording;
import dev.dreamdisk.tools.scratch.Run;
import dev.dreamdisk.tools.text.Json;
import dev.dreamdisk.tools.trace.Operation;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceUnits;
import dev.dreamdisk.tools.trace.load.LoadedTrace;
import java.util.List;
import java.util.Map;

/** The object of {@code measure --json}; docs/reference/json.md describes each key. */
public final class MeasureJson {
    private MeasureJson() {}

    public static Json of(Study study, MeasureSummary answer) {
        Outcome outcome = study.outcome();
        Run run = study.duty().run();
        Recording recording = run.recording();
        double years = study.seconds() / WearModel.SECONDS_PER_YEAR;
        Json json = WearJson.of(outcome.status(), true)
                .put("drive_kind", DriveKind.of(study.drive()))
                .put("lifetime_bytes", outcome.lifetimeBytes())
                .put("lifetime_settled", outcome.settled())
                .put("latency_cdf", LatencyCdf.json(outcome.figures().tally()));
        json.child("timing").put("overloaded", outcome.overloaded());
        LoadedTrace trace = new LoadedTrace(
                answer.command(),
                TraceFormat.RECORD,
                new TraceUnits(1, 1, 1),
                Map.of(),
                1,
                List.of("0"),
                0,
                List.of(),
                List.of());
        new TraceSummary(trace, recording.totals()).putInto(json.child("trace"));
        json.child("trace").put("seconds", run.seconds()).put("loops", outcome.loops());
        json.child("life")
                .put("years", years)
                .put("years_low", study.low() * years)
                .put("years_high", study.high() * years)
                .put("runs", study.runs())
                .put("terabytes_written", outcome.lifetimeBytes() / 1e12)
                .put("bytes_per_day", study.duty().bytesPerDay())
                .put("limit", outcome.limit());
        json.child("per_run")
                .put("filesystem_bytes", recording.bytesWritten())
                .put("nand_bytes", Math.round(study.perRun(outcome.figures().count(Counter.BYTES_PROGRAMMED))))
                .put("flushes", recording.totals().count(Operation.FLUSH));
        return json.put(
                        "files",
                        Blame.of(run).stream()
                                .map(row -> new Json()
                                        .put("path", row.path())
                                        .put("kind", row.kind())
                                        .put("bytes", row.bytes())
                                        .put("share", row.share()))
                                .toList())
                .put(
                        "what_if",
                        study.whatIfs().stream()
                                .map(whatIf -> new Json()
                                        .put("name", whatIf.key())
                                        .put("change", whatIf.change())
                                        .put("years", whatIf.factor() * years)
                                        .put("factor", whatIf.factor())
                                        .put("settled", whatIf.settled()))
                                .toList())
                .put("interrupted", run.end().interrupted())
                .put("notes", answer.notes());
    }
}

package dev.dreamdisk.tools.summary;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.model.wear.Limit;
import dev.dreamdisk.model.wear.WearModel;
import dev.dreamdisk.tools.measure.Blame;
import dev.dreamdisk.tools.measure.LifeAnalysis;
import dev.dreamdisk.tools.measure.SteadyState;
import dev.dreamdisk.tools.measure.WriteAttribution;
import dev.dreamdisk.tools.origin.Provenance;
import dev.dreamdisk.tools.results.LatencyCdf;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceUnits;
import dev.dreamdisk.tools.trace.load.LoadedTrace;
import dev.dreamdisk.tools.view.DriveKind;
import dev.dreamdisk.tools.view.WearJson;
import dev.dreamdisk.tools.watch.RecordedRun;
import dev.dreamdisk.tools.watch.Recording;
import java.util.List;
import java.util.Map;

/** The object of {@code measure --json}; docs/reference/json.md describes each key. */
public record MeasureJson(
        @JsonUnwrapped WearJson drive,
        double lifetimeBytes,
        double lifetimeBytesLow,
        double lifetimeBytesHigh,
        boolean lifetimeSettled,
        LatencyCdf.ByKind latencyCdf,
        TraceSummary.TraceKeys trace,
        LifeKeys life,
        PerRunKeys perRun,
        List<WriteAttribution> files,
        List<Blame.ProcessShare> processes,
        List<WhatIfKeys> whatIf,
        boolean interrupted,
        List<String> notes,
        Provenance.RunKeys run) {
    record LifeKeys(
            double years,
            double yearsLow,
            double yearsHigh,
            double runs,
            double terabytesWritten,
            double bytesPerDay,
            Limit limit) {}

    record PerRunKeys(long filesystemBytes, long nandBytes, long flushes) {}

    record WhatIfKeys(String name, String change, double years, double factor, boolean settled) {}

    public static MeasureJson of(LifeAnalysis analysis, MeasureSummary summary, Provenance origin) {
        SteadyState steady = analysis.steady();
        RecordedRun run = analysis.duty().run();
        Recording recording = run.recording();
        double years = analysis.seconds() / WearModel.SECONDS_PER_YEAR;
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
                List.of(),
                List.of());
        return new MeasureJson(
                WearJson.of(steady.status(), true, DriveKind.of(analysis.drive()), steady.overloaded()),
                steady.lifetimeBytes(),
                analysis.low() * steady.lifetimeBytes(),
                analysis.high() * steady.lifetimeBytes(),
                true,
                LatencyCdf.ByKind.of(steady.figures().counters()),
                new TraceSummary(trace, recording.totals())
                        .json(run.seconds(), Math.max(1, Math.round(analysis.loops()))),
                new LifeKeys(
                        years,
                        analysis.lowSeconds() / WearModel.SECONDS_PER_YEAR,
                        analysis.highSeconds() / WearModel.SECONDS_PER_YEAR,
                        analysis.runs(),
                        steady.lifetimeBytes() / 1e12,
                        analysis.bytesPerDay(),
                        steady.limit()),
                new PerRunKeys(
                        recording.bytesWritten(),
                        Math.round(analysis.perRun(steady.figures().count(Counter.BYTES_PROGRAMMED))),
                        recording.totals().count(TraceOperation.FLUSH)),
                summary.blame().files(),
                summary.blame().processes(),
                analysis.whatIfs().stream()
                        .map(whatIf -> new WhatIfKeys(
                                Human.word(whatIf.remedy()),
                                MeasureSummary.describe(whatIf),
                                whatIf.factor() * years,
                                whatIf.factor(),
                                true))
                        .toList(),
                run.end().interrupted(),
                summary.notes(),
                origin.json());
    }
}

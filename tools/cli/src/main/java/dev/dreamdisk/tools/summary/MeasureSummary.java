package dev.dreamdisk.tools.summary;

import dev.dreamdisk.hfsl.drive.SettingWarnings;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.model.wear.Limit;
import dev.dreamdisk.tools.figures.DerivedStats;
import dev.dreamdisk.tools.forecast.Estimate;
import dev.dreamdisk.tools.measure.Blame;
import dev.dreamdisk.tools.measure.Doubt;
import dev.dreamdisk.tools.measure.LifeAnalysis;
import dev.dreamdisk.tools.measure.Remedy;
import dev.dreamdisk.tools.measure.SteadyState;
import dev.dreamdisk.tools.report.MeasureReport;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.TextTable;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.view.DriveKind;
import dev.dreamdisk.tools.view.EndOfLifeText;
import dev.dreamdisk.tools.view.MakerSpreadText;
import dev.dreamdisk.tools.watch.RecordedRun;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A life analysis in words, for the screen and the report. Immutable. */
public final class MeasureSummary {
    /** An assumption that changes the life by less is not mentioned. */
    private static final double NOTABLE = 0.1;

    /** A run counts as too short if its closing sync wrote at least this share of its bytes. */
    private static final double TOO_SHORT = 0.2;

    private final String command;
    private final LifeAnalysis analysis;
    private final RecordedRun run;
    private final SteadyState steady;
    private final Blame blame;

    public MeasureSummary(String command, LifeAnalysis analysis) {
        this.command = command;
        this.analysis = analysis;
        run = analysis.duty().run();
        steady = analysis.steady();
        blame = new Blame(run, analysis.perRun(steady.figures().count(Counter.PADDING_BYTES)));
    }

    String command() {
        return command;
    }

    private String headline() {
        return (analysis.duty().closingShare() >= TOO_SHORT ? "At least " : "")
                + Human.duration(analysis.seconds()) + " ("
                + Human.duration(analysis.lowSeconds()) + " to "
                + Human.duration(analysis.highSeconds()) + ")";
    }

    private String duty() {
        return pace() + ": " + Human.bytes(analysis.bytesPerDay()) + " a day, "
                + Human.count(steady.lifetimeBytes() / 1e12) + " TB in all";
    }

    private String pace() {
        double runsPerDay = analysis.duty().runsPerDay();
        if (steady.overloaded()) {
            return "at the most that the drive can take, " + Human.count(100 * steady.keptPace()) + "% of the "
                    + (runsPerDay > 0 ? "runs asked for" : "rate seen");
        }
        return runsPerDay > 0
                ? "at " + Human.number(runsPerDay) + (runsPerDay == 1 ? " run" : " runs") + " a day"
                : "at the rate seen, day and night";
    }

    /** The lines under the headline, by label. */
    private Map<String, String> lines() {
        Map<String, String> lines = new LinkedHashMap<>();
        lines.put("Range", range());
        lines.put(
                "Drive",
                Human.bytes((double) analysis.drive().bytes(Setting.SIZE)) + ", " + DriveKind.of(analysis.drive())
                        + "; "
                        + run.filesystem() + ", "
                        + Human.format("%.0f%%", 100 * analysis.duty().used()) + " full, "
                        + (run.discards() ? "with" : "no") + " TRIM. "
                        + EndOfLifeText.of(steady.status(), steady.limit())
                        + (steady.limit() == Limit.SLC_CACHE ? " (assumed)" : ""));
        DerivedStats figures = steady.figures();
        long flushes = run.recording().totals().count(TraceOperation.FLUSH);
        lines.put(
                "One run",
                Human.bytes((double) run.recording().bytesWritten()) + " and " + Human.number((double) flushes)
                        + (flushes == 1 ? " flush" : " flushes") + " reached the drive in "
                        + Human.duration(run.seconds()));
        lines.put(
                "Programmed",
                Human.bytes(analysis.perRun(figures.count(Counter.BYTES_PROGRAMMED)))
                        + Human.format(", %.2f times that", figures.totalAmplification())
                        + causes(figures));
        if (!TopWriters.programs(blame).isEmpty()) {
            lines.put("Processes", TopWriters.programs(blame));
        }
        return lines;
    }

    Blame blame() {
        return blame;
    }

    private TextTable whatIfs() {
        TextTable table = new TextTable(1).row("What would help most", "life", "times");
        analysis.whatIfs()
                .forEach(whatIf -> table.row(
                        describe(whatIf),
                        Human.duration(whatIf.factor() * analysis.seconds()),
                        Human.format("%.2f", whatIf.factor())));
        return table;
    }

    public List<String> notes() {
        List<String> notes = new ArrayList<>();
        if (run.end().interrupted()) {
            notes.add("The command was ended early; a run here is what it had done by then.");
        }
        if (analysis.duty().closingShare() >= TOO_SHORT) {
            notes.add(Human.format(
                    "The run is too short for a program that goes on: %.0f%% of its bytes are the journal and metadata of the sync that ended it. Let it run for some minutes.",
                    100 * analysis.duty().closingShare()));
        }
        if (analysis.duty().periodSeconds() < run.seconds()) {
            notes.add("So many runs do not fit in a day at the speed seen, so each was taken to run faster.");
        }
        SettingWarnings.ofModel(analysis.drive()).forEach(warning -> notes.add("With its settings, " + warning + "."));
        return notes;
    }

    public String text() {
        StringBuilder text = new StringBuilder(line("Life", headline()) + line("", duty()));
        lines().forEach((label, line) -> text.append(line(label, line)));
        return text + "\n" + TopWriters.table(blame) + (analysis.whatIfs().isEmpty() ? "" : "\n" + whatIfs());
    }

    public String html() {
        List<String> lines = Stream.concat(
                        lines().entrySet().stream().map(line -> line.getKey() + ": " + line.getValue()),
                        notes().stream())
                .toList();
        return new MeasureReport(
                        command, headline(), duty(), lines, TopWriters.table(blame), whatIfs(), analysis.drive())
                .html();
    }

    private String range() {
        String text = Human.format("%.0f%% for the estimator", 100 * Estimate.TOLERANCE);
        text += analysis.doubts().entrySet().stream()
                .filter(doubt -> Math.abs(doubt.getValue() - 1) >= NOTABLE)
                .map(doubt -> "; " + Human.duration(doubt.getValue() * analysis.seconds()) + describe(doubt.getKey()))
                .collect(Collectors.joining());
        if (1 - steady.keptPace() >= NOTABLE) {
            text += "; " + Human.duration(steady.keptPace() * analysis.seconds()) + " if the drive does keep up";
        }
        if (analysis.ifNotSynced() - 1 >= NOTABLE) {
            text += "; up to " + Human.duration(analysis.ifNotSynced() * analysis.seconds())
                    + " without the sync that ended the run";
        }
        return text + MakerSpreadText.after(". ", analysis.drive());
    }

    private static String line(String label, String text) {
        return Human.wrap(Human.format("%-11s", label), text) + "\n";
    }

    private static String causes(DerivedStats figures) {
        Map<String, String> meanings = Map.of(
                "host data",
                "data",
                "GC",
                "garbage collection",
                "padding",
                "padding of flushed pages",
                "folding",
                "moving data out of SLC",
                "merging",
                "closing allocation units",
                "map",
                "the drive's map");
        String shares = figures.programmedBytes().entrySet().stream()
                .filter(cause -> figures.programmedShare(cause.getValue()) >= 0.005)
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .map(cause -> meanings.get(cause.getKey())
                        + Human.format(" %.0f%%", 100 * figures.programmedShare(cause.getValue())))
                .collect(Collectors.joining(", "));
        double absorbed = 1 - (double) figures.counters().hostDataBytes() / figures.count(Counter.HOST_BYTES_WRITTEN);
        return (shares.isEmpty() ? "" : ": " + shares)
                + (absorbed < 0.05
                        ? ""
                        : Human.format(
                                "; %.0f%% of the data was overwritten in a cache, or compressed away", 100 * absorbed));
    }

    private static String describe(Doubt doubt) {
        return switch (doubt) {
            case ALL_IN_PLACE -> " if each run rewrites the very addresses of the last";
            case ALL_APPENDED -> " if each run's files all go to new addresses";
            case NO_TRIM -> " if TRIM misses what is freed";
            case FREE_FLUSHES -> " if the controller absorbs flushes";
            case NO_SLC_AREA -> " if it has no SLC area to take flushes";
        };
    }

    /** The change, and the options that make it. */
    static String describe(LifeAnalysis.WhatIf whatIf) {
        String size = "--size " + whatIf.drive().text(Setting.SIZE);
        return switch (whatIf.remedy()) {
            case FEWER_SYNCS -> "Sync once where it syncs " + Remedy.SYNC_DIVISOR + " times";
            case COMMIT_INTERVAL -> "Commit less often (--mount-options commit=" + Remedy.COMMIT_SECONDS + ")";
            case LARGER_PART -> "A part twice as large (" + size + ")";
            case PSLC ->
                "pSLC on a part 3 times as large (--profile "
                        + whatIf.drive().profile().key() + ")";
            case PAGE_MAP ->
                "A card with a page map (--profile " + whatIf.drive().profile().key() + ")";
            case TRIM -> "TRIM (fstrim, or --mount-options discard)";
        };
    }
}

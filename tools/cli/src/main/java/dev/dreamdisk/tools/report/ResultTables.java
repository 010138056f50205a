package dev.dreamdisk.tools.report;

import dev.dreamdisk.tools.results.LatencyCdf;
import dev.dreamdisk.tools.results.RunResult;
import dev.dreamdisk.tools.results.Scores;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.TextTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Runs of one sweep side by side, for people. There must be at least one. */
public record ResultTables(List<RunResult> runs) {
    private static final int MAX_LISTED = 3;

    /** The table of wear. Life is the bytes that the host could write, as a multiple of the first run's. */
    public TextTable wear() {
        double firstLife = runs.get(0).scores().lifetimeBytes();
        return table(
                List.of("NAND pages", "updates", "PCM sectors", "WA", "all WA", "damage", "stress", "life"), run -> {
                    Scores scores = run.scores();
                    double life = scores.lifetimeBytes() / firstLife;
                    return List.of(
                            Human.count(scores.pagesWritten()),
                            Human.count(scores.pageUpdates()),
                            Human.count(scores.pcmSectors()),
                            Human.format("%.2f", scores.amplification()),
                            Human.format("%.2f", scores.totalAmplification()),
                            Double.isNaN(scores.meanDamage()) ? "-" : Human.format("%.2f", scores.meanDamage()),
                            Human.count(scores.stress()),
                            Double.isFinite(life) && life > 0
                                    ? Human.format("%.2fx", life) + (scores.extrapolated() ? " (extrapolated)" : "")
                                    : "-");
                });
    }

    /** The table of timing, with the mean latencies alone, to fit a terminal. */
    public TextTable timing() {
        return timing(List.of(), List.of());
    }

    public TextTable timingWithTails() {
        return timing(List.of("p99", "p999"), List.of(0.99, 0.999));
    }

    private TextTable timing(List<String> tailNames, List<Double> tails) {
        List<String> headings = new ArrayList<>(List.of("IOPS"));
        for (String kind : List.of("read", "write")) {
            headings.add("mean " + kind);
            tailNames.forEach(name -> headings.add(name + " " + kind));
        }
        headings.add("dispatches");
        return table(headings, run -> {
            Scores scores = run.scores();
            List<String> cells = new ArrayList<>();
            cells.add((Double.isNaN(scores.iops()) ? "-" : Human.count(scores.iops()))
                    + (scores.overloaded() ? " (overloaded)" : ""));
            cells.addAll(latencies(scores.meanReadMicros(), run.reads(), tails));
            cells.addAll(latencies(scores.meanWriteMicros(), run.writes(), tails));
            cells.add(Human.count(scores.dispatches()));
            return cells;
        });
    }

    private static List<String> latencies(double meanMicros, LatencyCdf cdf, List<Double> tails) {
        return Stream.concat(Stream.of(meanMicros), tails.stream().map(cdf::quantileMicros))
                .map(micros -> cdf.isEmpty() ? "-" : Human.duration(1e-6 * micros))
                .toList();
    }

    /** A sentence for each kind of drive. */
    public List<String> kinds() {
        return runs.stream()
                .map(run -> "The drive is " + run.driveKind() + ".")
                .distinct()
                .toList();
    }

    /** Each note once, and once for those that differ only in their reason. One that is not about all runs says which. */
    public List<String> notes() {
        Map<String, Map<String, List<String>>> byClaim = new LinkedHashMap<>();
        for (RunResult run : runs) {
            run.notes().stream()
                    .distinct()
                    .forEach(note -> byClaim.computeIfAbsent(note.split(", as ", 2)[0], any -> new LinkedHashMap<>())
                            .computeIfAbsent(note, any -> new ArrayList<>())
                            .add(run.label()));
        }
        return byClaim.values().stream().map(this::firstWithItsRuns).toList();
    }

    private String firstWithItsRuns(Map<String, List<String>> labelsByNote) {
        Map.Entry<String, List<String>> first =
                labelsByNote.entrySet().iterator().next();
        List<String> others =
                labelsByNote.values().stream().skip(1).flatMap(List::stream).toList();
        return first.getValue().size() == runs.size()
                ? first.getKey()
                : first.getKey() + " (For " + Human.some(first.getValue(), MAX_LISTED)
                        + (others.isEmpty() ? "" : "; likewise " + Human.some(others, MAX_LISTED)) + ".)";
    }

    private TextTable table(List<String> headings, Function<RunResult, List<String>> cells) {
        List<String> keys = runs.get(0).keys();
        TextTable table = new TextTable(keys.size())
                .row(Stream.concat(keys.stream(), headings.stream()).toList());
        runs.forEach(run -> table.row(
                Stream.concat(run.values().stream(), cells.apply(run).stream()).toList()));
        return table;
    }
}

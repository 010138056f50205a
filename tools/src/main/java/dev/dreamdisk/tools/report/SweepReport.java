package dev.dreamdisk.tools.report;

import dev.dreamdisk.tools.inspect.Figures;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.TextTable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The page that compares the runs of a sweep. */
public final class SweepReport {
    private SweepReport() {}

    /** {@code runs} has each run under the settings that tell it from the others. */
    public static String html(String name, Map<String, Figures> runs, TextTable table, List<String> notes) {
        Map.Entry<String, Figures> best = runs.entrySet().stream()
                .max(Comparator.comparingDouble(run -> run.getValue().lifetimeBytes()))
                .orElseThrow();
        double most = runs.values().stream()
                .mapToDouble(Figures::lifetimeBytes)
                .filter(Double::isFinite)
                .max()
                .orElse(1);
        String bars = runs.entrySet().stream()
                .map(run -> Html.bar(
                        run.getKey(),
                        run.getValue().lifetimeBytes() / most,
                        Double.isFinite(run.getValue().lifetimeBytes())
                                ? Human.bytes(run.getValue().lifetimeBytes())
                                : "no wear"))
                .collect(Collectors.joining());
        return Html.page(
                name,
                "<header class=\"wide good\">" + Html.tag("p", name)
                        + Html.tag("h1", "Of " + runs.size() + " runs, " + best.getKey() + " wears the flash least.")
                        + "</header>\n"
                        + Html.section(
                                "Life",
                                "What the host could write before the drive wears out, without rest, at each run's wear per byte.",
                                bars,
                                true)
                        + Html.section("Runs", "", Html.table(table) + Html.list(notes), true)
                        + Html.section(
                                "Settings of that run",
                                "",
                                Html.settings(best.getValue().status().settings()),
                                true));
    }
}

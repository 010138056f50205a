package dev.dreamdisk.tools.report;

import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.tools.forecast.Estimate;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.TextTable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** The page that compares the runs of a sweep. */
public final class SweepReport {
    private SweepReport() {}

    /** {@code runs} has each run under the settings that tell it from the others. */
    public static String html(String name, Map<String, DriveStatus> runs, TextTable table, List<String> notes) {
        Map<String, Double> lives = new LinkedHashMap<>();
        runs.forEach((label, status) -> lives.put(label, Estimate.lifetimeBytes(status)));
        String best =
                Collections.max(lives.entrySet(), Map.Entry.comparingByValue()).getKey();
        double most = lives.values().stream()
                .filter(Double::isFinite)
                .max(Double::compare)
                .orElse(1.0);
        String bars = lives.entrySet().stream()
                .map(run -> Html.bar(
                        run.getKey(),
                        run.getValue() / most,
                        Double.isFinite(run.getValue()) ? Human.bytes(run.getValue()) : "no wear"))
                .collect(Collectors.joining());
        return Html.page(
                name,
                "<header class=\"wide good\">" + Html.tag("p", name)
                        + Html.tag("h1", "Of " + runs.size() + " runs, " + best + " wears the flash least.")
                        + "</header>\n"
                        + Html.section(
                                "Life",
                                "What the host could write before the drive wears out, if each run went on as it was.",
                                bars,
                                true)
                        + Html.section("Runs", "", Html.table(table) + Html.list(notes), true)
                        + Html.section(
                                "Settings of that run",
                                "",
                                Html.settings(
                                        Objects.requireNonNull(runs.get(best)).settings()),
                                true));
    }
}

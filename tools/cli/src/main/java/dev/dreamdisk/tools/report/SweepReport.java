package dev.dreamdisk.tools.report;

import dev.dreamdisk.tools.results.RunResult;
import dev.dreamdisk.tools.text.Human;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The page that compares the runs of a sweep, or shows the one that a result file holds. */
public final class SweepReport {
    private static final Comparator<RunResult> BY_LIFE =
            Comparator.comparingDouble(run -> run.scores().lifetimeBytes());

    private SweepReport() {}

    /** There must be a run. {@code problems} say why these are not simply the whole sweep. */
    public static String html(List<RunResult> runs, List<String> problems) {
        RunResult best = Collections.max(runs, BY_LIFE);
        ResultTables tables = new ResultTables(runs);
        return Html.page(
                best.traceName(),
                "<header class=\"wide " + (problems.isEmpty() ? "good" : "worn") + "\">"
                        + Html.tag("p", runs.get(0).traceName())
                        + Html.tag("h1", headline(runs, best))
                        + (problems.isEmpty()
                                ? ""
                                : Html.list(problems.stream()
                                        .map(problem -> "Warning: " + problem + ".")
                                        .toList()))
                        + "</header>\n"
                        + Html.section(
                                "Life",
                                "What the host could write before the drive wears out, if each run went on as it was.",
                                lives(runs),
                                true)
                        + Html.section(
                                "Runs",
                                "",
                                Html.table(tables.wear())
                                        + Html.list(Stream.concat(tables.kinds().stream(), tables.notes().stream())
                                                .toList()),
                                true)
                        + Html.section("Speed", "", Html.table(tables.timingWithTails()), true)
                        + new RunPlots(runs).markup()
                        + Html.section(
                                runs.size() == 1 ? "Settings" : "Settings of " + best.label(),
                                "",
                                Html.settings(best.settings()),
                                true));
    }

    private static String headline(List<RunResult> runs, RunResult best) {
        if (runs.size() == 1) {
            return Human.format("Write amplification is %.2f", best.scores().amplification())
                    + (best.keys().isEmpty() ? "." : " with " + best.label() + ".");
        }
        long ties = runs.stream().filter(run -> BY_LIFE.compare(run, best) == 0).count();
        return ties == runs.size()
                ? "All " + runs.size() + " runs wear the flash alike."
                : "Of " + runs.size() + " runs, " + best.label()
                        + (ties == 1 ? " wears" : " and " + (ties - 1) + " more wear") + " the flash least.";
    }

    private static String lives(List<RunResult> runs) {
        double most = runs.stream()
                .mapToDouble(run -> run.scores().lifetimeBytes())
                .filter(life -> life > 0 && Double.isFinite(life))
                .max()
                .orElse(1);
        return runs.stream()
                .map(run -> {
                    double life = run.scores().lifetimeBytes();
                    return Html.bar(
                            run.keys().isEmpty() ? "this run" : run.label(),
                            life / most,
                            Double.isFinite(life) ? Human.bytes(life) : "no wear");
                })
                .collect(Collectors.joining());
    }
}

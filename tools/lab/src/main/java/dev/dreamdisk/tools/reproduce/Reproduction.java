package dev.dreamdisk.tools.reproduce;

import dev.dreamdisk.tools.reproduce.drives.DriveFamily;
import dev.dreamdisk.tools.text.Human;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every experiment, the physical drives, and then one list of the papers' results with their verdicts. */
public final class Reproduction {
    private static final String MARGIN = "  %-12s  ";

    private record Paper(String name, List<Experiment> experiments) {
        Stream<ClaimResult> findings() {
            return experiments.stream().flatMap(experiment -> experiment.findings().stream());
        }
    }

    private Reproduction() {}

    /** {@code trace} is taken as the Fusion paper's Trace 1. The drives take long, so each family is printed once it has run. */
    public static void print(@Nullable Path trace, List<DriveFamily> drives, PrintWriter out) throws IOException {
        // First, so that a trace that cannot be read is refused at once.
        Experiment sweep = FusionResults.experiment(trace);
        List<Paper> papers = List.of(
                new Paper("DREAM (Ye et al.)", List.of(DreamResults.experiment(), DreamLifetime.experiment())),
                new Paper(
                        "Endurance (Mohan et al.)",
                        List.of(EnduranceResults.experiment(), FiveYearResults.experiment())),
                new Paper(
                        "Fusion (Li et al.)",
                        List.of(sweep, MetadataResults.experiment(), SchedulerResults.experiment())));
        Stream.concat(
                        papers.stream().flatMap(paper -> paper.experiments().stream()),
                        ChipResults.experiments().stream())
                .forEach(experiment -> out.print(experiment.text()));
        for (DriveFamily family : drives) {
            out.flush();
            family.compare().forEach(comparison -> out.print(comparison.text()));
        }
        out.println(list(papers));
    }

    private static String list(List<Paper> papers) {
        StringBuilder text = new StringBuilder("Every headline result of the three papers\n");
        for (Paper paper : papers) {
            text.append('\n').append(paper.name()).append('\n');
            paper.findings()
                    .forEach(finding -> text.append(Human.wrap(
                                    Human.format(MARGIN, finding.verdict().words()), finding.claim()))
                            .append('\n')
                            .append(Human.wrap(Human.format(MARGIN, "") + "  ", finding.evidence()))
                            .append('\n'));
        }
        List<ClaimStatus> verdicts = papers.stream()
                .flatMap(Paper::findings)
                .map(ClaimResult::verdict)
                .toList();
        return text
                + Stream.of(ClaimStatus.values())
                        .map(verdict -> Collections.frequency(verdicts, verdict) + " " + verdict.words())
                        .collect(Collectors.joining(", ", "\n" + verdicts.size() + " results: ", "."));
    }
}

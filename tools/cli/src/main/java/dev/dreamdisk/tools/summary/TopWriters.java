package dev.dreamdisk.tools.summary;

import dev.dreamdisk.tools.measure.WriteAttribution;
import dev.dreamdisk.tools.text.Human;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Cuts the list of who wrote a run's bytes down to a few rows for the screen. */
final class TopWriters {
    private static final int FILES_SHOWN = 4;
    private static final double LEAST_SHARE_SHOWN = 0.01;

    private TopWriters() {}

    /** The largest files of these rows, the directory with most of the others, the rest, and each row that is no file. */
    static List<WriteAttribution> of(List<WriteAttribution> rows) {
        List<WriteAttribution> files =
                rows.stream().filter(WriteAttribution::isFile).toList();
        int shown = files.size() <= FILES_SHOWN + 1
                ? files.size()
                : (int) files.stream()
                        .limit(FILES_SHOWN)
                        .filter(file -> file.share() >= LEAST_SHARE_SHOWN)
                        .count();
        List<WriteAttribution> others = files.subList(shown, files.size());
        String busiest = others.stream()
                .collect(Collectors.groupingBy(
                        TopWriters::topDirectory, Collectors.summingLong(WriteAttribution::bytes)))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse("");
        List<WriteAttribution> summary = new ArrayList<>(files.subList(0, shown));
        others.stream()
                .collect(Collectors.groupingBy(file -> topDirectory(file).equals(busiest) ? busiest : ""))
                .forEach((directory, group) -> summary.add(new WriteAttribution(
                        "[" + Human.number(group.size()) + (shown > 0 ? " other" : "")
                                + (group.size() == 1 ? " file" : " files")
                                + (directory.isEmpty() ? "" : " in " + directory) + "]",
                        WriteAttribution.WriterKind.FILE,
                        group.stream().mapToLong(WriteAttribution::bytes).sum(),
                        group.stream().mapToDouble(WriteAttribution::share).sum())));
        rows.stream().filter(row -> !row.isFile()).forEach(summary::add);
        summary.sort(Comparator.comparingLong(WriteAttribution::bytes).reversed());
        return summary;
    }

    /** The first directory of the path, with its slash; empty for a file in the root. */
    private static String topDirectory(WriteAttribution file) {
        return file.path().substring(0, file.path().indexOf('/') + 1);
    }
}

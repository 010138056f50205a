package dev.dreamdisk.tools.measure;

import dev.dreamdisk.tools.scratch.RecordedRun;
import dev.dreamdisk.tools.scratch.Recording;
import dev.dreamdisk.tools.text.Human;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One row of who wrote a run's bytes.
 *
 * @param path from the filesystem's root; in brackets for what is no file
 */
public record Blame(String path, Kind kind, long bytes, double share) {
    private static final int FILES_SHOWN = 4;
    private static final double LEAST_SHARE_SHOWN = 0.01;

    /** What wrote them. */
    public enum Kind {
        FILE,
        DELETED_FILE,
        JOURNAL,
        METADATA,
        UNATTRIBUTED
    }

    /** The most first. The row for what could not be attributed is there even if it is empty. */
    public static List<Blame> of(RecordedRun run) {
        Recording recording = run.recording();
        Map<Integer, Long> byOwner = new TreeMap<>(Map.of(Recording.UNKNOWN, 0L));
        IntStream.range(0, recording.size())
                .filter(entry -> !recording.isFlush(entry))
                .forEach(
                        entry -> byOwner.merge(recording.owner(entry), (long) recording.lengthBytes(entry), Long::sum));
        return byOwner.entrySet().stream()
                .map(owner -> of(run, owner.getKey(), owner.getValue()))
                .sorted(Comparator.comparingLong(Blame::bytes).reversed())
                .toList();
    }

    /** The largest files of these rows, the directory with most of the others, the rest, and each row that is no file. */
    public static List<Blame> summary(List<Blame> rows) {
        List<Blame> files = rows.stream().filter(Blame::isFile).toList();
        int shown = files.size() <= FILES_SHOWN + 1
                ? files.size()
                : (int) files.stream()
                        .limit(FILES_SHOWN)
                        .filter(file -> file.share >= LEAST_SHARE_SHOWN)
                        .count();
        List<Blame> others = files.subList(shown, files.size());
        String busiest = others.stream()
                .collect(Collectors.groupingBy(Blame::topDirectory, Collectors.summingLong(Blame::bytes)))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse("");
        List<Blame> summary = new ArrayList<>(files.subList(0, shown));
        others.stream()
                .collect(Collectors.groupingBy(file -> file.topDirectory().equals(busiest) ? busiest : ""))
                .forEach((directory, group) -> summary.add(new Blame(
                        "[" + Human.number(group.size()) + (shown > 0 ? " other" : "")
                                + (group.size() == 1 ? " file" : " files")
                                + (directory.isEmpty() ? "" : " in " + directory) + "]",
                        Kind.FILE,
                        group.stream().mapToLong(Blame::bytes).sum(),
                        group.stream().mapToDouble(Blame::share).sum())));
        rows.stream().filter(row -> !row.isFile()).forEach(summary::add);
        summary.sort(Comparator.comparingLong(Blame::bytes).reversed());
        return summary;
    }

    /** With its slash; empty for a file in the root. */
    private String topDirectory() {
        return path.substring(0, path.indexOf('/') + 1);
    }

    private boolean isFile() {
        return kind == Kind.FILE || kind == Kind.DELETED_FILE;
    }

    private static Blame of(RecordedRun run, int owner, long bytes) {
        double share = (double) bytes / (double) Math.max(1, run.recording().bytesWritten());
        return switch (owner) {
            case Recording.JOURNAL -> new Blame("[filesystem journal]", Kind.JOURNAL, bytes, share);
            case Recording.METADATA -> new Blame("[filesystem metadata]", Kind.METADATA, bytes, share);
            case Recording.UNKNOWN ->
                new Blame("[not attributed: deleted files, copy-on-write]", Kind.UNATTRIBUTED, bytes, share);
            default -> {
                String path = run.recording().files().get(owner);
                yield new Blame(path, run.left().contains(path) ? Kind.FILE : Kind.DELETED_FILE, bytes, share);
            }
        };
    }
}

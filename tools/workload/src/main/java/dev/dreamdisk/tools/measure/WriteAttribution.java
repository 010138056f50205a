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
 * The bytes of a run that one file, or the filesystem itself, wrote.
 *
 * @param path from the filesystem's root; in brackets for what is no file
 */
public record WriteAttribution(String path, WriterKind kind, long bytes, double share) {
    private static final int FILES_SHOWN = 4;
    private static final double LEAST_SHARE_SHOWN = 0.01;

    /** What wrote the bytes. */
    public enum WriterKind {
        FILE,
        DELETED_FILE,
        JOURNAL,
        METADATA,
        UNATTRIBUTED
    }

    /** A row for each writer, largest first. The row for what could not be attributed is there even if it is empty. */
    public static List<WriteAttribution> of(RecordedRun run) {
        Recording recording = run.recording();
        Map<Integer, Long> byOwner = new TreeMap<>(Map.of(Recording.UNKNOWN, 0L));
        IntStream.range(0, recording.size())
                .filter(entry -> !recording.isFlush(entry))
                .forEach(
                        entry -> byOwner.merge(recording.owner(entry), (long) recording.lengthBytes(entry), Long::sum));
        return byOwner.entrySet().stream()
                .map(owner -> of(run, owner.getKey(), owner.getValue()))
                .sorted(Comparator.comparingLong(WriteAttribution::bytes).reversed())
                .toList();
    }

    /** The largest files of these rows, the directory with most of the others, the rest, and each row that is no file. */
    public static List<WriteAttribution> summary(List<WriteAttribution> rows) {
        List<WriteAttribution> files =
                rows.stream().filter(WriteAttribution::isFile).toList();
        int shown = files.size() <= FILES_SHOWN + 1
                ? files.size()
                : (int) files.stream()
                        .limit(FILES_SHOWN)
                        .filter(file -> file.share >= LEAST_SHARE_SHOWN)
                        .count();
        List<WriteAttribution> others = files.subList(shown, files.size());
        String busiest = others.stream()
                .collect(Collectors.groupingBy(
                        WriteAttribution::topDirectory, Collectors.summingLong(WriteAttribution::bytes)))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse("");
        List<WriteAttribution> summary = new ArrayList<>(files.subList(0, shown));
        others.stream()
                .collect(Collectors.groupingBy(file -> file.topDirectory().equals(busiest) ? busiest : ""))
                .forEach((directory, group) -> summary.add(new WriteAttribution(
                        "[" + Human.number(group.size()) + (shown > 0 ? " other" : "")
                                + (group.size() == 1 ? " file" : " files")
                                + (directory.isEmpty() ? "" : " in " + directory) + "]",
                        WriterKind.FILE,
                        group.stream().mapToLong(WriteAttribution::bytes).sum(),
                        group.stream().mapToDouble(WriteAttribution::share).sum())));
        rows.stream().filter(row -> !row.isFile()).forEach(summary::add);
        summary.sort(Comparator.comparingLong(WriteAttribution::bytes).reversed());
        return summary;
    }

    /** The first directory of the path, with its slash; empty for a file in the root. */
    private String topDirectory() {
        return path.substring(0, path.indexOf('/') + 1);
    }

    private boolean isFile() {
        return kind == WriterKind.FILE || kind == WriterKind.DELETED_FILE;
    }

    private static WriteAttribution of(RecordedRun run, int owner, long bytes) {
        double share = (double) bytes / (double) Math.max(1, run.recording().bytesWritten());
        return switch (owner) {
            case Recording.JOURNAL -> new WriteAttribution("[filesystem journal]", WriterKind.JOURNAL, bytes, share);
            case Recording.METADATA -> new WriteAttribution("[filesystem metadata]", WriterKind.METADATA, bytes, share);
            case Recording.UNKNOWN ->
                new WriteAttribution(
                        "[not attributed: deleted files, copy-on-write]", WriterKind.UNATTRIBUTED, bytes, share);
            default -> {
                String path = run.recording().files().get(owner);
                yield new WriteAttribution(
                        path,
                        run.survivingFiles().contains(path) ? WriterKind.FILE : WriterKind.DELETED_FILE,
                        bytes,
                        share);
            }
        };
    }
}

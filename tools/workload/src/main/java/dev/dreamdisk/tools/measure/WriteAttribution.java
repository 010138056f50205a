package dev.dreamdisk.tools.measure;

import dev.dreamdisk.tools.scratch.RecordedRun;
import dev.dreamdisk.tools.scratch.Recording;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The bytes of a run that one file, or the filesystem itself, wrote.
 *
 * @param path from the filesystem's root; in brackets for what is no file
 */
public record WriteAttribution(String path, WriterKind kind, long bytes, double share) {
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

    public boolean isFile() {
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

package dev.dreamdisk.tools.measure;

import dev.dreamdisk.tools.scratch.Recording;
import dev.dreamdisk.tools.scratch.Run;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * One row of who wrote a run's bytes.
 *
 * @param path from the filesystem's root; in brackets for what is no file
 */
public record Blame(String path, Kind kind, long bytes, double share) {
    /** What wrote them. */
    public enum Kind {
        FILE,
        DELETED_FILE,
        JOURNAL,
        METADATA,
        UNATTRIBUTED
    }

    /** The most first. The row for what could not be attributed is there even if it is empty. */
    public static List<Blame> of(Run run) {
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

    public boolean isFile() {
        return kind == Kind.FILE || kind == Kind.DELETED_FILE;
    }

    private static Blame of(Run run, int owner, long bytes) {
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

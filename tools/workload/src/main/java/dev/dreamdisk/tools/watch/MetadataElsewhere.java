package dev.dreamdisk.tools.watch;

import static dev.dreamdisk.tools.watch.FilesystemLayout.PAGE_BYTES;

import dev.dreamdisk.tools.watch.Fanotify.Entry;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A low estimate of what it costs another disk that names and times change there, as by mkdir, rename, unlink or touch.
 * They dirty no page of a file, and it is the filesystem's own threads that write them, so no trace gives their bytes.
 */
final class MetadataElsewhere {
    /** Ext4 commits its journal so often while anything changes. */
    private static final long COMMIT_NANOS = 5_000_000_000L;

    /** The least commit: a descriptor, the inode's block and a commit record. */
    private static final long COMMIT_BYTES = 3L * PAGE_BYTES;

    private static final long INODE_BYTES = 256;

    /** Changes are heard of late, and alike ones merged, so their order among syncs is known only to this. */
    private static final long SLICE_NANOS = 100_000_000;

    private static final class Slice {
        long changes;
        long fileSyncs;
        long filesystemSyncs;

        /** A sync of all disks shows twice on each, and is mostly there for the scratch drive's sake. */
        long commits() {
            return Math.max(fileSyncs, Math.min(filesystemSyncs, changes) / 2);
        }
    }

    /** One of the files that changed in a directory, and how many changes it had in all. */
    private record Busy(Path file, long changes) {}

    private final SortedMap<Long, Slice> slices = new TreeMap<>();
    private final Map<Path, Busy> directories = new HashMap<>();

    /** The names that have come or gone for good. */
    private final Set<Entry> lasting = new HashSet<>();

    void changed(long nanos) {
        slice(nanos).changes++;
    }

    void changed(long nanos, Path file) {
        changed(nanos);
        directories.merge(
                file.resolveSibling(""), new Busy(file, 1), (old, one) -> new Busy(old.file, old.changes + 1));
    }

    /** A name was made or removed. The one undoes the other. */
    void toggled(Entry name, boolean counts) {
        if (!lasting.remove(name) && counts) {
            lasting.add(name);
        }
    }

    void synced(long nanos, boolean wholeFilesystem) {
        if (wholeFilesystem) {
            slice(nanos).filesystemSyncs++;
        } else {
            slice(nanos).fileSyncs++;
        }
    }

    /** The first commit is free, for a pid file's sake. */
    long bytes() {
        long commits = 0;
        long dueNanos = Long.MAX_VALUE;
        for (Map.Entry<Long, Slice> each : slices.entrySet()) {
            long nanos = each.getKey() * SLICE_NANOS;
            Slice slice = each.getValue();
            if (slice.changes > 0) {
                // These changes open a commit of their own, unless the last is still open.
                boolean opens = dueNanos == Long.MAX_VALUE || nanos >= dueNanos;
                commits += Math.max(opens ? 1 : 0, slice.commits() - (opens ? 0 : 1));
                dueNanos = opens ? nanos + COMMIT_NANOS : dueNanos;
            }
            if (slice.fileSyncs + slice.filesystemSyncs > 0) {
                dueNanos = Long.MAX_VALUE;
            }
        }
        return Math.max(0, commits - 1) * COMMIT_BYTES + lasting.size() * INODE_BYTES;
    }

    /** Whether no file was synced, and the names are as they were. */
    boolean isTemporary() {
        return lasting.isEmpty() && slices.values().stream().allMatch(slice -> slice.fileSyncs == 0);
    }

    /** One file of each directory that changed, the busiest first. */
    List<Path> files() {
        return directories.values().stream()
                .sorted(Comparator.comparingLong(Busy::changes).reversed())
                .map(Busy::file)
                .toList();
    }

    private Slice slice(long nanos) {
        return slices.computeIfAbsent(Math.floorDiv(nanos, SLICE_NANOS), key -> new Slice());
    }
}

package dev.dreamdisk.tools.watch;

import static dev.dreamdisk.tools.watch.FilesystemLayout.PAGE_BYTES;

import dev.dreamdisk.tools.scratch.Scratch;
import dev.dreamdisk.tools.watch.Fanotify.Entry;
import dev.dreamdisk.tools.watch.Fanotify.Notice;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Counts what commands write to the host's disks. The trace gives the bytes by inode number. Fanotify gives the paths, on
 * the sandbox's own copies of the host's mounts, so that it hears of no other process. Thread-safe.
 */
final class OtherDisks implements Closeable {
    /** Btrfs keeps its own trees in inodes below this. */
    private static final int FIRST_BTRFS_FILE = 256;

    private final Predicate<Path> harmless;
    private final Fanotify closedFiles;
    private final DirectoryChanges directories;
    private final MetadataElsewhere metadata = new MetadataElsewhere();
    private final Map<Integer, Path> paths = new HashMap<>();

    /** By inode number, the pages that became dirty. */
    private final Map<Integer, Long> dirtied = new HashMap<>();

    /** By device, what the commands' own threads sent to it: in a sync, or past the page cache. */
    private final Map<String, Long> sent = new HashMap<>();

    /** By thread, the large folio that it last added to the page cache. */
    private final Map<Integer, TraceEvent> largeFolios = new HashMap<>();

    private long fromNanos = Long.MAX_VALUE;
    private long untilNanos = Long.MAX_VALUE;
    private Instant from = Instant.MAX;

    /** What is written to {@code harmless} files does not count. */
    OtherDisks(Scratch scratch, DeviceIds device, Tracer tracer, Tasks tasks, Predicate<Path> harmless)
            throws IOException {
        this.harmless = harmless;
        tracer.listen("order > 0", this::added, "filemap/mm_filemap_add_to_page_cache");
        tracer.listen(
                "",
                event -> {
                    if (tasks.programOf(event) != null
                            && !DeviceIds.writebackOf(event).equals(device.writeback())) {
                        dirtied(event);
                    }
                },
                "writeback/writeback_dirty_folio");
        Bio.listen(tracer, bio -> {
            if (tasks.programOf(bio.event()) != null && !bio.device().equals(device.number()) && !bio.isMetadata()) {
                sent(bio);
            }
        });
        Syncs.listen(tracer, device, sync -> {
            if (tasks.programOf(sync.event()) != null && !sync.onScratch()) {
                synced(sync);
            }
        });
        closedFiles = Fanotify.ofMounts(HostMount.paths(scratch, HostMount::isWritableDisk), Fanotify.CLOSE_WRITE);
        try {
            directories = new DirectoryChanges(scratch);
        } catch (IOException failure) {
            closedFiles.close();
            throw failure;
        }
    }

    synchronized void beginCount(long nanos) {
        update();
        fromNanos = nanos;
        // A file's times come from a coarser clock.
        from = Instant.now().minusSeconds(1);
    }

    synchronized void endCount(long nanos) {
        update();
        untilNanos = nanos;
    }

    /** Takes in the names of the files that were closed so far, and the changes to directories. */
    synchronized void update() {
        closedFiles.drain(this::closed);
        directories.drain(this::changed);
    }

    /** Call when the commands have ended, and the trace has been read. */
    synchronized WritesElsewhere result() {
        update();
        // A temporary file that was never synced has not reached the disk.
        Map<Path, Set<Integer>> listings = new HashMap<>();
        paths.forEach((inode, path) -> dirtied.computeIfPresent(
                inode,
                (number, bytes) -> listings.computeIfAbsent(path.resolveSibling(""), OtherDisks::inodesIn)
                                .contains(inode)
                        ? bytes
                        : null));
        for (String output : List.of("/proc/self/fd/1", "/proc/self/fd/2")) {
            dirtied.remove(inodeOf(Path.of(output)));
        }
        paths.entrySet().removeIf(file -> {
            boolean ignored = harmless.test(file.getValue());
            if (ignored) {
                dirtied.remove(file.getKey());
            }
            return ignored;
        });
        List<Path> files = paths.entrySet().stream()
                .sorted(Comparator.comparing(
                        (Map.Entry<Integer, Path> file) -> -dirtied.getOrDefault(file.getKey(), 0L)))
                .map(Map.Entry::getValue)
                .distinct()
                .toList();
        // Without a name, what was sent is the command's own output.
        long sentBytes =
                files.isEmpty() ? 0 : sent.values().stream().max(Long::compare).orElse(0L);
        long dataBytes = Math.max(
                sentBytes, dirtied.values().stream().mapToLong(Long::longValue).sum());
        boolean temporary =
                dirtied.isEmpty() && metadata.isTemporary() && files.stream().noneMatch(Files::exists);
        // Both count the commits of a file that is synced.
        return metadata.bytes() > dataBytes
                ? new WritesElsewhere(
                        metadata.bytes(),
                        Stream.concat(metadata.files().stream(), files.stream())
                                .distinct()
                                .toList(),
                        temporary)
                : new WritesElsewhere(dataBytes, files, temporary);
    }

    @Override
    public void close() {
        closedFiles.close();
        directories.close();
    }

    private synchronized void added(TraceEvent folio) {
        largeFolios.put(folio.task(), folio);
    }

    private synchronized void dirtied(TraceEvent event) {
        long inode = event.number("ino=");
        String queue = DeviceIds.writebackOf(event);
        TraceEvent folio = largeFolios.remove(event.task());
        boolean internal = queue.startsWith("btrfs")
                ? inode < FIRST_BTRFS_FILE
                : queue.contains(":") && Math.abs(inode - DeviceIds.encode(queue)) < DeviceIds.MOST_PARTITIONS;
        if (counts(event.nanos()) && !internal) {
            boolean large = folio != null
                    && Long.parseUnsignedLong(folio.word("ino "), 16) == inode
                    && folio.number("ofs=") == event.number("index=") * PAGE_BYTES;
            dirtied.merge(
                    (int) inode, (long) PAGE_BYTES << (folio != null && large ? folio.number("order=") : 0), Long::sum);
        }
    }

    private synchronized void sent(Bio bio) {
        if (counts(bio.event().nanos())) {
            sent.merge(bio.device(), bio.bytes(), Long::sum);
        }
    }

    private synchronized void synced(Syncs.Sync sync) {
        if (counts(sync.event().nanos())) {
            boolean wholeFilesystem = sync.inodeLabel() == null;
            if (!wholeFilesystem && directories.missesSome()) {
                // The sync is then the only sign of a change.
                metadata.changed(sync.event().nanos());
            }
            metadata.synced(sync.event().nanos(), wholeFilesystem);
        }
    }

    private boolean counts(long nanos) {
        return nanos >= fromNanos && nanos < untilNanos;
    }

    private void closed(Notice notice) {
        try {
            if (Files.getLastModifiedTime(notice.link()).toInstant().isAfter(from)) {
                int inode = inodeOf(notice.link());
                paths.put(inode, notice.path());
                // A heartbeat by touch dirties no page.
                changed(notice.path());
            }
        } catch (IOException nameless) {
            // Its bytes still count.
        }
    }

    private void changed(Notice notice, @Nullable Path path) {
        boolean counts = path != null && changed(path);
        Entry oldEntry = notice.oldEntry();
        if (oldEntry != null) {
            metadata.toggled(oldEntry, counts);
        }
        if (notice.has(Fanotify.CREATE | Fanotify.RENAME) != notice.has(Fanotify.DELETE)) {
            metadata.toggled(Objects.requireNonNull(notice.entry()), counts);
        }
    }

    /** Returns whether the change counts. */
    private boolean changed(Path path) {
        long nanos = System.nanoTime();
        boolean counts = counts(nanos) && !harmless.test(path);
        if (counts) {
            metadata.changed(nanos, path);
        }
        return counts;
    }

    private static Set<Integer> inodesIn(Path directory) {
        Set<Integer> inodes = new HashSet<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(directory)) {
            files.forEach(file -> inodes.add(inodeOf(file, LinkOption.NOFOLLOW_LINKS)));
        } catch (IOException gone) {
            // So are its files.
        }
        return inodes;
    }

    /** The low half, which an overlay leaves as it is; 0 if the file has gone. */
    private static int inodeOf(Path file, LinkOption... options) {
        try {
            return ((Long) Files.getAttribute(file, "unix:ino", options)).intValue();
        } catch (IOException gone) {
            return 0;
        }
    }
}

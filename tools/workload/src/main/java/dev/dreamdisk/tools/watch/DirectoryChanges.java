package dev.dreamdisk.tools.watch;

import dev.dreamdisk.tools.scratch.Scratch;
import dev.dreamdisk.tools.watch.Fanotify.Entry;
import dev.dreamdisk.tools.watch.Fanotify.Notice;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Hears of the names that a sandbox's commands create, rename and remove on the host's disks, and of the attributes that
 * they change. Fanotify tells of those only for a whole filesystem, and so of every other process too.
 */
final class DirectoryChanges implements Closeable {
    private static final long CHANGES =
            Fanotify.CREATE | Fanotify.DELETE | Fanotify.RENAME | Fanotify.ATTRIB | Fanotify.ON_DIRECTORY;

    /** Told of each change. {@code path} is null if the directory has gone since. */
    interface Listener {
        void changed(Notice notice, @Nullable Path path);
    }

    private final SandboxProcesses processes;

    /** Each filesystem's events, and its mounts. */
    private final Map<Fanotify, List<HostMount>> queues = new HashMap<>();

    private boolean missesSome;

    DirectoryChanges(Scratch scratch) throws IOException {
        Map<String, List<HostMount>> bySource = HostMount.all(scratch).stream()
                .filter(HostMount::isWritableDisk)
                .collect(Collectors.groupingBy(HostMount::source));
        processes = new SandboxProcesses(scratch);
        for (List<HostMount> mounts : bySource.values()) {
            try {
                queues.put(Fanotify.ofFilesystem(mounts.get(0).path(), CHANGES), mounts);
            } catch (IOException unsupported) {
                // Fanotify has no handles for an overlay, or for a subvolume of Btrfs.
                missesSome = true;
            }
        }
    }

    /** Whether there is a disk whose changes it does not hear of. */
    boolean missesSome() {
        return missesSome;
    }

    /** Hands over the changes since the last call. */
    void drain(Listener listener) {
        processes.beginRound();
        queues.forEach((queue, mounts) -> {
            Map<String, Optional<Path>> directories = new HashMap<>();
            queue.drain(notice -> {
                Entry entry = notice.entry();
                if (entry != null && processes.has(notice.pid())) {
                    Optional<Path> directory =
                            directories.computeIfAbsent(entry.directory(), handle -> find(entry, mounts));
                    listener.changed(
                            notice,
                            directory.map(found -> found.resolve(entry.name())).orElse(null));
                }
            });
        });
    }

    @Override
    public void close() {
        queues.keySet().forEach(Fanotify::close);
        processes.close();
    }

    /** A bind mount shows only a part of its filesystem. */
    private static Optional<Path> find(Entry entry, List<HostMount> mounts) {
        return mounts.stream()
                .flatMap(mount ->
                        Fanotify.directoryOf(entry, mount.path())
                                .filter(path -> path.startsWith(mount.target()))
                                .stream())
                .findFirst();
    }
}

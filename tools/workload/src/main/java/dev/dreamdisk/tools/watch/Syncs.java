package dev.dreamdisk.tools.watch;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The tracepoints at which a filesystem is asked to sync, on any disk. FAT has none. */
final class Syncs {
    /**
     * One sync.
     *
     * @param inodeLabel what precedes the file's number in the event; null for a whole filesystem
     */
    record Sync(
            TraceEvent event, boolean onScratch, @Nullable String inodeLabel) {}

    private record Tracepoint(String name, @Nullable String inodeLabel) {}

    private static final List<Tracepoint> TRACEPOINTS = List.of(
            new Tracepoint("ext4/ext4_sync_file_enter", "ino "),
            new Tracepoint("ext4/ext4_sync_fs", null),
            new Tracepoint("xfs/xfs_file_fsync", "ino "),
            new Tracepoint("xfs/xfs_dir_fsync", "ino "),
            new Tracepoint("xfs/xfs_fs_sync_fs", null),
            // Kernels have one of these two.
            new Tracepoint("btrfs/btrfs_sync_file_enter", "ino="),
            new Tracepoint("btrfs/btrfs_sync_file", "ino="),
            new Tracepoint("btrfs/btrfs_sync_fs", null),
            new Tracepoint("f2fs/f2fs_sync_file_enter", "ino = "),
            new Tracepoint("f2fs/f2fs_sync_fs", null));

    private Syncs() {}

    static void listen(Tracer tracer, DeviceIds scratch, Consumer<Sync> listener) throws IOException {
        for (Tracepoint each : TRACEPOINTS) {
            // A filesystem whose module is not loaded is on no disk.
            if (tracer.has(each.name)) {
                tracer.listen(
                        "", event -> listener.accept(new Sync(event, scratch.owns(event), each.inodeLabel)), each.name);
            }
        }
    }
}

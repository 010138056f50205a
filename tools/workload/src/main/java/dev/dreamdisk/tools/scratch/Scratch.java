package dev.dreamdisk.tools.scratch;

import dev.dreamdisk.hfsl.settings.Compression;
import dev.dreamdisk.nbd.kernel.SystemCommand;
import dev.dreamdisk.tools.record.RecordingExport;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceRequest;
import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes a filesystem, records one command on it, and takes it down. The ring's thread adds the requests. */
public final class Scratch {
    /** The file that takes up the share in use. It is allocated and never written. */
    static final String FILLER = ".dreamdisk-used";

    private final Filesystem filesystem;
    private final Recording recording = new Recording();
    private volatile long startNanos;

    /** Null except while requests are being recorded. */
    private volatile @Nullable FileWatcher watcher;

    private Scratch(Filesystem filesystem) {
        this.filesystem = filesystem;
    }

    /**
     * What to make.
     *
     * @param used the share of the filesystem that is taken before the command starts
     */
    public record Setup(long sizeBytes, Filesystem filesystem, double used, Compression compression) {}

    /** {@code stop} ends the command early, and {@code onCrash} is told of a bug on one of the server's threads. */
    public static RecordedRun run(
            Setup setup, UserCommand command, CompletableFuture<?> stop, Consumer<Throwable> onCrash)
            throws IOException {
        Scratch scratch = new Scratch(setup.filesystem);
        try (ScratchDisk disk = new ScratchDisk(setup.sizeBytes)) {
            try (ScratchMount mount = new ScratchMount(
                    new RecordingExport(disk, setup.compression, scratch::take), setup.filesystem, onCrash)) {
                prepare(mount, setup.used, command);
                return scratch.record(mount, disk, command, stop);
            } finally {
                // That is the cause of whatever else went wrong.
                disk.requireNoFailure();
            }
        }
    }

    private static void prepare(ScratchMount mount, double used, UserCommand command) throws IOException {
        FileStore store = Files.getFileStore(mount.root());
        long bytes = (long) (used * (double) store.getUsableSpace());
        if (bytes > 0) {
            SystemCommand.check(
                    "fallocate",
                    "--length",
                    Long.toString(bytes),
                    mount.root().resolve(FILLER).toString());
        }
        // The command should find nothing there that it may not read.
        Files.deleteIfExists(mount.root().resolve("lost+found"));
        // Other users can reach the mount point, and must not see what the command writes.
        Files.setPosixFilePermissions(mount.root(), PosixFilePermissions.fromString("rwx------"));
        if (command.owner().isPresent()) {
            SystemCommand.check("chown", command.owner().get(), mount.root().toString());
        }
        mount.sync();
    }

    private RecordedRun record(ScratchMount mount, ScratchDisk disk, UserCommand command, CompletableFuture<?> stop)
            throws IOException {
        FileExtents fileExtents = new FileExtents();
        FileScan scan = new FileScan(mount.root(), filesystem, recording, fileExtents);
        // One round beforehand, so that the first that counts is not slowed by loading its code.
        scan.attribute(new long[0]);
        RecordedRun.End end;
        double seconds;
        try (FileWatcher started = FileWatcher.start(recording, scan)) {
            startNanos = System.nanoTime();
            watcher = started;
            int status = command.run(mount.root(), stop);
            end = new RecordedRun.End(status, stop.isDone(), recording.size(), mount.isInUse());
            mount.sync();
            seconds = (double) (System.nanoTime() - startNanos) * 1e-9;
        } finally {
            watcher = null;
        }
        scan.attribute(recording.unownedLastWrites());
        scan.nameFiles();
        FilesystemLayout areas = new FilesystemLayout(filesystem, mount, disk, fileExtents);
        long page = -1;
        int owner = Recording.UNKNOWN;
        for (long write : recording.unowned(0, recording.size())) {
            if (write >> 32 != page) {
                page = write >> 32;
                owner = areas.ownerOf(page);
            }
            recording.attribute((int) write, owner);
        }
        Set<String> survivingFiles = recording.files().stream()
                .filter(file -> Files.exists(mount.root().resolve(file)))
                .collect(Collectors.toSet());
        return new RecordedRun(
                filesystem,
                recording,
                recording.isFull() ? recording.seconds(recording.size() - 1) : seconds,
                areas.journalPages(),
                survivingFiles,
                end);
    }

    private void take(TraceRequest request) {
        FileWatcher current = watcher;
        if (current != null) {
            if (request.operation == TraceOperation.FLUSH) {
                current.awaitRound();
            }
            recording.add(request, System.nanoTime() - startNanos);
        }
    }
}

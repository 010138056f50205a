package dev.dreamdisk.tools.scratch;

import static dev.dreamdisk.tools.scratch.Linux.CALLS;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;

/**
 * Keeps {@link Sandbox#DIRECTORY} on the host, where it stays empty. Removing it would undo the mounts that other runs
 * have there in their namespaces. So each holds a shared lock, and the last to leave removes it.
 */
public final class MountPoint implements Closeable {
    public static final Path BASE = Path.of("/run/dreamdisk-sandbox");

    private static final int LOCK_SH = 1;
    private static final int LOCK_EX_NB = 2 | 4;
    private static final int LOCK_UN = 8;

    private int lock = -1;

    public MountPoint() throws IOException {
        while (lock < 0) {
            make(BASE);
            try {
                lock = CALLS.open(BASE.toString(), Linux.O_CLOEXEC);
                if (lock < 0 && Linux.errno() == Linux.ENOENT) {
                    continue;
                }
                Linux.check(lock < 0 ? lock : CALLS.flock(lock, LOCK_SH), "cannot lock " + BASE);
                makeWithin(Path.of("/proc/self/fd/" + lock));
            } catch (NoSuchFileException removed) {
                // Another run left before the lock was taken.
                CALLS.close(lock);
                lock = -1;
            }
        }
    }

    /** Makes the directory in {@link #BASE}, by whichever name, and opens both to all users. */
    public static void makeWithin(Path base) throws IOException {
        Path directory = base.resolve(ScratchPlan.WORK);
        make(directory);
        for (Path each : List.of(base, directory)) {
            Files.setPosixFilePermissions(each, PosixFilePermissions.fromString("rwxr-xr-x"));
        }
    }

    @Override
    public void close() {
        if (lock >= 0) {
            // Of two that leave together, the later must not find the other's shared lock.
            CALLS.flock(lock, LOCK_UN);
            if (CALLS.flock(lock, LOCK_EX_NB) == 0
                    && CALLS.rmdir("/proc/self/fd/" + lock + "/" + ScratchPlan.WORK) == 0) {
                CALLS.rmdir(BASE.toString());
            }
            CALLS.close(lock);
            lock = -1;
        }
    }

    private static void make(Path directory) throws IOException {
        try {
            Files.createDirectory(directory);
        } catch (FileAlreadyExistsException made) {
            // Another run has it too.
        }
    }
}

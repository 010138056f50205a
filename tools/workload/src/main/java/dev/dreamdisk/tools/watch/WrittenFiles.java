package dev.dreamdisk.tools.watch;

import dev.dreamdisk.tools.scratch.Scratch;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Notes the files of the host's that a sandbox's commands write, however little, and in a tmpfs too. Thread-safe. */
public final class WrittenFiles implements Closeable {
    private final Fanotify closedFiles;
    private final Set<Path> files = new LinkedHashSet<>();

    public WrittenFiles(Scratch scratch) throws IOException {
        closedFiles = Fanotify.ofMounts(HostMount.paths(scratch, HostMount::holdsLocalFiles), Fanotify.CLOSE_WRITE);
    }

    /** Call often: a file that has been removed keeps its room until its event is read. */
    public synchronized void update() {
        closedFiles.drain(notice -> {
            try {
                files.add(notice.path());
            } catch (IOException nameless) {
                // Nothing can open it by name, then.
            }
        });
    }

    /** Forgets those so far. */
    public synchronized void reset() {
        update();
        files.clear();
    }

    /** Call when the commands have ended. A file that has been removed is left out. */
    public synchronized List<Path> list() {
        update();
        return files.stream().filter(Files::isRegularFile).toList();
    }

    @Override
    public void close() {
        closedFiles.close();
    }
}

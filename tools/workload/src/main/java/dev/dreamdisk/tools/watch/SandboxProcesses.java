package dev.dreamdisk.tools.watch;

import dev.dreamdisk.tools.scratch.Scratch;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Tells a sandbox's processes by the ids that fanotify gives, which in a container are not those of the trace. One such
 * as mkdir has ended before its event is read, but it was seen to start from the sandbox's mounts.
 */
final class SandboxProcesses implements Closeable {
    private final Path namespace;
    private final Fanotify started;
    private final Set<Integer> known = new HashSet<>();
    private final Set<Integer> othersThisRound = new HashSet<>();
    private List<Integer> ended = List.of();

    SandboxProcesses(Scratch scratch) throws IOException {
        namespace = Files.readSymbolicLink(scratch.sandbox().proc().resolve("ns/pid"));
        started = Fanotify.ofMounts(HostMount.paths(scratch, HostMount::holdsLocalFiles), Fanotify.OPEN_EXEC);
    }

    /** Call before each round of reading events. A process is forgotten after the round that had its last ones. */
    void beginRound() {
        ended.forEach(known::remove);
        othersThisRound.clear();
        takeStarted();
        ended = known.stream()
                .filter(pid -> !Files.exists(Path.of("/proc/" + pid)))
                .toList();
    }

    boolean has(int pid) {
        if (!known.contains(pid) && othersThisRound.add(pid)) {
            if (runsInSandbox(pid)) {
                known.add(pid);
            }
            takeStarted();
        }
        return known.contains(pid);
    }

    @Override
    public void close() {
        started.close();
    }

    private boolean runsInSandbox(int pid) {
        try {
            return Files.readSymbolicLink(Path.of("/proc/" + pid + "/ns/pid")).equals(namespace);
        } catch (IOException gone) {
            return false;
        }
    }

    private void takeStarted() {
        started.drain(notice -> known.add(notice.pid()));
    }
}

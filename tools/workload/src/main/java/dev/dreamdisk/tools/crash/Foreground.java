package dev.dreamdisk.tools.crash;

import static dev.dreamdisk.tools.scratch.Linux.CALLS;

import java.util.List;

/**
 * Lends the terminal to a command in a PID namespace, as a job of its own, and takes it back. A shell there cannot see
 * this process's group, and dash exits with 2 when it fails to return the terminal to the group that it started in.
 */
final class Foreground implements AutoCloseable {
    private static final int SIGTTOU = 22;
    private static final long SIG_IGN = 1;

    /** Not in the background, or in a pipeline whose other commands may need the terminal. */
    private final boolean lent = CALLS.tcgetpgrp(0) == CALLS.getpgrp() && CALLS.tcgetpgrp(1) == CALLS.getpgrp();

    /** The namespace's first process, which runs its further arguments. */
    List<String> init() {
        return lent
                ? List.of("bash", "-c", "set -m; \"$@\"; exit", "bash")
                : List.of("/bin/sh", "-c", "\"$@\"; exit", "sh");
    }

    @Override
    public void close() {
        if (lent) {
            long handler = CALLS.signal(SIGTTOU, SIG_IGN);
            CALLS.tcsetpgrp(0, CALLS.getpgrp());
            CALLS.signal(SIGTTOU, handler);
        }
    }
}

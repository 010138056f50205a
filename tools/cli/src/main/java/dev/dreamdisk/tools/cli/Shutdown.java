package dev.dreamdisk.tools.cli;

import java.util.concurrent.CompletableFuture;

/** Lets a command finish in order on SIGINT or SIGTERM, and choose its own exit status. Thread-safe. */
final class Shutdown {
    private static final CompletableFuture<Integer> STATUS = new CompletableFuture<>();

    private Shutdown() {}

    /** Completes when a signal asks the process to end, which then waits for {@link #finished}. */
    static CompletableFuture<Boolean> onSignal() {
        CompletableFuture<Boolean> signalled = new CompletableFuture<>();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            signalled.complete(true);
            Runtime.getRuntime().halt(STATUS.join());
        }));
        return signalled;
    }

    static void finished(int status) {
        STATUS.complete(status);
    }
}

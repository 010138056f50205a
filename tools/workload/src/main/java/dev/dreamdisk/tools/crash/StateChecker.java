package dev.dreamdisk.tools.crash;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dreamdisk.tools.scratch.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** Runs the user's check in a mounted state. Thread-safe. */
final class StateChecker {
    private static final int MOST_OUTPUT_BYTES = 4096;

    /**
     * The namespace's first process. When its standard input ends, as it does if this process dies, all else in the
     * namespace is killed.
     */
    private static final String INIT = """
            [ $$ = 1 ] || exit
            exec 3<&0 </dev/null 4>&2 2>/dev/null
            (trap '' HUP INT TERM; read -r _ <&3; kill -KILL -1) &
            (exec "$@" 2>&4 3<&- 4>&-)
            exit""";

    private final CrashPlan plan;
    private final CompletableFuture<?> stop;
    private final Map<Process, CompletableFuture<Boolean>> running = new ConcurrentHashMap<>();
    private volatile boolean usedPromises;

    /** Once {@code stop} completes, checks are ended, and their outcomes mean nothing. */
    @SuppressWarnings("FutureReturnValueIgnored") // Completing a future cannot fail.
    StateChecker(CrashPlan plan, CompletableFuture<?> stop) {
        this.plan = plan;
        this.stop = stop;
        stop.thenRun(() -> running.values().forEach(late -> late.complete(true)));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Ending a check cannot fail.
    CheckOutcome check(StateMount mount, Cut cut, double limitSeconds) throws IOException {
        // In a session of its own, Ctrl-C does not make the check fail.
        Process process = mount.builder(
                        plan.check(),
                        acked -> cut.take().output().copyTo(acked, cut.printedBytes()),
                        List.of("setsid"),
                        List.of("/bin/sh", "-c", INIT, "sh"))
                .redirectErrorStream(true)
                .start();
        long startNanos = System.nanoTime();
        CompletableFuture<Boolean> late = new CompletableFuture<Boolean>()
                .completeOnTimeout(true, (long) (limitSeconds * 1e9), TimeUnit.NANOSECONDS);
        late.thenRun(() -> end(process));
        running.put(process, late);
        if (stop.isDone()) {
            late.complete(true);
        }
        try (InputStream printed = process.getInputStream()) {
            String output = tail(printed);
            int status = Threads.exitStatus(process);
            boolean inTime = late.complete(false);
            if (mount.promisesWereUsed()) {
                usedPromises = true;
            }
            return new CheckOutcome(
                    inTime ? CrashFailure.Cause.CHECK : CrashFailure.Cause.TIMEOUT,
                    inTime ? status : 0,
                    output,
                    (double) (System.nanoTime() - startNanos) * 1e-9);
        } finally {
            late.complete(false);
            running.remove(process);
        }
    }

    /** Whether any check so far has looked at $ACKED. */
    boolean usedPromises() {
        return usedPromises;
    }

    private static void end(Process process) {
        try {
            process.getOutputStream().close();
        } catch (IOException ended) {
            // It has ended by itself.
        }
    }

    private static String tail(InputStream in) throws IOException {
        byte[] kept = new byte[2 * MOST_OUTPUT_BYTES];
        int size = 0;
        for (int read; (read = in.read(kept, size, kept.length - size)) >= 0; ) {
            size += read;
            if (size > MOST_OUTPUT_BYTES) {
                System.arraycopy(kept, size - MOST_OUTPUT_BYTES, kept, 0, MOST_OUTPUT_BYTES);
                size = MOST_OUTPUT_BYTES;
            }
        }
        return new String(kept, 0, size, UTF_8).stripTrailing();
    }
}

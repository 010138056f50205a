package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.transport.Tls;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How a server runs.
 *
 * @param tls if set, every client that negotiates must use it
 * @param threadHook runs first on every thread that serves requests
 * @param onCrash told at once when any of the server's threads meets an unchecked throwable, and meant to end the
 *     process. If it returns, a connection that met one closes, and after one from the export every request gets EIO
 */
public record ServerOptions(@Nullable Tls tls, Runnable threadHook, Consumer<Throwable> onCrash, Limits limits) {
    public ServerOptions(@Nullable Tls tls, Runnable threadHook, Consumer<Throwable> onCrash) {
        this(tls, threadHook, onCrash, Limits.DEFAULT);
    }

    /**
     * What clients may take up. A pause of the server's own does not count against them.
     *
     * @param handshake from connecting to the start of transmission
     * @param stall how long a client may sit on shared memory that another waits for
     * @param drain how long a stopping server waits for a client to take its replies
     */
    public record Limits(int connections, Duration handshake, Duration stall, Duration drain) {
        public static final Limits DEFAULT =
                new Limits(64, Duration.ofSeconds(10), Duration.ofSeconds(2), Duration.ofSeconds(3));
    }

    /** A daemon thread, not yet started, that runs the hook first. */
    Thread newThread(String name, Runnable body) {
        Thread thread = new Thread(
                () -> {
                    threadHook.run();
                    body.run();
                },
                name);
        thread.setDaemon(true);
        thread.setUncaughtExceptionHandler((dead, bug) -> onCrash.accept(bug));
        return thread;
    }
}

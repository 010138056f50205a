package dev.dreamdisk.nbd.harness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.nbd.export.Export;
import dev.dreamdisk.nbd.server.NbdServer;
import dev.dreamdisk.nbd.server.ServerOptions;
import dev.dreamdisk.nbd.socket.UnixListener;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** An NBD server in this JVM. Closing it fails the test if a crash is left in {@link #crashes}. */
public final class LocalServer implements Closeable {
    /** A limit that no test reaches, however slow the machine. */
    public static final Duration NEVER = Duration.ofHours(1);

    public final Path socket;
    public final NbdServer server;
    public final BlockingQueue<Throwable> crashes = new LinkedBlockingQueue<>();
    private final UnixListener listener;

    public LocalServer(Path socket, Export export) throws IOException {
        this(socket, export, new ServerOptions.Limits(64, NEVER, NEVER, Duration.ofMillis(200)));
    }

    public LocalServer(Path socket, Export export, ServerOptions.Limits limits) throws IOException {
        this.socket = socket;
        server = NbdServer.start(export, new ServerOptions(null, () -> {}, crashes::add, limits));
        listener = UnixListener.bind(socket);
        server.listen(listener.channel());
    }

    @Override
    public void close() throws IOException {
        server.close();
        listener.close();
        assertThat(crashes).isEmpty();
    }
}

package dev.dreamdisk.tools.harness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.engine.Hfsl;
import dev.dreamdisk.hfsl.engine.Images;
import dev.dreamdisk.hfsl.engine.RunOptions;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.nbd.server.NbdServer;
import dev.dreamdisk.nbd.server.ServerOptions;
import dev.dreamdisk.nbd.socket.UnixListener;
import dev.dreamdisk.tools.serve.DriveExport;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** An NBD server in this JVM, over a drive in memory. */
public final class LocalServer implements Closeable {
    public final Path socket;
    public final Hfsl drive;
    public final NbdServer server;
    public volatile Throwable crash;
    private final UnixListener listener;

    public LocalServer(Path socket, Hfsl drive, ServerOptions.Limits limits) throws IOException {
        this.socket = socket;
        this.drive = drive;
        server = NbdServer.start(new DriveExport(drive), new ServerOptions(null, () -> {}, bug -> crash = bug, limits));
        listener = UnixListener.bind(socket);
        server.listen(listener.channel());
    }

    public static Hfsl drive(String size) throws IOException {
        return Images.inMemory(Settings.of(Map.of("size", size)), RunOptions.timeless());
    }

    @Override
    public void close() throws IOException {
        server.close();
        listener.close();
        assertThat(crash).isNull();
    }
}

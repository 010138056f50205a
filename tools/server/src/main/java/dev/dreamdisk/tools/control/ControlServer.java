package dev.dreamdisk.tools.control;

import dev.dreamdisk.nbd.socket.UnixListener;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Listens on IMAGE.ctl, which only its owner can open, with a thread for each client. Thread-safe. */
public final class ControlServer implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(ControlServer.class);
    private static final int MAX_CLIENTS = 16;
    static final String SUFFIX = ".ctl";

    private final UnixListener listener;
    private final String identity;
    private final Semaphore clientSlots = new Semaphore(MAX_CLIENTS);

    public ControlServer(Path image) throws IOException {
        identity = ControlProtocol.identityOf(image);
        listener = UnixListener.bind(Path.of(image.toRealPath() + SUFFIX));
    }

    public void start(Control control) {
        spawn(() -> acceptAll(control));
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }

    private void acceptAll(Control control) {
        while (listener.channel().isOpen()) {
            try {
                SocketChannel client = listener.channel().accept();
                if (clientSlots.tryAcquire()) {
                    spawn(() -> answer(client, control));
                } else {
                    client.close();
                }
            } catch (IOException failure) {
                LOG.debug("The control socket did not accept: {}", failure.getMessage());
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
            }
        }
    }

    private void answer(SocketChannel client, Control control) {
        try (client) {
            new ControlSession(control, identity, Channels.newOutputStream(client))
                    .answerAll(new BufferedInputStream(Channels.newInputStream(client)));
        } catch (IOException failure) {
            LOG.debug("A control client left: {}", failure.getMessage());
        } catch (RuntimeException bug) {
            // This thread never touches the drive, so a server with a mounted filesystem has no reason to end.
            LOG.warn("Dropped a control client on an internal error", bug);
        } finally {
            clientSlots.release();
        }
    }

    private static void spawn(Runnable body) {
        Thread thread = new Thread(body, "control");
        thread.setDaemon(true);
        thread.start();
    }
}

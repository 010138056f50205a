package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.export.Export;
import dev.dreamdisk.nbd.protocol.SessionOptions;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves one export to many clients, with a thread for each and one for the export. Thread-safe. */
public final class NbdServer implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(NbdServer.class);
    private static final long ACCEPT_RETRY_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final ServerContext context;
    private final Dispatcher dispatcher;

    // Guarded by this.
    private final List<ServerSocketChannel> listeners = new ArrayList<>();
    private final List<Connection> connections = new ArrayList<>();
    private boolean closed;
    private boolean refusing;
    private long powerCuts;

    private NbdServer(Export export, ServerOptions options) {
        ReplySchedule schedule = new ReplySchedule();
        dispatcher = new Dispatcher(export, schedule, options.onCrash(), this::cutOffAll);
        context =
                new ServerContext(export, options, new RequestRing(dispatcher, schedule, options), new SharedMemory());
    }

    /** From here until {@link #close} returns, only the server's thread may use the export. */
    public static NbdServer start(Export export, ServerOptions options) {
        NbdServer server = new NbdServer(export, options);
        server.context.ring().start();
        return server;
    }

    /** Accepts clients on a bound, blocking channel, which closes with the server. */
    public synchronized void listen(ServerSocketChannel listener) {
        listeners.add(listener);
        context.options().newThread("nbd-accept", () -> acceptAll(listener)).start();
    }

    /**
     * Serves a connected socket that starts in the transmission phase, with simple replies and {@link
     * #transmissionFlags}. It does not count against the limit on connections.
     *
     * @param knownCuts the {@link #powerCuts} when the client came to know the export; after another it is refused
     * @return completes when the connection has ended
     */
    public synchronized CompletableFuture<Void> adopt(SocketChannel channel, long knownCuts) throws IOException {
        if (closed || knownCuts != powerCuts) {
            channel.close();
            throw new ClosedChannelException();
        }
        return open(channel, false).ended();
    }

    /** How often every client has been dropped for a power cut. */
    public synchronized long powerCuts() {
        return powerCuts;
    }

    public int transmissionFlags() {
        return SessionOptions.simple(context.export()).transmissionFlags();
    }

    public long sizeBytes() {
        return context.export().sizeBytes();
    }

    public int preferredBlockBytes() {
        return context.export().preferredBlockBytes();
    }

    /**
     * Runs a task on the export's thread, when every change so far is committed. It may fail with a checked exception,
     * or refuse with an {@link IllegalArgumentException}; anything else is a crash.
     */
    public <T> CompletableFuture<T> submit(Callable<T> task) {
        return context.ring().submit(task);
    }

    /** Has the replies that a fault delays sent now. Only for a task of {@link #submit}. */
    public void endDelays() {
        dispatcher.endDelays();
    }

    /** Drops every client, as a power cut does, and then runs a task as {@link #submit} does. */
    public <T> CompletableFuture<T> cutPower(Callable<T> task) {
        return submit(() -> {
            dispatcher.dropClients();
            return task.call();
        });
    }

    /**
     * Answers the requests in flight and closes every socket. Later requests get no ESHUTDOWN, which the kernel would
     * pass to the filesystem; unanswered, they are sent again to the next server.
     */
    @Override
    public void close() throws IOException {
        try {
            if (endConnections()) {
                context.ring().close();
            }
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while the server was stopping");
        }
    }

    private synchronized void cutOffAll() {
        powerCuts++;
        connections.forEach(connection -> connection.socket().cutOff());
    }

    /** Stops every connection and waits for it. Returns false if the server was already closed. */
    private synchronized boolean endConnections() throws InterruptedException {
        if (closed) {
            return false;
        }
        closed = true;
        listeners.forEach(NbdServer::closeQuietly);
        connections.forEach(connection -> connection.socket().stop());
        context.ring().stopDelaying();
        while (!connections.isEmpty()) {
            wait();
        }
        return true;
    }

    private void acceptAll(ServerSocketChannel listener) {
        while (listener.isOpen()) {
            try {
                admit(listener.accept());
            } catch (ClosedChannelException stopped) {
                return;
            } catch (IOException failure) {
                // Most likely out of file descriptors, which may pass.
                LOG.warn("Cannot accept a client: {}", failure.getMessage());
                LockSupport.parkNanos(ACCEPT_RETRY_NANOS);
            }
        }
    }

    private synchronized void admit(SocketChannel channel) throws IOException {
        int limit = context.options().limits().connections();
        boolean full = connections.stream().filter(Connection::negotiates).count() >= limit;
        if (full && !refusing) {
            LOG.warn("Refusing clients: the limit is {} connections", limit);
        }
        refusing = full;
        if (full || closed) {
            channel.close();
        } else {
            open(channel, true);
        }
    }

    private Connection open(SocketChannel channel, boolean negotiates) throws IOException {
        try {
            Connection connection = new Connection(new ClientSocket(channel), negotiates, new CompletableFuture<>());
            connections.add(connection);
            context.options().newThread("nbd-client", () -> serve(connection)).start();
            return connection;
        } catch (IOException failure) {
            channel.close();
            throw failure;
        }
    }

    private void serve(Connection connection) {
        try {
            connection.serve(context);
        } catch (RuntimeException | Error bug) {
            // Before anything that takes a lock or memory.
            context.options().onCrash().accept(bug);
        } finally {
            // In one step, so that a client that sees its socket close finds its place free.
            synchronized (this) {
                closeQuietly(connection.socket());
                connections.remove(connection);
                notifyAll();
            }
            connection.ended().complete(null);
        }
    }

    private static void closeQuietly(Closeable socket) {
        try {
            socket.close();
        } catch (IOException failure) {
            LOG.debug("Closing a socket failed: {}", failure.getMessage());
        }
    }
}

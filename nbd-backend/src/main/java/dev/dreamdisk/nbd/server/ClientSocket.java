package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.transport.PlainTransport;
import dev.dreamdisk.nbd.transport.Transport;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.function.Consumer;
import java.util.function.Function;

/** A client's socket, and the means to wait for it. Any thread may stop or wake it. */
final class ClientSocket implements Closeable {
    private static final long FOREVER = 0;

    /** The kernel caps this at net.core.wmem_max. */
    private static final int SEND_BUFFER_BYTES = 2 << 20;

    /** Selecting with an action keeps no set of keys, which would be garbage. */
    @SuppressWarnings("UnnecessaryLambda") // Shared by every select.
    private static final Consumer<SelectionKey> NO_ACTION = key -> {};

    private final SocketChannel channel;
    private final Selector selector;
    private final SelectionKey key;
    private Transport transport;
    private boolean exhausted;
    private volatile boolean stopping;
    private volatile boolean cutOff;
    private volatile boolean woken;

    ClientSocket(SocketChannel channel) throws IOException {
        this.channel = channel;
        transport = new PlainTransport(channel);
        channel.configureBlocking(false);
        if (channel.supportedOptions().contains(StandardSocketOptions.TCP_NODELAY)) {
            channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
            // So that a host that vanishes gives its place back in the end.
            channel.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
        } else {
            // TCP sizes its own buffers.
            channel.setOption(StandardSocketOptions.SO_SNDBUF, SEND_BUFFER_BYTES);
        }
        selector = Selector.open();
        key = channel.register(selector, 0);
    }

    Transport transport() {
        return transport;
    }

    /** Puts another transport on the socket, as for TLS. */
    void protect(Function<SocketChannel, Transport> layer) {
        transport = layer.apply(channel);
    }

    /** Reads what has arrived; false if nothing has. After a short read it makes no call until the next wait. */
    boolean read(ByteBuffer into) throws IOException {
        requireRunning();
        if (exhausted) {
            return false;
        }
        int bytes = transport.read(into);
        if (bytes < 0) {
            throw new EOFException("the client closed the connection");
        }
        exhausted = into.hasRemaining() && transport.isStateless();
        return bytes > 0;
    }

    /** Reads on behind what {@code input} holds from position to limit. */
    boolean readMore(ByteBuffer input) throws IOException {
        try {
            return read(input.compact());
        } finally {
            input.flip();
        }
    }

    /** Waits for the socket or {@link #wake}. It may also return for no reason. */
    void await(boolean readable, boolean writable) throws IOException {
        select(readable, writable, FOREVER);
    }

    /** Waits for the socket or {@link #wake}. Returns false if the timeout ran out first. */
    boolean await(boolean readable, boolean writable, ClientTimeout timeout) throws IOException {
        while (!timeout.hasExpired()) {
            if (select(readable, writable, ClientTimeout.STEP_MILLIS)) {
                return true;
            }
        }
        return false;
    }

    void wake() {
        woken = true;
        selector.wakeup();
    }

    /** Takes no more input from here on. */
    void stop() {
        stopping = true;
        wake();
    }

    /** Stops as {@link #stop} does, for a power cut: requests that were already read fail without running. */
    void cutOff() {
        cutOff = true;
        stop();
    }

    boolean isCutOff() {
        return cutOff;
    }

    boolean isStopping() {
        return stopping;
    }

    void requireRunning() throws EOFException {
        if (stopping) {
            throw new EOFException("the server is stopping");
        }
    }

    @Override
    public void close() throws IOException {
        try (selector) {
            transport.close();
        }
    }

    /** False if nothing happened but that the time passed. */
    private boolean select(boolean readable, boolean writable, long timeoutMillis) throws IOException {
        key.interestOps((readable ? SelectionKey.OP_READ : 0) | (writable ? SelectionKey.OP_WRITE : 0));
        boolean ready = selector.select(NO_ACTION, timeoutMillis) > 0;
        exhausted = false;
        if (woken) {
            woken = false;
            return true;
        }
        return ready;
    }
}

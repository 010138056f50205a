package dev.dreamdisk.nbd.kernel;

import dev.dreamdisk.nbd.kernel.Native.Fd;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.SocketAddress;
import java.net.SocketOption;
import java.nio.channels.AlreadyBoundException;
import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.Channel;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.Set;

/**
 * A blocking listener on a socket that the parent process passed down. One thread accepts; any may close.
 *
 * <p>Closing it only ends the accepting. Closing the JDK's inherited channel itself would point standard output and
 * error at /dev/null, and so hide any error of the last sync.
 */
public final class InheritedListener extends ServerSocketChannel {
    private final ServerSocketChannel inherited;
    private final Selector selector = Selector.open();

    private InheritedListener(ServerSocketChannel inherited) throws IOException {
        super(inherited.provider());
        this.inherited = inherited;
        inherited.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
    }

    /** Takes over the descriptor. The JDK allows this once in a process. */
    public static ServerSocketChannel of(int fd) throws IOException {
        String what = "cannot take the socket passed as descriptor " + fd;
        Channel channel;
        // The JDK looks for an inherited socket on standard input only.
        try (Fd input = new Fd(Native.call(what, libc -> libc.dup(0)))) {
            Native.call(what, libc -> libc.dup2(fd, 0));
            channel = System.inheritedChannel();
            Native.call(what, libc -> libc.dup2(input.fd(), 0));
        }
        if (!(channel instanceof ServerSocketChannel listener)) {
            throw new IOException(what + ": it is no listening stream socket; use ListenStream= and Accept=no");
        }
        new Fd(fd).close();
        return new InheritedListener(listener);
    }

    @Override
    public SocketChannel accept() throws IOException {
        try {
            while (true) {
                selector.select(key -> {});
                if (Thread.currentThread().isInterrupted()) {
                    close();
                }
                SocketChannel connection = isOpen() ? inherited.accept() : null;
                if (connection != null) {
                    return connection;
                }
            }
        } catch (ClosedSelectorException e) {
            throw new AsynchronousCloseException();
        }
    }

    @Override
    protected void implCloseSelectableChannel() throws IOException {
        selector.close();
    }

    @Override
    protected void implConfigureBlocking(boolean block) {
        throw new UnsupportedOperationException("an inherited listener always blocks");
    }

    @Override
    public ServerSocketChannel bind(SocketAddress local, int backlog) {
        throw new AlreadyBoundException();
    }

    @Override
    public SocketAddress getLocalAddress() throws IOException {
        return inherited.getLocalAddress();
    }

    @Override
    public <T> ServerSocketChannel setOption(SocketOption<T> name, T value) throws IOException {
        inherited.setOption(name, value);
        return this;
    }

    @Override
    public <T> T getOption(SocketOption<T> name) throws IOException {
        return inherited.getOption(name);
    }

    @Override
    public Set<SocketOption<?>> supportedOptions() {
        return inherited.supportedOptions();
    }

    @Override
    public ServerSocket socket() {
        throw new UnsupportedOperationException("an inherited listener has no socket adaptor");
    }
}

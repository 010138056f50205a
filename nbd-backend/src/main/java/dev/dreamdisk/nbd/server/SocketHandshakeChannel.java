package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.protocol.HandshakeChannel;
import dev.dreamdisk.nbd.transport.Tls;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Blocking reads and writes on a client's socket, with one time limit for the whole handshake. */
final class SocketHandshakeChannel implements HandshakeChannel {
    private final ClientSocket socket;
    private final ByteBuffer input;
    private final ClientTimeout timeout;
    private @Nullable Tls pendingTls;

    SocketHandshakeChannel(ClientSocket socket, ByteBuffer input, ServerOptions options) {
        this.socket = socket;
        this.input = input;
        this.timeout = new ClientTimeout(options.limits().handshake());
        this.pendingTls = options.tls();
    }

    @Override
    public ByteBuffer read(int bytes) throws IOException {
        while (input.remaining() < bytes) {
            requireInTime(!timeout.hasExpired());
            if (!socket.readMore(input)) {
                requireInTime(socket.await(true, !socket.transport().flush(), timeout));
            }
        }
        ByteBuffer data = input.slice(input.position(), bytes);
        input.position(input.position() + bytes);
        return data;
    }

    @Override
    public void write(ByteBuffer bytes) throws IOException {
        ByteBuffer[] vector = {bytes};
        while (true) {
            socket.transport().write(vector, 0, 1);
            if (socket.transport().flush() && !bytes.hasRemaining()) {
                return;
            }
            socket.requireRunning();
            requireInTime(socket.await(false, true, timeout));
        }
    }

    @Override
    public boolean awaitsTls() {
        return pendingTls != null;
    }

    @Override
    public void startTls() throws IOException {
        if (input.hasRemaining()) {
            // Else bytes that anyone on the way could have added would count as protected.
            throw new ProtocolException("the client sent plain text after STARTTLS");
        }
        socket.protect(Objects.requireNonNull(pendingTls)::protect);
        pendingTls = null;
    }

    private static void requireInTime(boolean inTime) throws ProtocolException {
        if (!inTime) {
            throw new ProtocolException("the handshake took too long");
        }
    }
}

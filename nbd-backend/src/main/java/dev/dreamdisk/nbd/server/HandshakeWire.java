package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.protocol.Wire;
import dev.dreamdisk.nbd.transport.Tls;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Blocking reads and writes on a link, with one time limit for the whole handshake. Owned by the link's thread. */
final class HandshakeWire implements Wire {
    private final ClientSocket link;
    private final ByteBuffer input;
    private final ClientTimeout timeout;
    private @Nullable Tls pendingTls;

    HandshakeWire(ClientSocket link, ByteBuffer input, ServerOptions options) {
        this.link = link;
        this.input = input;
        this.timeout = new ClientTimeout(options.limits().handshake());
        this.pendingTls = options.tls();
    }

    @Override
    public ByteBuffer read(int bytes) throws IOException {
        while (input.remaining() < bytes) {
            requireInTime(!timeout.isSpent());
            if (!link.readMore(input)) {
                requireInTime(link.await(true, !link.transport().flush(), timeout));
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
            link.transport().write(vector, 0, 1);
            if (link.transport().flush() && !bytes.hasRemaining()) {
                return;
            }
            link.requireRunning();
            requireInTime(link.await(false, true, timeout));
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
        link.protect(Objects.requireNonNull(pendingTls)::protect);
        pendingTls = null;
    }

    private static void requireInTime(boolean inTime) throws ProtocolException {
        if (!inTime) {
            throw new ProtocolException("the handshake took too long");
        }
    }
}

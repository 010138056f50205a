package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.protocol.Handshake;
import dev.dreamdisk.nbd.protocol.SessionOptions;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One client, from its handshake to its end.
 *
 * @param negotiates false for a socket that starts in the transmission phase
 * @param ended completes when the socket is closed and none of its requests is in flight
 */
record Connection(ClientSocket link, boolean negotiates, CompletableFuture<Void> ended) {
    private static final Logger LOG = LoggerFactory.getLogger(Connection.class);

    /** Runs on the connection's own thread, and leaves the link open. */
    void serve(ServerContext backend) {
        ConnectionMemory memory = backend.memory().takeBlock();
        ByteBuffer input = memory.newInput();
        try {
            SessionOptions terms = negotiates ? negotiate(backend, input) : SessionOptions.simple(backend.export());
            new Transmission(backend, link, memory, input, terms).run();
        } catch (ProtocolException | SSLException fault) {
            LOG.warn("Dropped a client: {}", fault.getMessage());
        } catch (IOException gone) {
            LOG.debug("A connection ended: {}", gone.getMessage());
        }
        // Not after a bug, which may leave requests in flight that use it.
        backend.memory().giveBack(memory);
    }

    /** A handshake changes nothing that is shared, so no stranger gets to end the server through a bug in one. */
    private SessionOptions negotiate(ServerContext backend, ByteBuffer input) throws IOException {
        try {
            return Handshake.negotiate(new HandshakeWire(link, input, backend.options()), backend.export());
        } catch (RuntimeException bug) {
            LOG.debug("A handshake met a bug", bug);
            throw new ProtocolException("its handshake failed with " + bug);
        }
    }
}

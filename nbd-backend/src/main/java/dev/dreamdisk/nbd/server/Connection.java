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
record Connection(ClientSocket socket, boolean negotiates, CompletableFuture<Void> ended) {
    private static final Logger LOG = LoggerFactory.getLogger(Connection.class);

    /** Runs on the connection's own thread, and leaves the socket open. */
    void serve(ServerContext context) {
        ConnectionMemory memory = context.memory().takeBlock();
        ByteBuffer input = memory.newInput();
        try {
            SessionOptions session = negotiates ? negotiate(context, input) : SessionOptions.simple(context.export());
            new Transmission(context, socket, memory, input, session).run();
        } catch (ProtocolException | SSLException fault) {
            LOG.warn("Dropped a client: {}", fault.getMessage());
        } catch (IOException gone) {
            LOG.debug("A connection ended: {}", gone.getMessage());
        }
        // Not after a bug, which may leave requests in flight that use it.
        context.memory().giveBack(memory);
    }

    /** A handshake changes nothing that is shared, so no stranger gets to end the server through a bug in one. */
    private SessionOptions negotiate(ServerContext context, ByteBuffer input) throws IOException {
        try {
            return Handshake.negotiate(new SocketHandshakeChannel(socket, input, context.options()), context.export());
        } catch (RuntimeException bug) {
            LOG.debug("A handshake met a bug", bug);
            throw new ProtocolException("its handshake failed with " + bug);
        }
    }
}

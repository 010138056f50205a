package dev.dreamdisk.nbd.protocol;

import java.io.IOException;
import java.nio.ByteBuffer;

/** The connection as the handshake sees it. Every call blocks until it is done, or throws. */
public interface HandshakeChannel {
    /** The next bytes, at most {@link Handshake#MAX_OPTION_BYTES}, valid until the next read. */
    ByteBuffer read(int bytes) throws IOException;

    void write(ByteBuffer bytes) throws IOException;

    /** Whether the server demands TLS and it has not started yet. */
    boolean awaitsTls();

    /** Sends and receives everything from here on through TLS. */
    void startTls() throws IOException;
}

package dev.dreamdisk.nbd.transport;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLEngineResult.Status;
import javax.net.ssl.SSLException;

/** TLS over a socket. Its handshake runs inside the first reads. */
final class TlsTransport implements Transport {
    private static final int BUFFERED_RECORDS = 6;

    private final SocketChannel channel;
    private final SSLEngine engine;
    private final int recordBytes;
    private final ByteBuffer[] nothing = {ByteBuffer.allocate(0)};

    /** Encrypted bytes up to its position. */
    private final ByteBuffer sending;

    /** Encrypted bytes from position to limit. */
    private final ByteBuffer received;

    /** Decrypted bytes from position to limit. */
    private final ByteBuffer decrypted;

    TlsTransport(SocketChannel channel, SSLEngine engine) {
        this.channel = channel;
        this.engine = engine;
        recordBytes = engine.getSession().getPacketBufferSize();
        sending = ByteBuffer.allocate(BUFFERED_RECORDS * recordBytes);
        received = ByteBuffer.allocate(BUFFERED_RECORDS * recordBytes).limit(0);
        decrypted = ByteBuffer.allocate(2 * recordBytes).limit(0);
    }

    @Override
    public int read(ByteBuffer into) throws IOException {
        int total = 0;
        while (into.hasRemaining()) {
            if (decrypted.hasRemaining()) {
                int bytes = Math.min(into.remaining(), decrypted.remaining());
                into.put(into.position(), decrypted, decrypted.position(), bytes);
                into.position(into.position() + bytes);
                decrypted.position(decrypted.position() + bytes);
                total += bytes;
            } else if (engine.isInboundDone()) {
                return total > 0 ? total : -1;
            } else if (!decryptRecord()) {
                int bytes = channel.read(received.compact());
                received.flip();
                if (bytes <= 0) {
                    return total > 0 ? total : bytes;
                }
            }
        }
        return total;
    }

    @Override
    public void write(ByteBuffer[] buffers, int first, int count) throws IOException {
        ByteBuffer last = buffers[first + count - 1];
        // One record's room stays free for what the engine has to say by itself, such as a key update.
        while (last.hasRemaining() && (sending.remaining() >= 2 * recordBytes || flush())) {
            SSLEngineResult result = wrap(buffers, first, count);
            if (result.bytesProduced() == 0) {
                throw new SSLException("TLS sends no more: " + result.getStatus());
            }
        }
    }

    @Override
    public boolean flush() throws IOException {
        if (sending.position() > 0) {
            try {
                channel.write(sending.flip());
            } finally {
                sending.compact();
            }
        }
        return sending.position() == 0;
    }

    @Override
    public boolean isStateless() {
        return false;
    }

    /** Sends the closing alert, or the one that tells why the handshake failed, if there is room for it. */
    @Override
    public void close() throws IOException {
        try (channel) {
            engine.closeOutbound();
            wrap(nothing, 0, 1);
            flush();
        }
    }

    /** False if no whole record has arrived. */
    private boolean decryptRecord() throws IOException {
        Status status = unwrap().getStatus();
        decrypted.flip();
        if (status == Status.BUFFER_OVERFLOW) {
            throw new SSLException("a TLS record is too long");
        }
        if (status != Status.CLOSED) {
            advanceHandshake();
        }
        return status != Status.BUFFER_UNDERFLOW;
    }

    /** A malformed message can make the engine throw something unchecked, which must end only this connection. */
    private SSLEngineResult wrap(ByteBuffer[] buffers, int first, int count) throws SSLException {
        try {
            return engine.wrap(buffers, first, count, sending);
        } catch (RuntimeException failure) {
            throw new SSLException(failure);
        }
    }

    private SSLEngineResult unwrap() throws SSLException {
        try {
            return engine.unwrap(received, decrypted.clear());
        } catch (RuntimeException failure) {
            throw new SSLException(failure);
        }
    }

    private void advanceHandshake() throws IOException {
        while (true) {
            HandshakeStatus status = engine.getHandshakeStatus();
            if (status == HandshakeStatus.NEED_TASK) {
                engine.getDelegatedTask().run();
            } else if (status == HandshakeStatus.NEED_WRAP) {
                if (wrap(nothing, 0, 1).getStatus() != Status.OK) {
                    throw new SSLException("the TLS handshake cannot go on");
                }
                flush();
            } else {
                return;
            }
        }
    }
}

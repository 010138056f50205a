package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.export.Preparer;
import dev.dreamdisk.nbd.protocol.RequestHeader;
import dev.dreamdisk.nbd.protocol.RequestType;
import dev.dreamdisk.nbd.protocol.SessionOptions;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Lets the ring's thread read a connection's socket itself. During a stream of small requests that saves a wake-up for
 * each batch, which costs more than the requests do. Anything but a small valid request is left unread, and sends the
 * input back to the connection's thread. The thread that has the input owns this object.
 */
final class InlineReader {
    private static final int SMALL_BYTES = 32 << 10;

    /** A client that has sent nothing for this long is no longer worth a system call between every two batches. */
    private static final long IDLE_NANOS = 2_000_000;

    private final ClientSocket socket;
    private final ByteBuffer input;
    private final SessionOptions session;
    private final Preparer preparer;
    private final RequestPool pool;
    private final RequestHeader header = new RequestHeader();
    private final Request[] staged = new Request[RequestPool.DEPTH];
    private int stagedCount;
    private long inputNanos;
    private volatile boolean lent;
    private volatile boolean recalled;

    InlineReader(ClientSocket socket, ByteBuffer input, SessionOptions session, Preparer preparer, RequestPool pool) {
        this.socket = socket;
        this.input = input;
        this.session = session;
        this.preparer = preparer;
        this.pool = pool;
    }

    boolean canHandle(RequestHeader request) {
        RequestType command = request.command();
        return (command == RequestType.READ || command == RequestType.WRITE || command == RequestType.FLUSH)
                && request.length() <= SMALL_BYTES
                && session.refusal(request) == null
                && (command != RequestType.WRITE
                        || preparer.preparedBytes(request.offset(), (int) request.length()) == 0);
    }

    /**
     * Lends the input to the ring's thread. The connection's thread calls this between two requests, and must then
     * leave the input alone while {@link #isLent}.
     */
    boolean tryLend(RequestRing ring) {
        inputNanos = System.nanoTime();
        lent = true;
        if (socket.transport().isStateless() && ring.tryBorrow(this)) {
            return true;
        }
        lent = false;
        return false;
    }

    boolean isLent() {
        return lent;
    }

    /** Asks for the input back. The connection's thread calls this when it is ending. */
    void recall() {
        recalled = true;
    }

    /** On the ring's thread: publishes what has arrived. False if the input has to go back. */
    boolean pump(RequestRing ring, long nowNanos) {
        boolean keep = !recalled && !socket.isStopping() && fill(nowNanos) && stageAll();
        if (stagedCount > 0) {
            ring.publish(staged, stagedCount);
            stagedCount = 0;
        }
        return keep;
    }

    /** Returns the input to the connection's thread. The ring's thread calls this. */
    void giveBack() {
        lent = false;
        socket.wake();
    }

    private boolean fill(long nowNanos) {
        try {
            int bytes = socket.transport().read(input.compact());
            inputNanos = bytes > 0 ? nowNanos : inputNanos;
            return bytes >= 0 && nowNanos - inputNanos < IDLE_NANOS;
        } catch (IOException broken) {
            // The connection's thread finds the socket closed, and acts on it.
            return false;
        } finally {
            input.flip();
        }
    }

    private boolean stageAll() {
        while (input.remaining() >= RequestHeader.BYTES) {
            int start = input.position();
            boolean canHandle = parse() && canHandle(header);
            int payloadBytes = header.command() == RequestType.WRITE ? (int) header.length() : 0;
            boolean arriving = canHandle && payloadBytes > input.remaining();
            Request request = canHandle && !arriving ? pool.tryAcquire((int) header.length(), 0) : null;
            if (request == null) {
                input.position(start);
                return arriving;
            }
            request.start(header, null);
            if (payloadBytes > 0) {
                ByteBuffer data = request.buffer.data();
                data.put(data.position(), input, input.position(), payloadBytes);
                input.position(input.position() + payloadBytes);
            }
            staged[stagedCount++] = request;
        }
        return true;
    }

    private boolean parse() {
        try {
            header.parse(input);
            return true;
        } catch (java.net.ProtocolException forTheConnectionsThread) {
            return false;
        }
    }
}

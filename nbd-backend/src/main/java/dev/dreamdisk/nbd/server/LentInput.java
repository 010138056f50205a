package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.export.Preparer;
import dev.dreamdisk.nbd.protocol.RequestHeader;
import dev.dreamdisk.nbd.protocol.RequestType;
import dev.dreamdisk.nbd.protocol.SessionOptions;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * A connection's input while the ring's thread reads it. During a stream of small requests that spares a wake-up for
 * each batch, which costs more than the requests do. Anything but a small valid request is left unread, and sends the
 * input back to the connection's thread. Whichever of the two has the input owns this.
 */
final class LentInput {
    private static final int SMALL_BYTES = 32 << 10;

    /** A client that has sent nothing for this long is no longer worth a system call between every two batches. */
    private static final long IDLE_NANOS = 2_000_000;

    private final ClientSocket link;
    private final ByteBuffer input;
    private final SessionOptions terms;
    private final Preparer preparer;
    private final RequestPool pool;
    private final RequestHeader header = new RequestHeader();
    private final Request[] staged = new Request[RequestPool.DEPTH];
    private int stagedCount;
    private long inputNanos;
    private volatile boolean lent;
    private volatile boolean recalled;

    LentInput(ClientSocket link, ByteBuffer input, SessionOptions terms, Preparer preparer, RequestPool pool) {
        this.link = link;
        this.input = input;
        this.terms = terms;
        this.preparer = preparer;
        this.pool = pool;
    }

    boolean suits(RequestHeader request) {
        RequestType command = request.command();
        return (command == RequestType.READ || command == RequestType.WRITE || command == RequestType.FLUSH)
                && request.length() <= SMALL_BYTES
                && terms.refusal(request) == null
                && (command != RequestType.WRITE
                        || preparer.preparedBytes(request.offset(), (int) request.length()) == 0);
    }

    /** On the connection's thread, between two requests. It must then leave the input alone while {@link #isLent}. */
    boolean tryLend(RequestRing ring) {
        inputNanos = System.nanoTime();
        lent = true;
        if (link.transport().isStateless() && ring.tryBorrow(this)) {
            return true;
        }
        lent = false;
        return false;
    }

    boolean isLent() {
        return lent;
    }

    /** On the connection's thread, which is ending. */
    void recall() {
        recalled = true;
    }

    /** On the ring's thread: publishes what has arrived. False if the input has to go back. */
    boolean pump(RequestRing ring, long nowNanos) {
        boolean keep = !recalled && !link.isStopping() && fill(nowNanos) && stageAll();
        if (stagedCount > 0) {
            ring.publish(staged, stagedCount);
            stagedCount = 0;
        }
        return keep;
    }

    /** On the ring's thread. */
    void giveBack() {
        lent = false;
        link.wake();
    }

    private boolean fill(long nowNanos) {
        try {
            int bytes = link.transport().read(input.compact());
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
            boolean suits = parse() && suits(header);
            int payloadBytes = header.command() == RequestType.WRITE ? (int) header.length() : 0;
            boolean arriving = suits && payloadBytes > input.remaining();
            Request request = suits && !arriving ? pool.tryAcquire((int) header.length(), 0) : null;
            if (request == null) {
                input.position(start);
                return arriving;
            }
            request.start(header, null);
            if (payloadBytes > 0) {
                ByteBuffer data = request.lease.data();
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

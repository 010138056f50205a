package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.protocol.ReplyHeader;
import dev.dreamdisk.nbd.transport.Transport;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;

/**
 * One connection's replies, sent many to a system call.
 *
 * <p>The ring's thread sends them itself, which saves a wake-up. When that would mean waiting, encrypting or copying
 * much, it hands the outbox over to the connection's thread, which hands it back once it is empty. Only the thread
 * that has it touches the vector.
 */
final class Outbox {
    /** From here on, copying into the socket takes longer than waking the connection's thread. */
    private static final int HAND_OVER_BYTES = 256 << 10;

    private final Transport transport;
    private final RequestPool pool;
    private final boolean structured;
    private final Runnable wake;

    /** Guarded by this. */
    private final ArrayDeque<Request> ready = new ArrayDeque<>(RequestPool.DEPTH);

    private volatile boolean handedOver;

    private final ByteBuffer[] vector = new ByteBuffer[2 * RequestPool.DEPTH];
    private final Request[] requestEndingAt = new Request[vector.length];
    private int first;
    private int end;

    Outbox(Transport transport, RequestPool pool, boolean structured, Runnable wake) {
        this.transport = transport;
        this.pool = pool;
        this.structured = structured;
        this.wake = wake;
    }

    /** On the ring's thread: queues a reply. The caller must not touch the request again. */
    synchronized void add(Request request) {
        ready.add(request);
    }

    /** On the ring's thread: sends what is queued, or has it sent. It never waits. */
    void dispatch() {
        if (handedOver) {
            return;
        }
        long bytes = gather();
        if (first == end) {
            return;
        }
        if (bytes >= HAND_OVER_BYTES || !transport.isStateless() || !trySend()) {
            handedOver = true;
            wake.run();
        }
    }

    /** On the connection's thread: sends what was handed over. False if the socket is full. */
    boolean sendHandedOver() throws IOException {
        while (handedOver) {
            if (first < end && !send()) {
                return false;
            }
            gatherOrHandBack();
        }
        return true;
    }

    /** On the connection's thread: drops what was handed over, for a client that is gone. */
    void dropHandedOver() {
        while (handedOver) {
            for (int i = first; i < end; i++) {
                vector[i].position(vector[i].limit());
            }
            releaseSent();
            gatherOrHandBack();
        }
    }

    private synchronized void gatherOrHandBack() {
        gather();
        handedOver = first < end;
    }

    /** Refills the empty vector, and gives the bytes of data in it. */
    private synchronized long gather() {
        first = 0;
        end = 0;
        long bytes = 0;
        for (Request request = ready.poll(); request != null; request = ready.poll()) {
            int dataBytes = request.error == null ? request.replyBytes : 0;
            ReplyHeader.encode(request.replyHeader, request.header, structured, request.error, dataBytes);
            vector[end++] = request.replyHeader;
            if (dataBytes > 0) {
                ByteBuffer data = request.lease.data();
                requestEndingAt[end - 1] = null;
                vector[end++] = data.limit(data.position() + dataBytes);
            }
            requestEndingAt[end - 1] = request;
            bytes += dataBytes;
        }
        return bytes;
    }

    private boolean trySend() {
        try {
            return send();
        } catch (IOException broken) {
            // The connection's thread meets the same error, and can act on it.
            return false;
        }
    }

    private boolean send() throws IOException {
        transport.write(vector, first, end - first);
        releaseSent();
        return first == end;
    }

    private void releaseSent() {
        for (; first < end && !vector[first].hasRemaining(); first++) {
            if (requestEndingAt[first] != null) {
                pool.release(requestEndingAt[first]);
            }
        }
        pool.wakeIfAwaited();
    }
}

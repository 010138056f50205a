package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.export.ExportException;
import dev.dreamdisk.nbd.export.Preparer;
import dev.dreamdisk.nbd.protocol.ReplyHeader;
import dev.dreamdisk.nbd.protocol.RequestType;
import dev.dreamdisk.nbd.transport.Transport;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * One connection's replies, sent many to a system call.
 *
 * <p>The ring's thread sends them itself, which saves a wake-up. When that would mean waiting, encrypting,
 * decompressing or copying much, it hands the queue over to the connection's thread, which hands it back once it is
 * empty. Only the thread that has it touches the vector.
 */
final class ReplyQueue {
    /** From this size on, copying into the socket takes longer than waking the connection's thread. */
    private static final int HAND_OVER_BYTES = 256 << 10;

    private final Transport transport;
    private final RequestPool pool;
    private final Preparer preparer;
    private final boolean structured;
    private final Runnable wake;

    /** Guarded by this. */
    private final ArrayDeque<Request> ready = new ArrayDeque<>(RequestPool.DEPTH);

    private volatile boolean handedOver;

    private final ByteBuffer[] vector = new ByteBuffer[2 * RequestPool.DEPTH];
    private final Request[] requestEndingAt = new Request[vector.length];
    private final Request[] gathered = new Request[RequestPool.DEPTH];
    private int gatheredCount;
    private long gatheredBytes;
    private boolean gatheredUnfinished;
    private int first;
    private int end;

    ReplyQueue(Transport transport, RequestPool pool, Preparer preparer, boolean structured, Runnable wake) {
        this.preparer = preparer;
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
        gather();
        if (gatheredCount == 0) {
            return;
        }
        if (gatheredBytes >= HAND_OVER_BYTES || gatheredUnfinished || !transport.isStateless() || !trySend()) {
            handedOver = true;
            wake.run();
        }
    }

    /**
     * On the connection's thread: sends some of what was handed over, and keeps the thread awake if there is more, so that
     * it can feed the ring in between. False if the socket is full.
     */
    boolean sendHandedOver() throws IOException {
        if (handedOver) {
            if (!send()) {
                return false;
            }
            gatherOrHandBack();
            if (handedOver) {
                wake.run();
            }
        }
        return true;
    }

    /** On the connection's thread: drops what was handed over, for a client that is gone. */
    void dropHandedOver() {
        while (handedOver) {
            encodeGathered();
            for (int i = first; i < end; i++) {
                vector[i].position(vector[i].limit());
            }
            releaseSent();
            gatherOrHandBack();
        }
    }

    private synchronized void gatherOrHandBack() {
        gather();
        handedOver = gatheredCount > 0;
    }

    /** Takes what is ready, once the vector is empty. */
    private synchronized void gather() {
        first = 0;
        end = 0;
        gatheredBytes = 0;
        gatheredUnfinished = false;
        while (gatheredBytes < HAND_OVER_BYTES && !ready.isEmpty()) {
            Request request = ready.remove();
            gathered[gatheredCount++] = request;
            gatheredBytes += request.replyBytes;
            gatheredUnfinished |= unfinishedOf(request) != null;
        }
    }

    private static @Nullable ByteBuffer unfinishedOf(Request request) {
        return request.error == null && request.header.command() == RequestType.READ ? request.buffer.prepared() : null;
    }

    /** Fills the vector. It holds no lock, as finishing a read takes long. */
    private void encodeGathered() {
        for (int i = 0; i < gatheredCount; i++) {
            Request request = gathered[i];
            finish(request);
            int dataBytes = request.error == null ? request.replyBytes : 0;
            ReplyHeader.encode(request.replyHeader, request.header, structured, request.error, dataBytes);
            vector[end++] = request.replyHeader;
            if (dataBytes > 0) {
                ByteBuffer data = request.buffer.data();
                requestEndingAt[end - 1] = null;
                vector[end++] = data.limit(data.position() + dataBytes);
            }
            requestEndingAt[end - 1] = request;
        }
        gatheredCount = 0;
    }

    private void finish(Request request) {
        ByteBuffer unfinished = unfinishedOf(request);
        try {
            if (unfinished != null) {
                preparer.finish(request.buffer.data(), unfinished);
            }
        } catch (ExportException failure) {
            request.error = failure.errno();
        }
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
        encodeGathered();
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

package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.export.Errno;
import dev.dreamdisk.nbd.export.PendingCompletion;
import dev.dreamdisk.nbd.protocol.RequestHeader;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A request and its reply, reused for the life of a connection. One thread holds it at a time: the connection's, then
 * the ring's, then whichever sends the reply.
 */
final class Request {
    final RequestHeader header = new RequestHeader();
    final RequestBuffer buffer = new RequestBuffer();
    final ByteBuffer replyHeader;
    final ReplyQueue replies;
    final ClientSocket socket;
    final RequestPool pool;

    @Nullable
    Errno error;

    /** How much of the buffer's data a successful reply carries. */
    int replyBytes;

    /** The {@link System#nanoTime} before which the reply must not leave; 0 for none. */
    long dueNanos;

    /** Whether an injected fault delays the reply, so that {@link #dueNanos} may be far off. */
    boolean late;

    /** A second time that the reply must wait for, which the export does not know yet. */
    @Nullable
    PendingCompletion pendingCompletion;

    Request(ByteBuffer replyHeader, ReplyQueue replies, ClientSocket socket, RequestPool pool) {
        this.pool = pool;
        this.socket = socket;
        this.replyHeader = replyHeader;
        this.replies = replies;
    }

    void start(RequestHeader parsed, @Nullable Errno refusal) {
        header.copyFrom(parsed);
        error = refusal;
        replyBytes = 0;
        dueNanos = 0;
        late = false;
        pendingCompletion = null;
    }

    /** Whether it is a change that has not failed so far. */
    boolean isLiveChange() {
        return error == null && header.command().changes();
    }
}

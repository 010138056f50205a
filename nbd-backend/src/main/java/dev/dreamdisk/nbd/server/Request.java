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
    final Lease lease = new Lease();
    final ByteBuffer replyHeader;
    final ReplyQueue replies;
    final ClientSocket link;
    final RequestPool pool;

    @Nullable
    Errno error;

    /** How much of the lease's data a successful reply carries. */
    int replyBytes;

    /** The {@link System#nanoTime} before which the reply must not leave; 0 for none. */
    long dueNanos;

    /** Whether that time may be far off. */
    boolean late;

    /** A further such time, until it is known. */
    @Nullable
    PendingCompletion undecided;

    Request(ByteBuffer replyHeader, ReplyQueue replies, ClientSocket link, RequestPool pool) {
        this.pool = pool;
        this.link = link;
        this.replyHeader = replyHeader;
        this.replies = replies;
    }

    void start(RequestHeader parsed, @Nullable Errno refusal) {
        header.copyFrom(parsed);
        error = refusal;
        replyBytes = 0;
        dueNanos = 0;
        late = false;
        undecided = null;
    }

    /** Whether it is a change that has not failed so far. */
    boolean isLiveChange() {
        return error == null && header.command().changes();
    }
}

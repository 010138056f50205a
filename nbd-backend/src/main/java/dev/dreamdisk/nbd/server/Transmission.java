package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.export.Errno;
import dev.dreamdisk.nbd.export.Preparer;
import dev.dreamdisk.nbd.protocol.RequestHeader;
import dev.dreamdisk.nbd.protocol.RequestType;
import dev.dreamdisk.nbd.protocol.SessionOptions;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The transmission phase of one connection: it parses requests and publishes them to the ring, all that one read
 * brought at a time. Whenever it waits, it also sends the replies that were handed over.
 */
final class Transmission {
    private static final Logger LOG = LoggerFactory.getLogger(Transmission.class);

    /** Room for 4,096 extents. A client asks again for the rest. */
    private static final int BLOCK_STATUS_BYTES = 32 << 10;

    private final ClientSocket socket;
    private final ByteBuffer input;
    private final SessionOptions session;
    private final RequestRing ring;
    private final Preparer preparer;
    private final Duration drainLimit;
    private final ClientTimeout stall;
    private final RequestPool pool;
    private final ReplyQueue replies;
    private final RequestHeader header = new RequestHeader();
    private final Request[] staged = new Request[RequestPool.DEPTH];
    private int stagedCount;
    private final InlineReader inlineReader;
    private @Nullable ClientTimeout stopping;
    private boolean abandoned;

    Transmission(
            ServerContext context,
            ClientSocket socket,
            ConnectionMemory memory,
            ByteBuffer input,
            SessionOptions session) {
        this.socket = socket;
        this.input = input;
        this.session = session;
        ring = context.ring();
        preparer = context.export().newPreparer();
        drainLimit = context.options().limits().drain();
        stall = new ClientTimeout(context.options().limits().stall());
        pool = new RequestPool(context.memory(), memory.newSlab(), socket::wake);
        replies = new ReplyQueue(socket.transport(), pool, preparer, session.structured(), socket::wake);
        inlineReader = new InlineReader(socket, input, session, preparer, pool);
        for (int i = 0; i < RequestPool.DEPTH; i++) {
            pool.add(new Request(memory.newReplyHeader(i), replies, socket, pool));
        }
    }

    /**
     * Serves until the client leaves. No request is in flight afterwards, unless it throws something unchecked: the
     * count of them may then be wrong, and waiting for it could take for ever.
     */
    void run() throws IOException {
        try {
            while (nextHeader()) {
                boolean small = inlineReader.canHandle(header);
                Errno refusal = session.refusal(header);
                if (refusal == null) {
                    accept();
                } else {
                    refuse(refusal);
                }
                if (small && input.remaining() < RequestHeader.BYTES) {
                    lendInput();
                }
            }
        } catch (IOException ended) {
            drain(true);
            throw ended;
        }
        drain(false);
    }

    private void lendInput() throws IOException {
        publish();
        if (inlineReader.tryLend(ring)) {
            while (inlineReader.isLent()) {
                await(false, false);
            }
        }
    }

    private boolean nextHeader() throws IOException {
        while (input.remaining() < RequestHeader.BYTES) {
            fillInput();
        }
        header.parse(input);
        return header.command() != RequestType.DISC;
    }

    private void accept() throws IOException {
        int dataBytes = switch (header.command()) {
            case READ, WRITE -> (int) header.length();
            case BLOCK_STATUS -> BLOCK_STATUS_BYTES;
            default -> 0;
        };
        boolean hasPayload = header.command() == RequestType.WRITE && dataBytes > 0;
        int sideBytes = hasPayload
                ? preparer.preparedBytes(header.offset(), dataBytes)
                : header.command() == RequestType.READ ? preparer.unfinishedBytes(header.offset(), dataBytes) : 0;
        Request request = acquire(dataBytes, sideBytes);
        request.start(header, null);
        if (hasPayload) {
            try {
                receive(request.buffer.data());
                prepare(request.buffer);
            } catch (IOException unfinished) {
                pool.release(request);
                throw unfinished;
            }
        }
        staged[stagedCount++] = request;
    }

    /**
     * Answers with an error. Clients expect no reply until a write's payload is sent, so it is skipped first, unless
     * oversized.
     */
    private void refuse(Errno refusal) throws IOException {
        long payloadBytes = header.command() == RequestType.WRITE ? header.length() : 0;
        boolean oversized = payloadBytes > SessionOptions.MAX_PAYLOAD_BYTES;
        skip(oversized ? 0 : payloadBytes);
        Request request = acquire(0, 0);
        request.start(header, refusal);
        staged[stagedCount++] = request;
        skip(oversized ? payloadBytes : 0);
    }

    private Request acquire(int dataBytes, int preparedBytes) throws IOException {
        while (true) {
            Request request = pool.tryAcquire(dataBytes, preparedBytes);
            if (request != null) {
                return request;
            }
            socket.requireRunning();
            publish();
            await(false, false);
        }
    }

    /** Small payloads are copied from the input, and the rest of a large one is read straight into place. */
    private void receive(ByteBuffer data) throws IOException {
        int buffered = Math.min(data.remaining(), input.remaining());
        data.put(data.position(), input, input.position(), buffered).position(data.position() + buffered);
        input.position(input.position() + buffered);
        while (data.hasRemaining()) {
            publish();
            replies.sendHandedOver();
            if (!socket.read(data)) {
                await(true, true);
            }
        }
    }

    private void prepare(RequestBuffer buffer) {
        ByteBuffer prepared = buffer.prepared();
        if (prepared != null) {
            publish();
            preparer.prepare(header.offset(), buffer.data(), prepared);
        }
    }

    private void skip(long bytes) throws IOException {
        long left = bytes;
        while (left > input.remaining()) {
            left -= input.remaining();
            input.position(input.limit());
            fillInput();
        }
        input.position(input.position() + (int) left);
    }

    private void fillInput() throws IOException {
        publish();
        replies.sendHandedOver();
        if (!socket.readMore(input)) {
            await(true, false);
        }
    }

    private void publish() {
        if (stagedCount > 0) {
            ring.publish(staged, stagedCount);
            stagedCount = 0;
        }
    }

    /** Sends the replies that the socket has room for, then waits once. */
    private void await(boolean forInput, boolean midPayload) throws IOException {
        await(forInput, midPayload, !send());
    }

    /** Sends the replies that were handed over. Returns false if the socket is full. */
    private boolean send() throws IOException {
        boolean sent = replies.sendHandedOver();
        return socket.transport().flush() && sent;
    }

    /**
     * Waits for the socket. Drops a stalled client if it keeps the server from stopping, or other clients from memory.
     */
    private void await(boolean forInput, boolean midPayload, boolean full) throws IOException {
        if (full && socket.isStopping()) {
            stopping = stopping == null ? new ClientTimeout(drainLimit) : stopping;
            if (!socket.await(false, true, stopping)) {
                throw abandon("it did not take its replies while the server was stopping");
            }
        } else if ((full || midPayload) && pool.holdsSharedMemory()) {
            stall.restart();
            if (!socket.await(forInput, full, stall) && pool.keepsOthersWaiting()) {
                throw abandon("it stalled in a large request while others waited for the memory");
            }
        } else {
            socket.await(forInput, full);
        }
    }

    private ProtocolException abandon(String reason) {
        abandoned = true;
        return new ProtocolException(reason);
    }

    /**
     * Waits until no request is in flight. With {@code atOnce}, for a client that has gone, delayed replies do not
     * wait.
     */
    private void drain(boolean atOnce) throws IOException {
        inlineReader.recall();
        while (inlineReader.isLent()) {
            socket.await(false, false);
        }
        publish();
        if (atOnce) {
            ring.release(request -> request.socket == socket);
        }
        try {
            sendLastReplies();
        } catch (IOException gone) {
            LOG.debug("A client did not take its last replies: {}", gone.getMessage());
        }
        while (!pool.tryFinish()) {
            replies.dropHandedOver();
            socket.await(false, false);
        }
    }

    private void sendLastReplies() throws IOException {
        while (!abandoned) {
            // One answer decides both whether to wait and for what: a second try may empty TLS, and leave no wake-up.
            boolean full = !send();
            if (pool.tryFinish() && !full) {
                return;
            }
            await(false, false, full);
        }
    }
}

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
 * brought at a time. Whenever it waits, it also sends the replies that were handed over. Owned by the link's thread.
 */
final class Transmission {
    private static final Logger LOG = LoggerFactory.getLogger(Transmission.class);

    /** Room for 4,096 extents. A client asks again for the rest. */
    private static final int BLOCK_STATUS_BYTES = 32 << 10;

    private final ClientSocket link;
    private final ByteBuffer input;
    private final SessionOptions terms;
    private final RequestRing ring;
    private final Preparer preparer;
    private final Duration drainLimit;
    private final ClientTimeout stall;
    private final RequestPool pool;
    private final ReplyQueue replies;
    private final RequestHeader header = new RequestHeader();
    private final Request[] staged = new Request[RequestPool.DEPTH];
    private int stagedCount;
    private final LentInput lentInput;
    private @Nullable ClientTimeout stopping;
    private boolean abandoned;

    Transmission(
            ServerContext backend, ClientSocket link, ConnectionMemory memory, ByteBuffer input, SessionOptions terms) {
        this.link = link;
        this.input = input;
        this.terms = terms;
        ring = backend.ring();
        preparer = backend.export().newPreparer();
        drainLimit = backend.options().limits().drain();
        stall = new ClientTimeout(backend.options().limits().stall());
        pool = new RequestPool(backend.memory(), memory.newSlab(), link::wake);
        replies = new ReplyQueue(link.transport(), pool, preparer, terms.structured(), link::wake);
        lentInput = new LentInput(link, input, terms, preparer, pool);
        for (int i = 0; i < RequestPool.DEPTH; i++) {
            pool.stock(new Request(memory.newReplyHeader(i), replies, link, pool));
        }
    }

    /**
     * Serves until the client leaves. No request is in flight afterwards, unless it throws something unchecked: the
     * count of them may then be wrong, and waiting for it could take for ever.
     */
    void run() throws IOException {
        try {
            while (nextHeader()) {
                boolean small = lentInput.suits(header);
                Errno refusal = terms.refusal(header);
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
        if (lentInput.tryLend(ring)) {
            while (lentInput.isLent()) {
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
                receive(request.lease.data());
                prepare(request.lease);
            } catch (IOException unfinished) {
                pool.release(request);
                throw unfinished;
            }
        }
        staged[stagedCount++] = request;
    }

    /** Clients expect no reply before they have sent a write whole, but one past the limit should not have to wait. */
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
            link.requireRunning();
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
            if (!link.read(data)) {
                await(true, true);
            }
        }
    }

    private void prepare(Lease lease) {
        ByteBuffer prepared = lease.prepared();
        if (prepared != null) {
            publish();
            preparer.prepare(header.offset(), lease.data(), prepared);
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
        if (!link.readMore(input)) {
            await(true, false);
        }
    }

    private void publish() {
        if (stagedCount > 0) {
            ring.publish(staged, stagedCount);
            stagedCount = 0;
        }
    }

    /** Sends what it can, and waits once. */
    private void await(boolean forInput, boolean midPayload) throws IOException {
        await(forInput, midPayload, !send());
    }

    /** False if the socket is full. */
    private boolean send() throws IOException {
        boolean sent = replies.sendHandedOver();
        return link.transport().flush() && sent;
    }

    /** A client that keeps it waiting is dropped if it thereby keeps the server from stopping, or others from memory. */
    private void await(boolean forInput, boolean midPayload, boolean full) throws IOException {
        if (full && link.isStopping()) {
            stopping = stopping == null ? new ClientTimeout(drainLimit) : stopping;
            if (!link.await(false, true, stopping)) {
                throw abandon("it did not take its replies while the server was stopping");
            }
        } else if ((full || midPayload) && pool.holdsSharedMemory()) {
            stall.restart();
            if (!link.await(forInput, full, stall) && pool.keepsOthersWaiting()) {
                throw abandon("it stalled in a large request while others waited for the memory");
            }
        } else {
            link.await(forInput, full);
        }
    }

    private ProtocolException abandon(String reason) {
        abandoned = true;
        return new ProtocolException(reason);
    }

    /** A client that has gone, or is being dropped, keeps its place for no delayed reply. */
    private void drain(boolean atOnce) throws IOException {
        lentInput.recall();
        while (lentInput.isLent()) {
            link.await(false, false);
        }
        publish();
        if (atOnce) {
            ring.release(request -> request.link == link);
        }
        try {
            sendLastReplies();
        } catch (IOException gone) {
            LOG.debug("A client did not take its last replies: {}", gone.getMessage());
        }
        while (!pool.tryFinish()) {
            replies.dropHandedOver();
            link.await(false, false);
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

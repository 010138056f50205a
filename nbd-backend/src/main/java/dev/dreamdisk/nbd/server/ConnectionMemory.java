package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.protocol.ReplyHeader;
import java.nio.ByteBuffer;

/**
 * How one connection's block of direct memory is divided.
 *
 * <pre>
 *  | slab for requests' data | input | a reply header for each request |
 * </pre>
 */
record ConnectionMemory(ByteBuffer block) {
    static final int SLAB_BYTES = 1 << 20;

    /** Enough for one call to read 32 writes of 4 KiB with their headers. */
    private static final int INPUT_BYTES = 132 << 10;

    private static final int UNIT_BYTES = 4 << 10;
    private static final int HEADERS_OFFSET = SLAB_BYTES + INPUT_BYTES;

    static final int BYTES = HEADERS_OFFSET + RequestPool.DEPTH * ReplyHeader.MAX_BYTES;

    Slab newSlab() {
        return new Slab(0, block.slice(0, SLAB_BYTES), UNIT_BYTES);
    }

    ByteBuffer newInput() {
        return block.slice(SLAB_BYTES, INPUT_BYTES).limit(0);
    }

    ByteBuffer newReplyHeader(int requestIndex) {
        return block.slice(HEADERS_OFFSET + requestIndex * ReplyHeader.MAX_BYTES, ReplyHeader.MAX_BYTES);
    }
}

package dev.dreamdisk.nbd.protocol;

import dev.dreamdisk.nbd.export.Errno;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What goes before a reply's data, big-endian. A structured reply is always one chunk, so DF needs no work.
 *
 * <pre>
 *              0       4       6      8        16       20
 *  simple      | magic | errno        | cookie | data
 *  structured  | magic | flags | type | cookie | length | one of:
 *      data:    offset (8), data
 *      status:  context (4), then per extent: length (4), state (4)
 *      error:   errno (4), message length (2)
 * </pre>
 */
public final class ReplyHeader {
    public static final int MAX_BYTES = 28;
    public static final int EXTENT_BYTES = 8;

    static final int ALLOCATION_CONTEXT_ID = 1;

    private static final int SIMPLE_MAGIC = 0x67446698;
    private static final int STRUCTURED_MAGIC = 0x668e33ef;
    private static final char FLAG_DONE = 1;
    private static final char TYPE_NONE = 0;
    private static final char TYPE_OFFSET_DATA = 1;
    private static final char TYPE_BLOCK_STATUS = 5;
    private static final char TYPE_ERROR = 0x8001;
    private static final int STATE_HOLE_AND_ZERO = 3;

    private ReplyHeader() {}

    /** Fills {@code out}, ready to send. {@code dataBytes} of data or extents follow it. */
    public static void encode(
            ByteBuffer out, RequestHeader request, boolean structured, @Nullable Errno error, int dataBytes) {
        out.clear();
        RequestType command = request.command();
        if (!structured || (command != RequestType.READ && command != RequestType.BLOCK_STATUS)) {
            out.putInt(SIMPLE_MAGIC).putInt(error == null ? 0 : error.code()).putLong(request.cookie());
        } else if (error != null) {
            chunk(out, request, TYPE_ERROR, 6).putInt(error.code()).putChar((char) 0);
        } else if (dataBytes == 0) {
            chunk(out, request, TYPE_NONE, 0);
        } else if (command == RequestType.READ) {
            chunk(out, request, TYPE_OFFSET_DATA, Long.BYTES + dataBytes).putLong(request.offset());
        } else {
            chunk(out, request, TYPE_BLOCK_STATUS, Integer.BYTES + dataBytes).putInt(ALLOCATION_CONTEXT_ID);
        }
        out.flip();
    }

    /** Appends one {@code base:allocation} extent. */
    public static void putExtent(ByteBuffer out, long lengthBytes, boolean isHole) {
        out.putInt((int) lengthBytes).putInt(isHole ? STATE_HOLE_AND_ZERO : 0);
    }

    private static ByteBuffer chunk(ByteBuffer out, RequestHeader request, char type, int payloadBytes) {
        return out.putInt(STRUCTURED_MAGIC)
                .putChar(FLAG_DONE)
                .putChar(type)
                .putLong(request.cookie())
                .putInt(payloadBytes);
    }
}

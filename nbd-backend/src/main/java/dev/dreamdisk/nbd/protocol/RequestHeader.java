package dev.dreamdisk.nbd.protocol;

import java.net.ProtocolException;
import java.nio.ByteBuffer;

/**
 * The header of a request, big-endian. One instance is reused for many requests.
 *
 * <pre>
 *  0       4       6      8        16       24       28
 *  | magic | flags | type | cookie | offset | length | a write's data
 * </pre>
 */
public final class RequestHeader {
    public static final int BYTES = 28;

    static final int FLAG_FUA = 1;
    static final int FLAG_NO_HOLE = 1 << 1;
    static final int FLAG_DF = 1 << 2;
    static final int FLAG_REQ_ONE = 1 << 3;
    static final int FLAG_FAST_ZERO = 1 << 4;

    private static final int MAGIC = 0x25609513;

    private int flags;
    private RequestType command = RequestType.UNKNOWN;
    private long cookie;
    private long offset;
    private long length;

    /** Takes the next {@link #BYTES} of {@code input}. */
    public void parse(ByteBuffer input) throws ProtocolException {
        if (input.getInt() != MAGIC) {
            throw new ProtocolException("a request has the wrong magic number");
        }
        flags = input.getChar();
        command = RequestType.of(input.getChar());
        cookie = input.getLong();
        offset = input.getLong();
        length = Integer.toUnsignedLong(input.getInt());
    }

    public void copyFrom(RequestHeader other) {
        flags = other.flags;
        command = other.command;
        cookie = other.cookie;
        offset = other.offset;
        length = other.length;
    }

    public RequestType command() {
        return command;
    }

    /** Unsigned: it is negative from 2^63 on, which no valid request reaches. */
    public long offset() {
        return offset;
    }

    public long length() {
        return length;
    }

    public boolean isFua() {
        return (flags & FLAG_FUA) != 0;
    }

    public boolean wantsOneExtent() {
        return (flags & FLAG_REQ_ONE) != 0;
    }

    int flags() {
        return flags;
    }

    long cookie() {
        return cookie;
    }
}

package dev.dreamdisk.nbd.protocol;

import java.nio.ByteBuffer;

/**
 * The replies to an option, big-endian.
 *
 * <pre>
 *  0       8        12     16       20
 *  | magic | option | type | length | data
 * </pre>
 */
enum OptionReply {
    ACK(1),
    SERVER(2),
    INFO(3),
    META_CONTEXT(4),
    ERR_UNSUP(0x8000_0001),
    ERR_POLICY(0x8000_0002),
    ERR_INVALID(0x8000_0003),
    ERR_TLS_REQD(0x8000_0005),
    ERR_TOO_BIG(0x8000_0009);

    private static final long MAGIC = 0x3e889045565a9L;
    private static final int HEADER_BYTES = 20;

    private final int type;

    OptionReply(int type) {
        this.type = type;
    }

    ByteBuffer encode(int option, byte[] data) {
        return ByteBuffer.allocate(HEADER_BYTES + data.length)
                .putLong(MAGIC)
                .putInt(option)
                .putInt(type)
                .putInt(data.length)
                .put(data)
                .flip();
    }
}

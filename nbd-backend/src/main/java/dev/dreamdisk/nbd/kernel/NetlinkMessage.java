package dev.dreamdisk.nbd.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Builds one generic netlink request. Numbers are in the host's byte order.
 *
 * <pre>
 *  0  length (4)     4  family (2)    6  flags (2)    8  sequence (4)    12  port (4)
 * 16  command (1)   17  version (1)  18  reserved (2)
 * 20  attributes, each: length (2), type (2), value, padding to 4 bytes
 * </pre>
 *
 * An acknowledgement has type 2 in place of the family, and 0 or a negated errno at offset 16.
 */
final class NetlinkMessage {
    static final int MAX_BYTES = 8192;

    private static final int TYPE_OFFSET = 4;
    private static final int ERROR_OFFSET = 16;
    private static final int ATTRIBUTES_OFFSET = 20;
    private static final int ATTRIBUTE_HEADER_BYTES = 4;
    private static final int NLMSG_ERROR = 2;
    private static final int REQUEST_AND_ACK = 1 | 4;
    private static final int NLA_F_NESTED = 0x8000;
    private static final byte VERSION = 1;

    private final ByteBuffer buffer = ByteBuffer.allocate(MAX_BYTES).order(ByteOrder.nativeOrder());

    NetlinkMessage(int family, int command) {
        buffer.putInt(0).putShort((short) family).putShort((short) REQUEST_AND_ACK);
        buffer.putInt(0).putInt(0).put((byte) command).put(VERSION).putShort((short) 0);
    }

    NetlinkMessage u32(int type, int value) {
        return attribute(type, message -> buffer.putInt(value));
    }

    NetlinkMessage u64(int type, long value) {
        return attribute(type, message -> buffer.putLong(value));
    }

    NetlinkMessage string(int type, String value) {
        return attribute(type, message -> buffer.put(value.getBytes(UTF_8)).put((byte) 0));
    }

    NetlinkMessage nested(int type, Consumer<NetlinkMessage> content) {
        return attribute(type | NLA_F_NESTED, content);
    }

    byte[] toBytes() {
        buffer.putInt(0, buffer.position());
        return Arrays.copyOf(buffer.array(), buffer.position());
    }

    static boolean isAcknowledgement(ByteBuffer reply) {
        return reply.getShort(TYPE_OFFSET) == NLMSG_ERROR;
    }

    static int errno(ByteBuffer acknowledgement) {
        return -acknowledgement.getInt(ERROR_OFFSET);
    }

    /** The value of a reply's 16-bit attribute. */
    static int u16Of(ByteBuffer reply, int type) throws IOException {
        int offset = ATTRIBUTES_OFFSET;
        while (offset + ATTRIBUTE_HEADER_BYTES < reply.limit()) {
            if (reply.getShort(offset + Short.BYTES) == type) {
                return reply.getChar(offset + ATTRIBUTE_HEADER_BYTES);
            }
            offset += padded(Math.max(ATTRIBUTE_HEADER_BYTES, reply.getChar(offset)));
        }
        throw new IOException("the kernel's netlink reply lacks attribute " + type + "; try --attach-by ioctl");
    }

    private NetlinkMessage attribute(int type, Consumer<NetlinkMessage> value) {
        int start = buffer.position();
        buffer.putShort((short) 0).putShort((short) type);
        value.accept(this);
        buffer.putShort(start, (short) (buffer.position() - start)).position(padded(buffer.position()));
        return this;
    }

    private static int padded(int bytes) {
        return (bytes + 3) & ~3;
    }
}

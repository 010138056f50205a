package dev.dreamdisk.nbd.harness;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.nbd.socket.UnixListener;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A client that can send anything. Its numbers are from the NBD project's doc/proto.md, not from the server. */
public final class NbdClient implements Closeable {
    public static final long OPTION_MAGIC = 0x49484156454F5054L;

    public static final int OPT_EXPORT_NAME = 1;
    public static final int OPT_ABORT = 2;
    public static final int OPT_LIST = 3;
    public static final int OPT_STARTTLS = 5;
    public static final int OPT_INFO = 6;
    public static final int OPT_GO = 7;
    public static final int OPT_STRUCTURED_REPLY = 8;
    public static final int OPT_LIST_META_CONTEXT = 9;
    public static final int OPT_SET_META_CONTEXT = 10;

    public static final int READ = 0;
    public static final int WRITE = 1;
    public static final int DISC = 2;
    public static final int FLUSH = 3;
    public static final int TRIM = 4;
    public static final int CACHE = 5;
    public static final int WRITE_ZEROES = 6;
    public static final int BLOCK_STATUS = 7;

    public static final int FLAG_FUA = 1;
    public static final int FLAG_NO_HOLE = 2;
    public static final int FLAG_DF = 4;
    public static final int FLAG_REQ_ONE = 8;

    public static final int EPERM = 1;
    public static final int EIO = 5;
    public static final int EINVAL = 22;
    public static final int ENOSPC = 28;
    public static final int EOVERFLOW = 75;

    /** One reply to an option. */
    public record OptionReply(int type, ByteBuffer data) {}

    /** A simple reply's header. */
    public record Reply(int errno, long cookie) {}

    /** One chunk of a structured reply. */
    public record Chunk(int flags, int type, long cookie, ByteBuffer payload) {}

    private final SocketChannel channel;

    /** Stops after the greeting, ready for options. */
    public NbdClient(Path socket) throws IOException {
        this(socket, 3);
    }

    /** The same with these handshake flags: 1 is fixed newstyle, and 2 is no zeroes. */
    public NbdClient(Path socket, int clientFlags) throws IOException {
        this(UnixListener.connect(socket));
        ByteBuffer greeting = receive(18);
        assertThat(new String(greeting.array(), 0, 16, US_ASCII)).isEqualTo("NBDMAGICIHAVEOPT");
        assertThat(greeting.getShort(16)).isEqualTo((short) 3);
        send(ByteBuffer.allocate(4).putInt(clientFlags));
    }

    /** Takes a socket as it is. */
    public NbdClient(SocketChannel channel) {
        this.channel = channel;
    }

    /** Ready for requests, with simple replies. */
    public static NbdClient connect(Path socket) throws IOException {
        return new NbdClient(socket).go();
    }

    /** Ready for requests, with structured replies and {@code base:allocation}. */
    public static NbdClient connectStructured(Path socket) throws IOException {
        NbdClient client = new NbdClient(socket);
        assertThat(client.option(OPT_STRUCTURED_REPLY, new byte[0])).containsExactly(1);
        assertThat(client.option(OPT_SET_META_CONTEXT, contextQuery("", "base:allocation")))
                .containsExactly(4, 1);
        return client.go();
    }

    /** The data of INFO and GO. */
    public static byte[] infoQuery(String export, int... wanted) {
        ByteBuffer data = putString(ByteBuffer.allocate(8192), export).putShort((short) wanted.length);
        for (int type : wanted) {
            data.putShort((short) type);
        }
        return filled(data);
    }

    /** The data of LIST_META_CONTEXT and SET_META_CONTEXT. */
    public static byte[] contextQuery(String export, String... queries) {
        ByteBuffer data = putString(ByteBuffer.allocate(8192), export).putInt(queries.length);
        for (String query : queries) {
            putString(data, query);
        }
        return filled(data);
    }

    /** A request as it goes on the wire, so that several can be sent in one piece. */
    public static byte[] encode(int type, int flags, long cookie, long offset, long length, byte[] payload) {
        return ByteBuffer.allocate(28 + payload.length)
                .putInt(0x25609513)
                .putShort((short) flags)
                .putShort((short) type)
                .putLong(cookie)
                .putLong(offset)
                .putInt((int) length)
                .put(payload)
                .array();
    }

    /** Ends the handshake. */
    public NbdClient go() throws IOException {
        assertThat(option(OPT_GO, infoQuery(""))).endsWith(1);
        return this;
    }

    public void sendOption(int option, byte[] data) throws IOException {
        send(ByteBuffer.allocate(16 + data.length)
                .putLong(OPTION_MAGIC)
                .putInt(option)
                .putInt(data.length)
                .put(data));
    }

    /** The replies, up to the acknowledgement or an error. */
    public List<OptionReply> ask(int option, byte[] data) throws IOException {
        sendOption(option, data);
        List<OptionReply> replies = new ArrayList<>();
        while (replies.isEmpty() || replies.get(replies.size() - 1).type() > 1) {
            ByteBuffer header = receive(20);
            assertThat(header.getLong()).isEqualTo(0x3e889045565a9L);
            assertThat(header.getInt()).isEqualTo(option);
            replies.add(new OptionReply(header.getInt(), receive(header.getInt())));
        }
        return replies;
    }

    /** The types of those replies. */
    public List<Integer> option(int option, byte[] data) throws IOException {
        return ask(option, data).stream().map(OptionReply::type).toList();
    }

    public void request(int type, int flags, long cookie, long offset, long length, byte[] payload) throws IOException {
        send(encode(type, flags, cookie, offset, length, payload));
    }

    public Reply reply() throws IOException {
        ByteBuffer header = receive(16);
        assertThat(header.getInt()).isEqualTo(0x67446698);
        return new Reply(header.getInt(), header.getLong());
    }

    /** The first chunk of the reply to a request without a payload. */
    public Chunk chunk(int type, int flags, long cookie, long offset, long length) throws IOException {
        request(type, flags, cookie, offset, length, new byte[0]);
        ByteBuffer header = receive(20);
        assertThat(header.getInt()).isEqualTo(0x668e33ef);
        return new Chunk(header.getChar(), header.getChar(), header.getLong(), receive(header.getInt()));
    }

    /** The errno of a request that returns no data. A write sends zeros. */
    public int call(int type, int flags, long offset, long length) throws IOException {
        request(type, flags, 7, offset, length, new byte[type == WRITE ? (int) length : 0]);
        return reply().errno();
    }

    public int write(long offset, byte[] data) throws IOException {
        request(WRITE, 0, 7, offset, data.length, data);
        return reply().errno();
    }

    public byte[] read(long offset, int length) throws IOException {
        assertThat(call(READ, 0, offset, length)).isZero();
        return receive(length).array();
    }

    public void send(byte[] bytes) throws IOException {
        send(ByteBuffer.wrap(bytes).position(bytes.length));
    }

    /** Sends the buffer up to its position. */
    public void send(ByteBuffer filled) throws IOException {
        int end = filled.position();
        for (filled.position(0); filled.position() < end; ) {
            channel.write(filled.limit(nextStop(filled, end)));
        }
    }

    public ByteBuffer receive(int bytes) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(bytes);
        while (buffer.position() < bytes) {
            if (channel.read(buffer.limit(nextStop(buffer, bytes))) < 0) {
                throw new EOFException("the server hung up");
            }
        }
        return buffer.flip();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    /** A channel stages all that remains of a heap buffer in direct memory, however little the socket takes. */
    private static int nextStop(ByteBuffer buffer, int end) {
        return Math.min(end, buffer.position() + (1 << 20));
    }

    private static ByteBuffer putString(ByteBuffer data, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        return data.putInt(bytes.length).put(bytes);
    }

    private static byte[] filled(ByteBuffer data) {
        byte[] bytes = new byte[data.position()];
        data.get(0, bytes);
        return bytes;
    }
}

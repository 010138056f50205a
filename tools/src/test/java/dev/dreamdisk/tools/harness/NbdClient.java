package dev.dreamdisk.tools.harness;

import static java.nio.charset.StandardCharsets.US_ASCII;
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

/** A client that can send anything, with simple replies. */
public final class NbdClient implements Closeable {
    public static final int READ = 0;
    public static final int WRITE = 1;
    public static final int FLUSH = 3;
    public static final int TRIM = 4;
    public static final int CACHE = 5;
    public static final int WRITE_ZEROES = 6;
    public static final int BLOCK_STATUS = 7;
    public static final long OPTION_MAGIC = 0x49484156454F5054L;

    /** A reply's header. */
    public record Reply(int errno, long cookie) {}

    private final SocketChannel channel;

    /** Stops after the greeting, ready for options. */
    public NbdClient(Path socket) throws IOException {
        channel = UnixListener.connect(socket);
        assertThat(new String(receive(18).array(), 0, 16, US_ASCII)).isEqualTo("NBDMAGICIHAVEOPT");
        send(ByteBuffer.allocate(4).putInt(3));
    }

    /** Ready for requests. */
    public static NbdClient connect(Path socket) throws IOException {
        NbdClient client = new NbdClient(socket);
        assertThat(client.option(7, new byte[6])).endsWith(1);
        return client;
    }

    /** The types of the replies, up to the acknowledgement or an error. */
    public List<Integer> option(int option, byte[] data) throws IOException {
        send(ByteBuffer.allocate(16 + data.length)
                .putLong(OPTION_MAGIC)
                .putInt(option)
                .putInt(data.length)
                .put(data));
        List<Integer> types = new ArrayList<>();
        while (types.isEmpty() || types.get(types.size() - 1) > 1) {
            ByteBuffer header = receive(20);
            types.add(header.getInt(12));
            receive(header.getInt(16));
        }
        return types;
    }

    public void request(int type, int flags, long cookie, long offset, long length, byte[] payload) throws IOException {
        send(ByteBuffer.allocate(28 + payload.length)
                .putInt(0x25609513)
                .putShort((short) flags)
                .putShort((short) type)
                .putLong(cookie)
                .putLong(offset)
                .putInt((int) length)
                .put(payload));
    }

    public Reply reply() throws IOException {
        ByteBuffer header = receive(16);
        assertThat(header.getInt()).isEqualTo(0x67446698);
        return new Reply(header.getInt(), header.getLong());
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

    /** Sends the buffer up to its position. */
    public void send(ByteBuffer filled) throws IOException {
        for (filled.flip(); filled.hasRemaining(); ) {
            channel.write(filled);
        }
    }

    public ByteBuffer receive(int bytes) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(bytes);
        while (buffer.hasRemaining()) {
            if (channel.read(buffer) < 0) {
                throw new EOFException("the server hung up");
            }
        }
        return buffer.flip();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}

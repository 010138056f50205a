package dev.dreamdisk.nbd.transport;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;

/** The socket itself. */
public record PlainTransport(SocketChannel channel) implements Transport {
    @Override
    public int read(ByteBuffer into) throws IOException {
        return channel.read(into);
    }

    @Override
    public void write(ByteBuffer[] buffers, int first, int count) throws IOException {
        channel.write(buffers, first, count);
    }

    @Override
    public boolean flush() {
        return true;
    }

    @Override
    public boolean isStateless() {
        return true;
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}

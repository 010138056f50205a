package dev.dreamdisk.model.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * A file through the JDK, which works anywhere and starts at once. Its lock is the process's, and is dropped when any
 * descriptor of the file is closed. An interrupt closes it.
 */
record ChannelDescriptor(FileChannel channel, boolean writable) implements Descriptor {
    static ChannelDescriptor open(Path path, boolean writable) throws IOException {
        return new ChannelDescriptor(
                writable
                        ? FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE)
                        : FileChannel.open(path, StandardOpenOption.READ),
                writable);
    }

    @Override
    public boolean tryLock() throws IOException {
        return channel.tryLock(0, Long.MAX_VALUE, !writable) != null;
    }

    @Override
    public long size() throws IOException {
        return channel.size();
    }

    @Override
    public boolean read(long offset, ByteBuffer into) throws IOException {
        return channel.read(into, offset) >= 0;
    }

    @Override
    public void write(long offset, ByteBuffer from) throws IOException {
        channel.write(from, offset);
    }

    @Override
    public void sync() throws IOException {
        channel.force(false);
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}

package dev.dreamdisk.tools.scratch;

import static dev.dreamdisk.tools.scratch.Linux.CALLS;

import dev.dreamdisk.nbd.kernel.Native;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file that has no name, and so cannot be left behind. Thread-safe. */
public final class NamelessFile implements Closeable {
    private static final int MFD_CLOEXEC = 1;

    private final int descriptor;
    private final RandomAccessFile file;

    private NamelessFile(int descriptor) throws IOException {
        this.descriptor = descriptor;
        file = new RandomAccessFile(path().toFile(), "rw");
    }

    public static NamelessFile inMemory() throws IOException {
        return new NamelessFile(
                Linux.check(CALLS.memfdCreate("dreamdisk", MFD_CLOEXEC), "cannot make a file in memory"));
    }

    public static NamelessFile onDisk() throws IOException {
        Native.require();
        Path name = Files.createTempFile("dreamdisk", null);
        try {
            return new NamelessFile(Linux.check(CALLS.open(name.toString(), Linux.O_CLOEXEC), "cannot open " + name));
        } finally {
            Files.delete(name);
        }
    }

    /** Where root's other processes can open it. */
    public Path path() {
        return Path.of("/proc/" + ProcessHandle.current().pid() + "/fd/" + descriptor);
    }

    public void setLength(long bytes) throws IOException {
        try {
            file.setLength(bytes);
        } catch (IOException failure) {
            throw noRoom(failure);
        }
    }

    /** Fills the buffer from its position to its limit, and moves neither. */
    public void read(long offset, ByteBuffer into) throws IOException {
        for (ByteBuffer rest = into.slice(); rest.hasRemaining(); ) {
            if (file.getChannel().read(rest, offset + rest.position()) < 0) {
                throw new EOFException("a temporary file was cut short");
            }
        }
    }

    /** Writes the buffer from its position to its limit, and moves neither. */
    public void write(long offset, ByteBuffer data) throws IOException {
        try {
            for (ByteBuffer rest = data.slice(); rest.hasRemaining(); ) {
                file.getChannel().write(rest, offset + rest.position());
            }
        } catch (IOException failure) {
            throw noRoom(failure);
        }
    }

    /** Copies the first so many bytes. */
    public void copyTo(OutputStream out, long bytes) throws IOException {
        ByteBuffer chunk = ByteBuffer.allocate((int) Math.min(bytes, DiskImage.CHUNK_BYTES));
        for (long done = 0; done < bytes; done += chunk.limit()) {
            read(done, chunk.limit((int) Math.min(bytes - done, chunk.capacity())));
            out.write(chunk.array(), 0, chunk.limit());
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
        CALLS.close(descriptor);
    }

    private static IOException noRoom(IOException failure) {
        return new IOException(
                "cannot keep the scratch data in " + System.getProperty("java.io.tmpdir") + " (" + failure.getMessage()
                        + "); point TMPDIR at a disk with more room",
                failure);
    }
}

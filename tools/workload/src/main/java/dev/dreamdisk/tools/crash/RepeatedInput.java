package dev.dreamdisk.tools.crash;

import dev.dreamdisk.tools.scratch.NamelessFile;
import dev.dreamdisk.tools.scratch.Threads;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;

/** Gives every run of the program the same standard input, though that can be read only once. Thread-safe. */
final class RepeatedInput implements Closeable {
    private static final int CHUNK_BYTES = 8192;

    private final InputStream source;
    private final NamelessFile kept = NamelessFile.onDisk();
    private volatile long size;

    RepeatedInput(InputStream source) throws IOException {
        this.source = source;
    }

    /** Returns at once. The source is read only as fast as the program takes it, since it may have no end. */
    void feed(OutputStream program) {
        Threads.start("repeated-input", () -> copyTo(program));
    }

    @Override
    public void close() throws IOException {
        kept.close();
    }

    private void copyTo(OutputStream program) {
        ByteBuffer chunk = ByteBuffer.allocate(CHUNK_BYTES);
        try (program) {
            for (long done = 0; done < size || readBeyond(done); done += chunk.limit()) {
                kept.read(done, chunk.limit((int) Math.min(size - done, CHUNK_BYTES)));
                program.write(chunk.array(), 0, chunk.limit());
                program.flush();
            }
        } catch (IOException ended) {
            // The program wants no more.
        }
    }

    private synchronized boolean readBeyond(long offset) throws IOException {
        if (offset == size) {
            byte[] chunk = new byte[CHUNK_BYTES];
            int bytes = Math.max(0, source.read(chunk));
            kept.write(offset, ByteBuffer.wrap(chunk, 0, bytes));
            size = offset + bytes;
        }
        return offset < size;
    }
}

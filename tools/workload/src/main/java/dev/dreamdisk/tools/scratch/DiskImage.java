package dev.dreamdisk.tools.scratch;

import static dev.dreamdisk.tools.scratch.Zeros.PAGE_BYTES;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.BitSet;

/** A drive's contents in a sparse file, which a loop device can mount. */
public final class DiskImage implements Closeable {
    public static final int CHUNK_BYTES = 256 << 10;

    /** Takes a piece of a drive, of at most {@link #CHUNK_BYTES}. The buffer is only lent. */
    public interface Sink {
        void write(long offset, ByteBuffer data) throws IOException;
    }

    private final NamelessFile file;
    private final long sizeBytes;

    /** The pages that may hold anything but zeros. It does not follow what a mounted filesystem writes. */
    private final BitSet written = new BitSet();

    public DiskImage(long sizeBytes, boolean inMemory) throws IOException {
        this.sizeBytes = sizeBytes;
        file = inMemory ? NamelessFile.inMemory() : NamelessFile.onDisk();
        file.setLength(sizeBytes);
    }

    public long sizeBytes() {
        return sizeBytes;
    }

    public Path path() {
        return file.path();
    }

    public void read(long offset, ByteBuffer into) throws IOException {
        file.read(offset, into);
    }

    public void write(long offset, ByteBuffer data) throws IOException {
        written.set((int) (offset / PAGE_BYTES), (int) ((offset + data.remaining() - 1) / PAGE_BYTES) + 1);
        file.write(offset, data);
    }

    public void zero(long offset, long length) throws IOException {
        for (int page = written.nextSetBit((int) (offset / PAGE_BYTES));
                page >= 0 && (long) page * PAGE_BYTES < offset + length;
                page = written.nextSetBit(page + 1)) {
            long start = Math.max(offset, (long) page * PAGE_BYTES);
            int bytes = (int) (Math.min(offset + length, (page + 1L) * PAGE_BYTES) - start);
            file.write(start, Zeros.of(bytes));
            written.set(page, bytes < PAGE_BYTES);
        }
    }

    /** Hands over all that was written, in order of address. The rest is zeros. */
    public void copyTo(Sink sink) throws IOException {
        ByteBuffer chunk = ByteBuffer.allocate(CHUNK_BYTES);
        for (int first = written.nextSetBit(0); first >= 0; ) {
            int pages = 1;
            while (pages < CHUNK_BYTES / PAGE_BYTES && written.get(first + pages)) {
                pages++;
            }
            file.read((long) first * PAGE_BYTES, chunk.limit(pages * PAGE_BYTES));
            sink.write((long) first * PAGE_BYTES, chunk);
            first = written.nextSetBit(first + pages);
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}

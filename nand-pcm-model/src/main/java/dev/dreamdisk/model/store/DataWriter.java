package dev.dreamdisk.model.store;

import dev.dreamdisk.model.image.ImageFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.zip.CRC32C;

/**
 * The bytes of PCM or of NAND. It joins neighbouring writes into one system call, and guards each with a checksum in
 * the next commit.
 */
public final class DataWriter {
    static final int BUFFER_BYTES = 256 << 10;
    private static final int HOST_PAGE_BYTES = 4096;
    private static final byte[] ZEROS = new byte[HOST_PAGE_BYTES];

    private final ImageFile file;
    private final JournalRecords records;
    private final long areaOffset;
    private final ByteBuffer buffer =
            ByteBuffer.allocateDirect(BUFFER_BYTES + HOST_PAGE_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private final LongBuffer words = buffer.asLongBuffer();
    private final CRC32C crc = new CRC32C();
    private long start;
    private int filled;

    /** How far past what is buffered the file holds nothing that anyone needs. */
    private long unusedEnd;

    private long writtenBytes;

    DataWriter(ImageFile file, JournalRecords records, long areaOffset) {
        this.file = file;
        this.records = records;
        this.areaOffset = areaOffset;
    }

    /** Offsets count from the start of the area, and lengths are whole longs. */
    public void write(long offset, byte[] source, int from, int bytes) throws IOException {
        buffer.put(reserve(offset, bytes), source, from, bytes);
    }

    public void write(long offset, long[] source) throws IOException {
        words.put(reserve(offset, source.length * Long.BYTES) / Long.BYTES, source);
    }

    /**
     * Says that nothing refers to the bytes from the end of the last write up to here. That write is then filled up to a
     * whole page of the host's, which otherwise has to read the page from its disk first, unless it has it in memory.
     */
    public void noteUnusedUpTo(long offset) {
        unusedEnd = offset;
    }

    public void read(long offset, ByteBuffer into) throws IOException {
        drainOver(offset, into.remaining());
        file.read(areaOffset + offset, into);
    }

    /** See {@link ImageFile#readFromMemory}. */
    public boolean readFromMemory(long offset, long[] target, int from, int count) throws IOException {
        drainOver(offset, count * Long.BYTES);
        return file.readFromMemory(areaOffset + offset, target, from, count);
    }

    /** Gives the host back the whole pages within a range that nothing synced refers to. False if it cannot take them. */
    public boolean punch(long offset, long bytes) throws IOException {
        long from = offset + HOST_PAGE_BYTES - 1 & -HOST_PAGE_BYTES;
        long to = offset + bytes & -HOST_PAGE_BYTES;
        return from >= to || file.punch(areaOffset + from, to - from);
    }

    long writtenBytes() {
        return writtenBytes;
    }

    void drain() throws IOException {
        if (filled > 0) {
            crc.reset();
            crc.update(buffer.limit(filled));
            int padding = (int) -(start + filled) & HOST_PAGE_BYTES - 1;
            int bytes = start + filled + padding <= unusedEnd ? filled + padding : filled;
            file.write(
                    areaOffset + start,
                    buffer.clear().put(filled, ZEROS, 0, bytes - filled).limit(bytes));
            records.guard(areaOffset + start, filled, (int) crc.getValue());
            writtenBytes += filled;
            buffer.clear();
            filled = 0;
        }
    }

    private void drainOver(long offset, int bytes) throws IOException {
        if (offset < start + filled && offset + bytes > start) {
            drain();
        }
    }

    private int reserve(long offset, int bytes) throws IOException {
        if (offset != start + filled || filled + bytes > BUFFER_BYTES) {
            drain();
            start = offset;
        }
        unusedEnd = 0;
        filled += bytes;
        return filled - bytes;
    }
}

package dev.dreamdisk.model.store;

import dev.dreamdisk.model.image.ExtentArea;
import dev.dreamdisk.model.image.ImageFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.zip.CRC32C;

/**
 * The bytes of PCM or of NAND. It joins neighbouring writes to an extent into one system call, and guards each with a
 * checksum in the next commit.
 */
public final class DataWriter {
    static final int BUFFER_BYTES = 256 << 10;
    private static final int HOST_PAGE_BYTES = 4096;
    private static final byte[] ZEROS = new byte[HOST_PAGE_BYTES];

    private final ImageFile file;
    private final JournalRecords records;
    private final ExtentPool pool;
    private final ExtentArea area;
    private final ByteBuffer buffer =
            ByteBuffer.allocateDirect(BUFFER_BYTES + HOST_PAGE_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private final LongBuffer words = buffer.asLongBuffer();
    private final CRC32C crc = new CRC32C();
    private long start;
    private int filled;

    /** Where the extent of what is buffered ends. */
    private long extentEnd;

    DataWriter(ImageFile file, JournalRecords records, ExtentPool pool) {
        this.file = file;
        this.records = records;
        this.pool = pool;
        area = pool.area();
    }

    public ExtentPool pool() {
        return pool;
    }

    /**
     * Offsets count through the {@link ExtentArea}, and lengths are whole longs. No call may cross the end of an extent, and
     * each is written in order, once.
     */
    public void write(long offset, byte[] source, int from, int bytes) throws IOException {
        buffer.put(reserve(offset, bytes), source, from, bytes);
    }

    public void write(long offset, long[] source) throws IOException {
        words.put(reserve(offset, source.length * Long.BYTES) / Long.BYTES, source);
    }

    /** Lets the disk start on the extent of the last write, which is complete and likely to stay. */
    public void startWriteback() throws IOException {
        drain();
        file.startWriteback(area.fileOffset(extentEnd - area.extentBytes()), area.extentBytes());
    }

    public void read(long offset, ByteBuffer into) throws IOException {
        drainOver(offset, into.remaining());
        file.read(area.fileOffset(offset), into);
    }

    /** See {@link ImageFile#readFromMemory}. */
    public boolean readFromMemory(long offset, long[] target, int from, int count) throws IOException {
        drainOver(offset, count * Long.BYTES);
        return file.readFromMemory(area.fileOffset(offset), target, from, count);
    }

    /** Gives the host back the whole pages within a range that nothing synced refers to. False if it cannot take them. */
    public boolean punch(long offset, long bytes) throws IOException {
        long atHome = Math.max(0, Math.min(bytes, area.homeBytes() - offset));
        return punchFile(area.fileOffset(offset), atHome)
                && punchFile(area.fileOffset(offset + atHome), bytes - atHome);
    }

    /** A write is filled up to a whole page of the host's, which otherwise has to read that from its disk first. */
    void drain() throws IOException {
        if (filled > 0) {
            crc.reset();
            crc.update(buffer.limit(filled));
            long offset = area.fileOffset(start);
            int padding = (int) -(offset + filled) & HOST_PAGE_BYTES - 1;
            int bytes = start + filled + padding <= extentEnd ? filled + padding : filled;
            file.write(
                    offset, buffer.clear().put(filled, ZEROS, 0, bytes - filled).limit(bytes));
            records.guard(offset, filled, (int) crc.getValue());
            pool.noteWritten((int) (start / area.extentBytes()), filled);
            buffer.clear();
            filled = 0;
        }
    }

    private boolean punchFile(long offset, long bytes) throws IOException {
        long from = offset + HOST_PAGE_BYTES - 1 & -HOST_PAGE_BYTES;
        long to = offset + bytes & -HOST_PAGE_BYTES;
        return from >= to || file.punch(from, to - from);
    }

    private void drainOver(long offset, int bytes) throws IOException {
        if (offset < start + filled && offset + bytes > start) {
            drain();
        }
    }

    private int reserve(long offset, int bytes) throws IOException {
        if (offset != start + filled || offset == extentEnd || filled == 0 || filled + bytes > BUFFER_BYTES) {
            drain();
            start = offset;
            extentEnd = area.addressOf((int) (offset / area.extentBytes()) + 1);
        }
        filled += bytes;
        return filled - bytes;
    }
}

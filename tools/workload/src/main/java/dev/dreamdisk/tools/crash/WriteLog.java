package dev.dreamdisk.tools.crash;

import static dev.dreamdisk.tools.scratch.Zeros.PAGE_BYTES;

import dev.dreamdisk.tools.scratch.DiskImage;
import dev.dreamdisk.tools.scratch.NamelessFile;
import dev.dreamdisk.tools.scratch.Zeros;
import dev.dreamdisk.tools.text.Human;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.BitSet;

/**
 * Every request that changed or flushed a drive, in order, with its data. It is all on disk, so memory does not grow
 * with it. Thread-safe.
 */
final class WriteLog implements Closeable {
    static final long MOST_BYTES = 32L << 30;

    /** A request counts for at least this much, which bounds their number too. */
    private static final int LEAST_REQUEST_BYTES = 512;

    private static final int ENTRY_BYTES = 4 * Long.BYTES + 2;
    private static final int ENTRIES_PER_READ = 1024;

    enum Kind {
        WRITE,
        /** A trim, or a write of nothing but zeros. */
        ZERO,
        FLUSH
    }

    /**
     * One request.
     *
     * @param dataAt where a write's data is in the log
     * @param printedBytes for a flush or FUA, how much the program had printed when that arrived
     */
    record Entry(long index, Kind kind, boolean fua, long offset, long length, long dataAt, long printedBytes) {
        /** How many of the aligned units, at which a write can tear, it touches. */
        long units(int tearBytes) {
            return (offset + length - 1) / tearBytes - offset / tearBytes + 1;
        }
    }

    interface Visitor {
        void visit(Entry entry) throws IOException;
    }

    private final long driveBytes;
    private final long mostBytes;
    private final NamelessFile entries = NamelessFile.onDisk();
    private final NamelessFile data = NamelessFile.onDisk();
    private final BitSet touchedPages = new BitSet();
    private long size;
    private long dataBytes;
    private long writtenBytes;
    private long countedBytes;

    WriteLog(long driveBytes, long mostBytes) throws IOException {
        this.driveBytes = driveBytes;
        this.mostBytes = mostBytes;
    }

    long driveBytes() {
        return driveBytes;
    }

    synchronized long size() {
        return size;
    }

    /** How much has been written, zeros too. */
    synchronized long writtenBytes() {
        return writtenBytes;
    }

    /** The most space that an image of the drive takes, at any point of the log. */
    synchronized long imageBytes() {
        return (long) touchedPages.cardinality() * PAGE_BYTES;
    }

    synchronized void write(long offset, ByteBuffer bytes, boolean fua, long printedBytes) throws IOException {
        int length = bytes.remaining();
        count(length);
        writtenBytes += length;
        if (Zeros.fill(bytes)) {
            append(Kind.ZERO, fua, offset, length, printedBytes);
            return;
        }
        data.write(dataBytes, bytes);
        append(Kind.WRITE, fua, offset, length, printedBytes);
        dataBytes += length;
        touchedPages.set((int) (offset / PAGE_BYTES), (int) ((offset + length - 1) / PAGE_BYTES) + 1);
    }

    synchronized void zero(long offset, long length, boolean fua, long printedBytes) throws IOException {
        count(0);
        append(Kind.ZERO, fua, offset, length, printedBytes);
    }

    synchronized void flush(long printedBytes) throws IOException {
        count(0);
        append(Kind.FLUSH, false, 0, 0, printedBytes);
    }

    /** Visits the requests from {@code start} up to, and not including, {@code end}. */
    void forEach(long start, long end, Visitor visitor) throws IOException {
        ByteBuffer batch = ByteBuffer.allocate((int) Math.min(end - start, ENTRIES_PER_READ) * ENTRY_BYTES);
        for (long index = start; index < end; ) {
            batch.clear().limit((int) Math.min(end - index, ENTRIES_PER_READ) * ENTRY_BYTES);
            entries.read(index * ENTRY_BYTES, batch);
            while (batch.hasRemaining()) {
                visitor.visit(new Entry(
                        index++,
                        Kind.values()[batch.get()],
                        batch.get() != 0,
                        batch.getLong(),
                        batch.getLong(),
                        batch.getLong(),
                        batch.getLong()));
            }
        }
    }

    /** Carries out the part of a request that covers {@code length} bytes of the drive from {@code offset}. */
    void apply(Entry entry, long offset, long length, DiskImage image) throws IOException {
        if (entry.kind == Kind.ZERO) {
            image.zero(offset, length);
        } else if (entry.kind == Kind.WRITE) {
            ByteBuffer chunk = ByteBuffer.allocate((int) Math.min(length, DiskImage.CHUNK_BYTES));
            for (long done = 0; done < length; done += chunk.limit()) {
                chunk.limit((int) Math.min(length - done, chunk.capacity()));
                data.read(entry.dataAt + offset - entry.offset + done, chunk);
                image.write(offset + done, chunk);
            }
        }
    }

    @Override
    public void close() throws IOException {
        try (entries) {
            data.close();
        }
    }

    private void count(long bytes) throws IOException {
        countedBytes += Math.max(bytes, LEAST_REQUEST_BYTES);
        if (countedBytes > mostBytes) {
            throw new IOException("more than " + Human.bytes((double) mostBytes)
                    + " were written, which is the most that crash-test records; give the command less to do");
        }
    }

    @SuppressWarnings("EnumOrdinal") // The file does not outlive the process.
    private void append(Kind kind, boolean fua, long offset, long length, long printedBytes) throws IOException {
        entries.write(
                size * ENTRY_BYTES,
                ByteBuffer.allocate(ENTRY_BYTES)
                        .put((byte) kind.ordinal())
                        .put((byte) (fua ? 1 : 0))
                        .putLong(offset)
                        .putLong(length)
                        .putLong(dataBytes)
                        .putLong(printedBytes)
                        .flip());
        size++;
    }
}

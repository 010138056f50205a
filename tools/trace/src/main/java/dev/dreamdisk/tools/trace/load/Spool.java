package dev.dreamdisk.tools.trace.load;

import dev.dreamdisk.tools.trace.BlockEvent;
import dev.dreamdisk.tools.trace.Totals;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceRequest;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;

/**
 * A trace in binary form, in a temporary file: a trace is read once, from a pipe if need be, and replayed many times in
 * bounded memory.
 *
 * <pre>
 * 0        8       16      24      28     32
 * time_ns  offset  length  device  flags  a short for each stored size
 * </pre>
 */
public final class Spool implements Closeable {
    /** Takes requests; false stops the reading. */
    public interface RequestVisitor {
        boolean visit(TraceRequest request) throws IOException;
    }

    private static final int FLAGS = 28;
    private static final int RECORD_BYTES = 32;

    // The flags, from the lowest bit up.
    private static final int FLUSH_FIRST = 1;
    private static final int FUA = 2;
    private static final int OPERATION_SHIFT = 2;
    private static final int EVENT_SHIFT = 4;
    private static final int STORED_COUNT_SHIFT = 7;

    /** Large enough for the stored sizes of a record's longest line. */
    static final int BUFFER_BYTES = 4096 * RECORD_BYTES;

    private static final TraceOperation[] OPERATIONS = TraceOperation.values();
    private static final BlockEvent[] EVENTS = BlockEvent.values();

    private final ByteBuffer pending = ByteBuffer.allocateDirect(BUFFER_BYTES);
    private FileChannel file;
    private Totals totals = new Totals();
    private long fileBytes;

    public Spool() throws IOException {
        file = FileChannel.open(
                Files.createTempFile("dreamdisk", ".spool"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    @SuppressWarnings("EnumOrdinal")
    public void add(TraceRequest request) throws IOException {
        if (pending.remaining() < RECORD_BYTES + Short.BYTES * request.storedCount) {
            finish();
        }
        totals.add(request);
        pending.putLong(request.timeNanos)
                .putLong(request.offsetBytes)
                .putLong(request.lengthBytes)
                .putInt(request.device)
                .putInt(request.storedCount << STORED_COUNT_SHIFT
                        | request.event.ordinal() << EVENT_SHIFT
                        | request.operation.ordinal() << OPERATION_SHIFT
                        | (request.fua ? FUA : 0)
                        | (request.flushFirst ? FLUSH_FIRST : 0));
        for (int page = 0; page < request.storedCount; page++) {
            pending.putShort(request.storedBytes[page]);
        }
    }

    /** To be called after the last request. */
    public void finish() throws IOException {
        try {
            for (pending.flip(); pending.hasRemaining(); ) {
                fileBytes += file.write(pending);
            }
            pending.clear();
        } catch (IOException full) {
            throw new IOException(
                    "cannot spool the trace in " + System.getProperty("java.io.tmpdir") + " (" + full.getMessage()
                            + "); point TMPDIR at a disk with 64 bytes a request to spare",
                    full);
        }
    }

    public long count() {
        return totals.count();
    }

    public long count(TraceOperation operation) {
        return totals.count(operation);
    }

    /** Whether any write came with the compressed sizes of its pages. */
    public boolean hasStoredSizes() {
        return totals.hasStoredSizes();
    }

    public double seconds() {
        return totals.seconds();
    }

    public Totals totals() {
        return totals;
    }

    /** Times count from the first request. */
    public void forEach(RequestVisitor visitor) throws IOException {
        Cursor cursor = new Cursor(0, fileBytes, BUFFER_BYTES, -totals.firstNanos());
        while (cursor.next()) {
            if (!visitor.visit(cursor.request)) {
                return;
            }
        }
    }

    /** Where the next request will go. */
    long position() {
        return fileBytes + pending.position();
    }

    /** Exchanges the requests of two finished spools. */
    void swap(Spool other) {
        FileChannel ownFile = file;
        Totals ownTotals = totals;
        long ownBytes = fileBytes;
        file = other.file;
        totals = other.totals;
        fileBytes = other.fileBytes;
        other.file = ownFile;
        other.totals = ownTotals;
        other.fileBytes = ownBytes;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    /** Reads the requests between two positions, with their times shifted. */
    final class Cursor {
        final TraceRequest request = new TraceRequest();

        private final long end;
        private final long shiftNanos;
        private ByteBuffer buffer;
        private long position;

        Cursor(long start, long end, int bufferBytes, long shiftNanos) {
            this.end = end;
            this.shiftNanos = shiftNanos;
            position = start;
            buffer = ByteBuffer.allocate((int) Math.min(bufferBytes, end - start))
                    .flip();
        }

        boolean next() throws IOException {
            if (!buffer.hasRemaining() && position == end) {
                return false;
            }
            require(RECORD_BYTES);
            int flags = buffer.getInt(buffer.position() + FLAGS);
            request.setStoredCount(flags >> STORED_COUNT_SHIFT);
            require(RECORD_BYTES + Short.BYTES * request.storedCount);
            request.timeNanos = buffer.getLong() + shiftNanos;
            request.offsetBytes = buffer.getLong();
            request.lengthBytes = buffer.getLong();
            request.device = buffer.getInt();
            buffer.position(buffer.position() + Integer.BYTES);
            request.operation = OPERATIONS[flags >> OPERATION_SHIFT & 3];
            request.event = EVENTS[flags >> EVENT_SHIFT & 7];
            request.fua = (flags & FUA) != 0;
            request.flushFirst = (flags & FLUSH_FIRST) != 0;
            for (int page = 0; page < request.storedCount; page++) {
                request.storedBytes[page] = buffer.getShort();
            }
            return true;
        }

        private void require(int bytes) throws IOException {
            if (buffer.remaining() >= bytes) {
                return;
            }
            buffer = bytes > buffer.capacity() ? ByteBuffer.allocate(bytes).put(buffer) : buffer.compact();
            buffer.limit((int) Math.min(buffer.capacity(), buffer.position() + end - position));
            while (buffer.hasRemaining()) {
                int count = file.read(buffer, position);
                if (count < 0) {
                    throw new EOFException("the spooled trace was cut short");
                }
                position += count;
            }
            buffer.flip();
        }
    }
}

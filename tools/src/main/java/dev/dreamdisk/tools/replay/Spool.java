package dev.dreamdisk.tools.replay;

import dev.dreamdisk.tools.trace.Operation;
import dev.dreamdisk.tools.trace.Request;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;

/**
 * A trace in binary form, in a temporary file: a trace is read once, from a pipe if need be, and replayed many times in
 * bounded memory. One thread adds to it, and then any number read it.
 */
public final class Spool implements Closeable {
    /** Takes requests; false stops the reading. */
    interface Visitor {
        boolean visit(Request request) throws IOException;
    }

    private static final int RECORD_BYTES = 32;

    /** A record is followed by its stored sizes, and this holds those of the longest line. */
    private static final int BUFFER_BYTES = 4096 * RECORD_BYTES;

    private static final Operation[] OPERATIONS = Operation.values();

    private final FileChannel file;
    private final ByteBuffer pending = ByteBuffer.allocateDirect(BUFFER_BYTES);
    private final long[] counts = new long[OPERATIONS.length];
    private long firstNanos = -1;
    private long lastNanos;
    private long fileBytes;
    private boolean hasStoredSizes;

    public Spool() throws IOException {
        file = FileChannel.open(
                Files.createTempFile("dreamdisk", ".spool"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    @SuppressWarnings("EnumOrdinal")
    public void add(Request request) throws IOException {
        if (pending.remaining() < RECORD_BYTES + Short.BYTES * request.storedCount) {
            finish();
        }
        hasStoredSizes |= request.storedCount > 0;
        firstNanos = firstNanos < 0 ? request.timeNanos : firstNanos;
        lastNanos = request.timeNanos;
        counts[request.operation.ordinal()]++;
        pending.putLong(request.timeNanos - firstNanos)
                .putLong(request.offsetBytes)
                .putLong(request.lengthBytes)
                .putInt(request.device)
                .putInt(request.storedCount << 4
                        | request.operation.ordinal() << 2
                        | (request.fua ? 2 : 0)
                        | (request.flushFirst ? 1 : 0));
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
                            + "); point TMPDIR at a disk with 32 bytes a request to spare",
                    full);
        }
    }

    public long count() {
        return Arrays.stream(counts).sum();
    }

    @SuppressWarnings("EnumOrdinal")
    public long count(Operation operation) {
        return counts[operation.ordinal()];
    }

    /** Whether any write came with the compressed sizes of its pages. */
    public boolean hasStoredSizes() {
        return hasStoredSizes;
    }

    public double seconds() {
        return (double) (lastNanos - Math.max(0, firstNanos)) * 1e-9;
    }

    void forEach(Visitor visitor) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate((int) Math.min(BUFFER_BYTES, fileBytes));
        Request request = new Request();
        for (long position = 0; file.read(buffer.clear(), position) > 0; position += buffer.position()) {
            for (buffer.flip(); holdsWholeRecord(buffer); ) {
                request.timeNanos = buffer.getLong();
                request.offsetBytes = buffer.getLong();
                request.lengthBytes = buffer.getLong();
                request.device = buffer.getInt();
                int flags = buffer.getInt();
                request.operation = OPERATIONS[flags >> 2 & 3];
                request.fua = (flags & 2) != 0;
                request.flushFirst = (flags & 1) != 0;
                request.setStoredCount(flags >> 4);
                for (int page = 0; page < request.storedCount; page++) {
                    request.storedBytes[page] = buffer.getShort();
                }
                if (!visitor.visit(request)) {
                    return;
                }
            }
        }
    }

    private static boolean holdsWholeRecord(ByteBuffer buffer) {
        int afterRecord = buffer.remaining() - RECORD_BYTES;
        return afterRecord >= 0
                && afterRecord >= Short.BYTES * (buffer.getInt(buffer.position() + RECORD_BYTES - Integer.BYTES) >> 4);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}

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
    private static final int BUFFER_BYTES = 2048 * RECORD_BYTES;
    private static final Operation[] OPERATIONS = Operation.values();

    private final FileChannel file;
    private final ByteBuffer pending = ByteBuffer.allocateDirect(BUFFER_BYTES);
    private final long[] counts = new long[OPERATIONS.length];
    private long firstNanos = -1;
    private long lastNanos;

    public Spool() throws IOException {
        file = FileChannel.open(
                Files.createTempFile("dreamdisk", ".spool"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    @SuppressWarnings("EnumOrdinal")
    public void add(Request request) throws IOException {
        firstNanos = firstNanos < 0 ? request.timeNanos : firstNanos;
        lastNanos = request.timeNanos;
        counts[request.operation.ordinal()]++;
        pending.putLong(request.timeNanos - firstNanos)
                .putLong(request.offsetBytes)
                .putLong(request.lengthBytes)
                .putInt(request.device)
                .putInt(request.operation.ordinal() << 2 | (request.fua ? 2 : 0) | (request.flushFirst ? 1 : 0));
        if (!pending.hasRemaining()) {
            finish();
        }
    }

    /** To be called after the last request. */
    public void finish() throws IOException {
        try {
            for (pending.flip(); pending.hasRemaining(); ) {
                file.write(pending);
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

    public double seconds() {
        return (double) (lastNanos - Math.max(0, firstNanos)) * 1e-9;
    }

    void forEach(Visitor visitor) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate((int) Math.min(BUFFER_BYTES, count() * RECORD_BYTES));
        Request request = new Request();
        for (long position = 0; file.read(buffer.clear(), position) > 0; position += buffer.position()) {
            for (buffer.flip(); buffer.remaining() >= RECORD_BYTES; ) {
                request.timeNanos = buffer.getLong();
                request.offsetBytes = buffer.getLong();
                request.lengthBytes = buffer.getLong();
                request.device = buffer.getInt();
                int flags = buffer.getInt();
                request.operation = OPERATIONS[flags >> 2];
                request.fua = (flags & 2) != 0;
                request.flushFirst = (flags & 1) != 0;
                if (!visitor.visit(request)) {
                    return;
                }
            }
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}

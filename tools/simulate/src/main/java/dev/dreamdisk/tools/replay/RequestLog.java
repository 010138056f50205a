package dev.dreamdisk.tools.replay;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/**
 * The times of one run's requests, in the order of arrival, in a temporary file. Any number of reads can overtake a write,
 * so a request takes its place as it arrives, and its latency is filled in there when it ends.
 *
 * <pre>
 * 0                8
 * arrival_seconds  latency_seconds, or NaN if it has none
 * </pre>
 */
final class RequestLog implements Closeable {
    private static final int LATENCY = 8;
    private static final int RECORD_BYTES = 16;

    /** Small, as every run of a sweep keeps one until the end. */
    private static final int BUFFER_BYTES = 512 * RECORD_BYTES;

    /** The latency of a request that had left the buffer when it ended. */
    private record LateLatency(long position, double seconds) {}

    private final FileChannel file;
    private final ByteBuffer pending = ByteBuffer.allocate(BUFFER_BYTES);
    private final List<LateLatency> late = new ArrayList<>();
    private long fileBytes;

    RequestLog() throws IOException {
        file = FileChannel.open(
                Files.createTempFile("dreamdisk", ".requests"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    /** Adds a request, and returns what takes its latency. */
    DoubleConsumer add(double arrivalSeconds) throws IOException {
        if (!pending.hasRemaining()) {
            finish();
        }
        long position = fileBytes + pending.position() + LATENCY;
        pending.putDouble(arrivalSeconds).putDouble(Double.NaN);
        return seconds -> {
            if (position >= fileBytes) {
                pending.putDouble((int) (position - fileBytes), seconds);
            } else {
                late.add(new LateLatency(position, seconds));
            }
        };
    }

    /** Starts afresh. No request may be in flight. */
    void clear() {
        fileBytes = 0;
        pending.clear();
        late.clear();
    }

    /** To be called after the last request has ended. */
    void finish() throws IOException {
        write(pending.flip(), fileBytes);
        fileBytes += pending.limit();
        for (LateLatency latency : late) {
            write(pending.clear().putDouble(latency.seconds).flip(), latency.position);
        }
        pending.clear();
        late.clear();
    }

    long count() {
        return fileBytes / RECORD_BYTES;
    }

    /** The records from the first on. Closing the stream closes the log. */
    DataInputStream read() throws IOException {
        return new DataInputStream(new BufferedInputStream(Channels.newInputStream(file.position(0))));
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void write(ByteBuffer bytes, long position) throws IOException {
        try {
            while (bytes.hasRemaining()) {
                file.write(bytes, position + bytes.position());
            }
        } catch (IOException full) {
            throw new IOException(
                    "cannot keep the requests' times in " + System.getProperty("java.io.tmpdir") + " ("
                            + full.getMessage() + "); point TMPDIR at a disk with " + RECORD_BYTES
                            + " bytes to spare for each request of each loop and run",
                    full);
        }
    }
}

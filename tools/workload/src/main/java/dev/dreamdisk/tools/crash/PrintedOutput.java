package dev.dreamdisk.tools.crash;

import static dev.dreamdisk.tools.scratch.Linux.CALLS;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dreamdisk.tools.scratch.Linux;
import dev.dreamdisk.tools.scratch.NamelessFile;
import dev.dreamdisk.tools.scratch.Threads;
import dev.dreamdisk.tools.text.Human;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The program's standard output, which holds its promises. It comes through a pipe, since a program can truncate a file.
 * Thread-safe.
 */
final class PrintedOutput implements Closeable {
    static final long MOST_BYTES = 256L << 20;

    private static final int PIPE_BYTES = 64 << 10;
    private static final int MOST_LINE_BYTES = 1024;
    private static final int POLL_MILLIS = 50;

    private final NamelessFile kept = NamelessFile.onDisk();
    private final int[] ends = new int[2];
    private final FileInputStream pipe;
    private final byte[] buffer = new byte[PIPE_BYTES];
    private long size;
    private long lines;
    private long firstLineBytes;
    private long wholeLineBytes;
    private long deliveries;
    private boolean ended;

    /** {@code onFailure} is told if the output cannot be kept. */
    PrintedOutput(Consumer<IOException> onFailure) throws IOException {
        Linux.check(CALLS.pipe2(ends, Linux.O_CLOEXEC), "cannot make a pipe");
        // A program that is not root's may open /dev/stdout anew.
        Files.setPosixFilePermissions(path(), PosixFilePermissions.fromString("rw--w--w-"));
        pipe = new FileInputStream("/proc/self/fd/" + ends[0]);
        Threads.start("printed-output", () -> follow(onFailure));
    }

    /** Where the program is to print. */
    Path path() {
        return Path.of("/proc/self/fd/" + ends[1]);
    }

    /** How much may have been promised by this moment. Only {@link #settled} can say so of a first line's start. */
    synchronized long promisedBytes() throws IOException {
        drain();
        return ended || lines == 0 ? size : wholeLineBytes;
    }

    /**
     * What an earlier {@link #promisedBytes} comes to, once the program has ended. Part of a line promises nothing,
     * unless the program prints no lines.
     */
    synchronized long settled(long promisedBytes) {
        return promisedBytes < firstLineBytes ? 0 : promisedBytes;
    }

    /** The program has ended, and all that it printed counts. */
    synchronized void end() throws IOException {
        drain();
        ended = true;
    }

    synchronized long size() {
        return size;
    }

    /** Whether several lines all came in one piece, as they do from a program that buffers them. */
    synchronized boolean cameAtOnce() {
        return lines > 1 && deliveries == 1;
    }

    void copyTo(OutputStream out, long bytes) throws IOException {
        kept.copyTo(out, bytes);
    }

    /** The end of the last line before {@code end} that is not empty; null if nothing was printed by then. */
    @Nullable
    String lastLine(long end) throws IOException {
        ByteBuffer tail = ByteBuffer.allocate((int) Math.min(end, MOST_LINE_BYTES));
        kept.read(end - tail.capacity(), tail);
        return new String(tail.array(), UTF_8)
                .lines()
                .reduce((earlier, later) -> later.isEmpty() ? earlier : later)
                .orElse(null);
    }

    @Override
    public synchronized void close() throws IOException {
        ended = true;
        try (kept) {
            pipe.close();
        }
        CALLS.close(ends[1]);
    }

    private void follow(Consumer<IOException> onFailure) {
        try {
            while (drain()) {
                Linux.poll(ends[0], POLL_MILLIS);
            }
        } catch (IOException failure) {
            onFailure.accept(failure);
        } finally {
            CALLS.close(ends[0]);
        }
    }

    /** Takes what is in the pipe, and says whether more may come. */
    private synchronized boolean drain() throws IOException {
        for (int left = ended ? 0 : pipe.available(); left > 0; ) {
            int bytes = pipe.read(buffer, 0, Math.min(left, buffer.length));
            if (size + bytes > MOST_BYTES) {
                throw new IOException("the command printed more than " + Human.bytes((double) MOST_BYTES)
                        + ", which is the most that crash-test keeps; have it print only what it acknowledges");
            }
            kept.write(size, ByteBuffer.wrap(buffer, 0, bytes));
            for (int at = 0; at < bytes; at++) {
                if (buffer[at] == '\n') {
                    wholeLineBytes = size + at + 1;
                    if (++lines == 1) {
                        firstLineBytes = wholeLineBytes;
                    }
                }
            }
            size += bytes;
            left -= bytes;
            deliveries++;
        }
        return !ended;
    }
}

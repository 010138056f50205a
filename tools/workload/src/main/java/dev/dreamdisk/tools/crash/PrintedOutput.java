package dev.dreamdisk.tools.crash;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dreamdisk.tools.scratch.NamelessFile;
import dev.dreamdisk.tools.scratch.Threads;
import dev.dreamdisk.tools.text.Human;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The program's standard output, which holds its promises. Thread-safe. */
final class PrintedOutput implements Closeable {
    static final long MOST_BYTES = 256L << 20;

    /** A terminal hands over no more at once. */
    private static final int PIECE_BYTES = 4 << 10;

    /** More than a terminal holds. */
    private static final int MOST_UNREAD_BYTES = 1 << 20;

    private static final int MOST_LINE_BYTES = 1024;
    private static final int POLL_MILLIS = 50;

    private final NamelessFile kept = NamelessFile.onDisk();
    private final PseudoTerminal terminal = new PseudoTerminal();
    private final byte[] buffer = new byte[PIECE_BYTES];

    private Buffering buffering = new Buffering();
    private long size;
    private long lines;
    private long firstLineBytes;
    private long wholeLineBytes;
    private boolean ended;

    /** {@code onFailure} is told if the output cannot be kept. */
    PrintedOutput(Consumer<IOException> onFailure) throws IOException {
        Threads.start("printed-output", () -> follow(onFailure));
    }

    /** Where the program is to print. */
    Path path() {
        return terminal.path();
    }

    /** The program is about to start, and the flushes so far were none of its own. */
    synchronized void begin() {
        buffering = new Buffering();
    }

    /** Call at each flush: how much may have been promised by then. Only {@link #settled} can say so of a first line's start. */
    synchronized long promisedBytes() throws IOException {
        drain();
        buffering.endBurst();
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
        buffering.endBurst();
        ended = true;
    }

    synchronized long size() {
        return size;
    }

    /** Call once the program has ended. */
    synchronized boolean wasBuffered() {
        return buffering.heldLinesBack();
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
            terminal.close();
        }
    }

    private void follow(Consumer<IOException> onFailure) {
        try {
            while (drain()) {
                terminal.await(POLL_MILLIS);
            }
        } catch (IOException failure) {
            onFailure.accept(failure);
        }
    }

    /** Takes what has been printed, and says whether more may come. */
    synchronized boolean drain() throws IOException {
        // A program that prints without a pause must not keep the caller here.
        for (long until = size + MOST_UNREAD_BYTES; !ended && size < until; ) {
            int bytes = terminal.read(buffer);
            if (bytes == 0) {
                break;
            }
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
            buffering.printed(buffer, bytes);
        }
        return !ended;
    }
}

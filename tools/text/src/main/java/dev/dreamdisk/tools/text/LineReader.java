package dev.dreamdisk.tools.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Streams the lines of a user's file, ended by LF, CRLF, CR or nothing. Each line is a slice of UTF-8 bytes, so reading
 * allocates nothing.
 */
public final class LineReader implements Closeable {
    public static final int MAX_LINE_BYTES = 1 << 16;

    private static final int HEAD_BYTES = 512;
    private static final int DOS_END_OF_FILE = 0x1a;

    private final InputStream in;
    private final String name;
    private final byte[] buffer = new byte[2 * MAX_LINE_BYTES];
    private int filled;
    private int position;
    private int start;
    private int end;
    private long number;
    private boolean afterCarriageReturn;
    private boolean exhausted;
    private boolean ended;

    private LineReader(InputStream in, String name) {
        this.in = in;
        this.name = name;
    }

    public static LineReader open(Path file) throws IOException {
        return of(openBytes(file), file.toString());
    }

    /** The file's bytes as they are stored, for a caller that counts or copies them on their way to {@link #of}. */
    public static InputStream openBytes(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IOException(file + " is a directory; name a file");
        }
        return Files.newInputStream(file);
    }

    /** Takes over {@code raw}. Messages call the input {@code name}. */
    public static LineReader of(InputStream raw, String name) throws IOException {
        LineReader lines = new LineReader(TextInput.utf8(raw), name);
        lines.filled = lines.in.readNBytes(lines.buffer, 0, HEAD_BYTES);
        if (new String(lines.buffer, 0, lines.filled, UTF_8).indexOf(0) >= 0) {
            lines.close();
            throw new WrongKindException(
                    name + ": this file holds binary data, or UTF-16 without a byte-order mark; give text in UTF-8");
        }
        return lines;
    }

    /** Moves to the next line, blank ones included. Returns false after the last. */
    public boolean next() throws IOException {
        number++;
        start = position;
        if (afterCarriageReturn && (position < filled || refill()) && buffer[position] == '\n') {
            start = ++position;
        }
        if (!findEnd()) {
            number--;
            return false;
        }
        // Files that were joined with cat have a byte-order mark in the middle too.
        while (end - start >= 3
                && buffer[start] == (byte) 0xef
                && buffer[start + 1] == (byte) 0xbb
                && buffer[start + 2] == (byte) 0xbf) {
            start += 3;
        }
        return true;
    }

    private boolean findEnd() throws IOException {
        do {
            byte[] bytes = buffer;
            for (int i = position, limit = filled; i < limit; i++) {
                byte b = bytes[i];
                if (b == '\n' || b == '\r') {
                    afterCarriageReturn = b == '\r';
                    end = i;
                    position = i + 1;
                    ended = true;
                    checkLength(end);
                    return true;
                }
            }
            position = filled;
        } while (refill());
        afterCarriageReturn = false;
        ended = false;
        end = filled > start && buffer[filled - 1] == DOS_END_OF_FILE ? filled - 1 : filled;
        return end > start;
    }

    /** Reads more, and keeps what there is of the line. */
    private boolean refill() throws IOException {
        checkLength(filled);
        if (exhausted) {
            return false;
        }
        System.arraycopy(buffer, start, buffer, 0, filled - start);
        filled -= start;
        position -= start;
        start = 0;
        int count;
        try {
            count = in.read(buffer, filled, buffer.length - filled);
        } catch (IOException e) {
            throw new IOException(name + ", line " + number + ": " + e.getMessage(), e);
        }
        exhausted = count < 0;
        filled += Math.max(count, 0);
        return !exhausted;
    }

    private void checkLength(int lineEnd) throws IOException {
        if (lineEnd - start > MAX_LINE_BYTES) {
            IOException tooLong =
                    error("the line is longer than " + MAX_LINE_BYTES + " bytes; check that this is the right file");
            throw number == 1 ? new WrongKindException(String.valueOf(tooLong.getMessage())) : tooLong;
        }
    }

    /** Holds the line from {@link #start} up to {@link #end}, until the next call of {@link #next}. */
    public byte[] bytes() {
        return buffer;
    }

    public int start() {
        return start;
    }

    public int end() {
        return end;
    }

    /** The line's number, from 1. */
    public long number() {
        return number;
    }

    /** False for a last line that has no line end. */
    public boolean isEnded() {
        return ended;
    }

    public String name() {
        return name;
    }

    /** The line as a string. Bytes of a legacy code page become U+FFFD. */
    public String text() {
        return new String(buffer, start, end - start, UTF_8);
    }

    /** An error that names the file and this line. */
    public IOException error(String cause) {
        return new IOException(name + ", line " + number + ": " + cause);
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}

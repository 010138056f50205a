package dev.dreamdisk.tools.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;
import java.util.List;

/** Turns a file's bytes into UTF-8, going by its first bytes and never by its name. */
final class TextDecoding {
    private static final int HEAD_BYTES = 512;

    /** A kind of file that is mistaken for text, known by {@code magic} at {@code offset}. */
    private record Foreign(int offset, String magic, String advice) {}

    private static final List<Foreign> FOREIGN = List.of(
            new Foreign(0, "\u00fd7zXZ", "is compressed with xz; unpack it with 'xz -d'"),
            new Foreign(0, "(\u00b5/\u00fd", "is compressed with zstd; unpack it with 'zstd -d'"),
            new Foreign(4, "1AY&SY", "is compressed with bzip2; unpack it with 'bzip2 -d'"),
            new Foreign(0, "\u001f\u008b", "is gzipped twice; unpack it with 'gzip -d'"),
            new Foreign(0, "PK\u0003\u0004", "is a zip archive or a spreadsheet; unpack it, or save it as CSV"),
            new Foreign(0, "7z\u00bc\u00af", "is a 7z archive; unpack it with '7z x'"),
            new Foreign(0, "Rar!\u001a", "is a RAR archive; unpack it with 'unrar x'"),
            new Foreign(0, "\u0004\"M\u0018", "is compressed with lz4; unpack it with 'lz4 -d'"),
            new Foreign(0, "\u0017\bDtracing", "is trace-cmd's own; pipe in the text of 'trace-cmd report -i FILE'"),
            new Foreign(0, "PERFILE2", "is perf's own; pipe in the text of 'perf script -i FILE'"),
            new Foreign(257, "ustar\0", "is a tar archive; unpack it and name one of its files"),
            new Foreign(257, "ustar  \0", "is a tar archive; unpack it and name one of its files"));

    private TextDecoding() {}

    /** A byte-order mark comes through as UTF-8's, for {@link LineReader} to drop. */
    static InputStream toUtf8(InputStream raw) throws IOException {
        PushbackInputStream in = new PushbackInputStream(raw, HEAD_BYTES);
        String head = peek(in);
        if (head.startsWith("\u001f\u008b")) {
            in = new PushbackInputStream(WholeGzipStream.open(in), HEAD_BYTES);
            head = peek(in);
        }
        for (Foreign foreign : FOREIGN) {
            if (head.startsWith(foreign.magic(), foreign.offset())) {
                throw new WrongKindException("this file " + foreign.advice());
            }
        }
        Charset charset = charsetOf(head);
        return charset.equals(UTF_8) ? in : new Utf8Stream(new InputStreamReader(in, charset));
    }

    /** The first bytes, one to a character. */
    private static String peek(PushbackInputStream in) throws IOException {
        byte[] head = in.readNBytes(HEAD_BYTES);
        in.unread(head);
        return new String(head, ISO_8859_1);
    }

    private static Charset charsetOf(String head) throws IOException {
        if (head.startsWith("\u00ff\u00fe\0\0")) {
            return Charset.forName("UTF-32LE");
        }
        if (head.startsWith("\0\0\u00fe\u00ff")) {
            return Charset.forName("UTF-32BE");
        }
        if (head.startsWith("\u00ff\u00fe")) {
            return UTF_16LE;
        }
        if (head.startsWith("\u00fe\u00ff")) {
            return UTF_16BE;
        }
        if (head.indexOf(0) < 0) {
            return UTF_8;
        }
        // Without a mark: the high byte of every ASCII character is zero, and its low byte never is.
        int[] zeros = new int[2];
        for (int i = 0; i < head.length(); i++) {
            zeros[i & 1] += head.charAt(i) == 0 ? 1 : 0;
        }
        int fewer = Math.min(zeros[0], zeros[1]);
        int more = Math.max(zeros[0], zeros[1]);
        if (more * 8 < head.length() || fewer * 8 > more) {
            throw new WrongKindException("this file holds binary data, not text; check the path");
        }
        return zeros[1] > zeros[0] ? UTF_16LE : UTF_16BE;
    }
}

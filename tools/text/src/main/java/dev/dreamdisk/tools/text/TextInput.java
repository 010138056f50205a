package dev.dreamdisk.tools.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.commons.io.ByteOrderMark.UTF_16BE;
import static org.apache.commons.io.ByteOrderMark.UTF_16LE;
import static org.apache.commons.io.ByteOrderMark.UTF_32BE;
import static org.apache.commons.io.ByteOrderMark.UTF_32LE;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Path;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.io.input.ReaderInputStream;

/** A user's text is in the encoding that its byte-order mark names, or else in UTF-8. */
public final class TextInput {
    private TextInput() {}

    public static InputStream open(Path file) throws IOException {
        return utf8(LineReader.openBytes(file));
    }

    /** The text as UTF-8, without the mark. */
    public static InputStream utf8(InputStream raw) throws IOException {
        BOMInputStream in = BOMInputStream.builder()
                .setInputStream(raw)
                .setByteOrderMarks(ByteOrderMark.UTF_8, UTF_16LE, UTF_16BE, UTF_32LE, UTF_32BE)
                .get();
        return !in.hasBOM() || in.hasBOM(ByteOrderMark.UTF_8)
                ? in
                : ReaderInputStream.builder()
                        .setReader(new InputStreamReader(in, in.getBOMCharsetName()))
                        .setCharset(UTF_8)
                        .get();
    }
}

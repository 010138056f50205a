package dev.dreamdisk.tools.text;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LineReaderTest {
    @ParameterizedTest
    @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-32LE,true", "UTF-32BE,true"})
    void everyEncodingAndLineEndGivesTheSameLines(String charset, boolean mark) throws IOException {
        Random random = new Random(1);
        List<String> lines = new ArrayList<>();
        for (int i = 0; i < 5000; i++) {
            lines.add(i % 7 == 3 ? "" : "caf\u00e9 \ud83d\udcbe " + "x".repeat(random.nextInt(80)));
        }
        for (String ending : List.of("\n", "\r\n", "\r")) {
            String text = (mark ? "\ufeff" : "") + String.join(ending, lines);
            byte[] bytes = text.getBytes(Charset.forName(charset));
            assertThat(read(bytes)).isEqualTo(lines);
            assertThat(read((text + ending).getBytes(Charset.forName(charset)))).isEqualTo(lines);
        }
    }

    @Test
    void joinedFilesAreReadWholeFromASlowPipe() throws IOException {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        List<String> lines = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            joined.write(("\ufeff" + i + "\r\n").getBytes(UTF_8));
            lines.add("" + i);
        }
        InputStream pipe = new ByteArrayInputStream(joined.toByteArray()) {
            @Override
            public synchronized int read(byte[] into, int offset, int length) {
                return super.read(into, offset, Math.min(length, 1));
            }

            @Override
            public synchronized int available() {
                return 0;
            }
        };
        assertThat(read(pipe)).isEqualTo(lines);
    }

    @Test
    void aLongLineIsRefusedWithItsNumber() throws IOException {
        String longest = "x".repeat(LineReader.MAX_LINE_BYTES);
        assertThat(read(("a\n" + longest + "\nb").getBytes(UTF_8))).containsExactly("a", longest, "b");
        assertThatIOException()
                .isThrownBy(() -> read(("a\n" + longest + "x\nb").getBytes(UTF_8)))
                .withMessageStartingWith("input, line 2: the line is longer");
    }

    @Test
    void whatIsNotTextIsNamed(@TempDir Path folder) {
        assertThatIOException().isThrownBy(() -> read(new byte[600])).withMessageContaining("binary data");
        assertThatIOException()
                .isThrownBy(() -> read("a line".getBytes(UTF_16LE)))
                .withMessageContaining("without a byte-order mark");
        assertThatIOException().isThrownBy(() -> LineReader.open(folder)).withMessageContaining("is a directory");
    }

    private static List<String> read(byte[] bytes) throws IOException {
        return read(new ByteArrayInputStream(bytes));
    }

    private static List<String> read(InputStream in) throws IOException {
        List<String> lines = new ArrayList<>();
        try (LineReader reader = LineReader.of(in, "input")) {
            while (reader.next()) {
                lines.add(reader.text());
            }
            assertThat(reader.number()).isEqualTo(lines.size());
        }
        return lines;
    }
}

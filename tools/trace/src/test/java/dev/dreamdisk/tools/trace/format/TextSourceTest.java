package dev.dreamdisk.tools.trace.format;

import static dev.dreamdisk.tools.harness.Archives.gzip;
import static dev.dreamdisk.tools.trace.Traces.assertRefused;
import static dev.dreamdisk.tools.trace.Traces.read;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.dreamdisk.tools.text.LineReader;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.Traces.Reading;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextSourceTest {
    private static final String SPC = "0,1,512,w,0.0\n";

    /** A write of 8 sectors at sector 100, and a quarter of a second later a read of sector 3. */
    enum Sample {
        SPC("0,100,4096,w,1.000000\n0,3,512,r,1.250000\n"),
        MSR("128166372000000000,web,0,Write,51200,4096,100\n128166372002500000,web,0,Read,1536,512,100\n"),
        DISKSIM("1000.000 0 100 8 0\n1250.000 0 3 1 1\n"),
        MQSIM("1000000000 0 100 8 0\n1250000000 0 3 1 1\n"),
        BLKPARSE("  8,0  1  1  1.000000000  42  D  WS 100 + 8 [fio]\n  8,0  1  2  1.250000000  42  D  R 3 + 1 [fio]\n"),
        FIO2("fio version 2 iolog\n/dev/x add\n/dev/x write 51200 4096\n/dev/x wait 250000 0\n/dev/x read 1536 512\n"),
        FIO3("fio version 3 iolog\n0 /dev/x add\n1000000 /dev/x write 51200 4096\n1250000 /dev/x read 1536 512\n"),
        CSV("Timestamp (ms),Operation,Offset (bytes),Size (bytes)\n1000,write,51200,4096\n1250,read,1536,512\n");

        private final String text;

        Sample(String text) {
            this.text = text;
        }
    }

    @ParameterizedTest
    @EnumSource
    void everyFormatIsRecognisedHoweverItWasSaved(Sample sample) throws IOException {
        String clean = sample.text;
        List<byte[]> saved = new ArrayList<>(
                List.of(gzip(clean.getBytes(UTF_8)), clean.getBytes(UTF_16), ("\ufeff" + clean).getBytes(UTF_16LE)));
        Stream.of(
                        clean,
                        "\ufeff" + clean.replace("\n", "\r\n"),
                        clean.strip(),
                        clean.replace("\n", "\n\n"),
                        clean.replace("\n", "\n   "),
                        "# recorded on Monday\n" + clean,
                        clean.toUpperCase(Locale.ROOT),
                        sample == Sample.BLKPARSE ? clean : clean.replace(',', ';'),
                        sample == Sample.BLKPARSE ? clean : clean.replace(',', '\t'))
                .forEach(text -> saved.add(text.getBytes(UTF_8)));
        for (byte[] bytes : saved) {
            assertThat(read(bytes).requests())
                    .as(new String(bytes, UTF_8))
                    .containsExactly("write 0:51200+4096 @0", "read 0:1536+512 @0.25");
        }
    }

    @Test
    void everyLineThatIsLeftOutIsCounted() throws IOException {
        Reading trace = read("""
                Monday's trace
                # first half
                time,op,offset,size
                0,w,0,512
                1,w,512,0

                # second half
                time,op,offset,size
                2,r,0,512
                """);
        assertThat(trace.requests()).containsExactly("write 0:0+512 @0", "read 0:0+512 @2");
        assertThat(trace.notes())
                .contains(
                        "3 lines, from line 1: taken as a title or header",
                        "2 lines, from line 2: left out as a comment",
                        "line 5: left out as a request for 0 bytes");
    }

    @Test
    void aJoinedFileWithAnotherHeaderIsRefused() {
        assertRefused("op,offset,size\nw,0,512\nop,size,offset\nw,512,0\n", 3, "the operation 'op'");
    }

    @Test
    void noLineIsLostOrRepeatedInALongTrace() throws IOException {
        StringBuilder text = new StringBuilder();
        List<String> expected = new ArrayList<>();
        for (int i = 0; i < 1200; i++) {
            text.append("0,").append(i).append(",512,w,").append(i).append("\n# and\n");
            expected.add("write 0:" + 512 * i + "+512 @" + i);
        }
        Reading trace = read(text.toString());
        assertThat(trace.requests()).isEqualTo(expected);
        assertThat(trace.notes()).contains("1,200 lines, from line 2: left out as a comment");
        assertRefused(text + "0,1,512", 2401, "expected 5 fields");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 20_000})
    void onlyTheStartIsReadToRecogniseATrace(int padding) throws IOException {
        String row = "0,1,512,w,0.0 #" + "x".repeat(padding) + "\n";
        int rows = (2 << 20) / row.length();
        try (LineReader lines =
                LineReader.of(new ByteArrayInputStream(row.repeat(rows).getBytes(UTF_8)), "t")) {
            TextSource source = new TextSource(lines, true, new ReadContext(TraceOptions.DEFAULTS));
            assertThat(source.parser().format).isEqualTo(TraceFormat.SPC);
            assertThat(lines.number()).isLessThan(rows / 4);
        }
    }

    @Test
    void onlyATrimMayBeLongerThanOneGibibyte() throws IOException {
        assertThat(read("0,0,1073741824,w,0\n0,0,1099511627776,trim,0\n").requests())
                .containsExactly("write 0:0+1073741824 @0", "trim 0:0+1099511627776 @0");
        assertRefused(SPC + "0,0,1073741825,w,0\n", 2, "1 GiB");
        assertRefused(SPC + "0,0,1073741825,r,0\n", 2, "1 GiB");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "\n \n,,,\n"})
    void anEmptyFileSaysSo(String text) {
        assertThatIOException().isThrownBy(() -> read(text)).withMessageStartingWith("t is empty");
    }

    @Test
    void aRepeatedHeaderDoesNotRepeatTheRequestBeforeIt() throws IOException {
        assertThat(read("op,offset,size\nw,0,512\nop,offset,size\nr,0,512\n").requests())
                .containsExactly("write 0:0+512 @0", "read 0:0+512 @0");
    }

    @ParameterizedTest
    @EnumSource
    void aCommentMayStandAnywhere(Sample sample) throws IOException {
        assertThat(read(sample.text.replace("\n", "\n; a remark\n  # another\n"))
                        .requests())
                .containsExactly("write 0:51200+4096 @0", "read 0:1536+512 @0.25");
    }
}

package dev.dreamdisk.tools.trace.line;

import static dev.dreamdisk.tools.trace.Traces.assertRefused;
import static dev.dreamdisk.tools.trace.Traces.line;
import static dev.dreamdisk.tools.trace.Traces.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.dreamdisk.tools.trace.Traces.Reading;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumberReaderTest {
    private final ReadNotes notes = new ReadNotes();
    private final NumberReader numbers = new NumberReader(notes, DigitGrouping.UNKNOWN);

    /** 1 EiB is 2^60 = 1,152,921,504,606,846,976 bytes, or 2^51 = 2,251,799,813,685,248 sectors. */
    @ParameterizedTest
    @CsvSource({
        "0, 512, 0",
        "9081726354, 1, 9081726354",
        "007, 512, 3584",
        "+8, 512, 4096",
        "0.0, 1, 0",
        "4096.00, 1, 4096",
        "0x1e00, 1, 7680",
        "1.5, 1024, 1536",
        "0000000000000000000000000000000000000003, 1, 3",
        "1152921504606846976, 1, 1152921504606846976",
        "2251799813685248, 512, 1152921504606846976"
    })
    void aCountIsReadAsBytes(String text, long unit, long bytes) throws IOException {
        assertThat(numbers.bytes(field(text), 0, unit, "size")).isEqualTo(bytes);
        assertThat(notes.list(false)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "4,096 | 1024 | thousands separator",
                "4.000 | 1 | thousands separator",
                "1.048,576 | 1 | not a whole number",
                "1.23457E+11 | 1 | has lost digits",
                "-1 | 1 | is negative",
                "1.5 | 512 | not a whole number",
                "0.3 | 1024 | not a whole number",
                "1/2 | 1 | not a plain number",
                "1:2 | 1 | not a plain number",
                "00000000000000000000000000000000000000003 | 1 | not a plain number",
                "1152921504606846977 | 1 | 1 EiB",
                "2251799813685249 | 512 | 1 EiB",
                "18446744073709551617 | 1 | 1 EiB"
            })
    void aDoubtfulCountIsRefused(String text, long unit, String cause) {
        assertThatIOException()
                .isThrownBy(() -> numbers.bytes(field(text), 0, unit, "size"))
                .withMessageContainingAll("the size '" + text + "'", cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"4.096e3", "4.096E+03"})
    void anExponentIsReadWithAWarning(String text) throws IOException {
        assertThat(numbers.bytes(field(text), 0, 1, "size")).isEqualTo(4096);
        assertThat(notes.list(false)).singleElement().asString().contains("spreadsheet may have rounded");
    }

    /** Twice, as the first time of a trace settles its decimal mark. */
    @ParameterizedTest
    @CsvSource({
        "90, 90, 0",
        "12., 12, 0",
        ".5, 0, 500_000_000",
        "1700000000.908172635, 1700000000, 908_172_635",
        "1.0000000019, 1, 1",
        "-1.25, -2, 750_000_000",
        "1.5e-3, 0, 1_500_000",
        "9223372036854775807, 9223372036854775807, 0"
    })
    void aTimeKeepsEveryDigitDownToBillionths(String text, long whole, long billionths) throws IOException {
        for (int pass = 0; pass < 2; pass++) {
            numbers.time(field(text), 0);
            assertThat(List.of(numbers.timeWhole, numbers.timeBillionths)).containsExactly(whole, billionths);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "'', is empty",
        "., not a plain number",
        "1.2.3, not a plain number",
        "1.5s, not a plain number",
        "9223372036854775808, too large",
        "18446744073709551617, too large"
    })
    void aDoubtfulTimeIsRefused(String text, String cause) throws IOException {
        numbers.time(field("0.5"), 0);
        assertThatIOException().isThrownBy(() -> numbers.time(field(text), 0)).withMessageContaining(cause);
    }

    @Test
    void aDecimalCommaIsReadWithANote() throws IOException {
        Reading trace = read("0;1;512;w;1,250\n0;1;512;w;2\n0;1;512;w;3,5\n");
        assertThat(trace.nanos()).containsExactly(0L, 750_000_000L, 2_250_000_000L);
        assertThat(trace.notes()).contains("2 lines, from line 1: assumed that the comma");
    }

    @Test
    void aCommaThatMayMarkThousandsIsRefused() {
        assertRefused("0,1,512,w,1\n0,1,512,w,\"1,250\"\n", 2, "thousands separator");
        assertRefused("0;1;512;w;999\n0;1;512;w;1,250\n", 2, "thousands separator");
        assertRefused("0;1;512;w;999\n0;1;512;w;1.250\n", 2, "thousands separator");
        assertRefused("0;1;512;w;0.5\n0;1;512;w;1,25\n", 2, "another decimal mark");
        assertRefused("0;1;512;w;0,5\n0;1;512;w;+1\n0;1;512;w;1.25\n", 3, "another decimal mark");
    }

    /** 1971 began 365 days, or 31,536,000 s, after the epoch. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1971-01-01 00:00:07.25 | 31536007 | 250000000",
                "1971-01-01T00:00:07Z | 31536007 | 0",
                "1971-01-01T02:00:07+02:00 | 31536007 | 0",
                "1970-12-31 19:00:07-05:00 | 31536007 | 0",
                "01:02:03,000000004 | 3723 | 4"
            })
    void aDateIsReadAsSeconds(String text, long seconds, long nanos) throws IOException {
        assertThat(NumberReader.isDate(text)).isTrue();
        numbers.date(field(text), 0);
        assertThat(List.of(numbers.timeWhole, numbers.timeBillionths)).containsExactly(seconds, nanos);
    }

    @Test
    void aDayThatDoesNotExistIsRefused() {
        assertRefused("time,op,offset,size\n2023-02-29 10:00:00,w,0,512\n", 2, "is not a time like");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            999,5;1.048.576;4.096 | 1.001,5;512.000;512
            999.5;1,048,576;4,096 | 1,001.5;512,000;512
            999;1.048.576;4.096   | 1.001;512.000;512
            999,5;1048576;4096    | 1.001,5;512.000;512
            999;1 048 576;4 096   | 1 001;512 000;512
            999;1'048'576;4'096   | 1'001;512'000;512
            999;10,48,576;4,096   | 1,001;5,12,000;512
            999.5;1048576.000;4096.000 | 1001.5;512000.000;512.000
            """)
    void theTablesOtherNumbersShowWhatSeparatesThousands(String first, String second) throws IOException {
        assertThat(read("op;time (s);offset;size\nw;" + first + "\nw;" + second + "\n")
                        .requests())
                .containsExactly("write 0:1048576+4096 @0", "write 0:512000+512 @2");
    }

    private static LineFields field(String text) {
        return LineFields.of(line(text), ';');
    }
}

package dev.dreamdisk.tools.trace.table;

import static dev.dreamdisk.tools.trace.Traces.assertRefused;
import static dev.dreamdisk.tools.trace.Traces.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.trace.Traces.Reading;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OperationNamesTest {
    @ParameterizedTest
    @CsvSource({
        "read, r R rd Read READS DiskRead RS RA RM",
        "write, w W wr Write writes DiskWrite WS WSM WFS",
        "trim, t D DS Trim discard UNMAP deallocate WZ WZS write_zeroes",
        "flush, F FF FN flush sync fsync datasync fdatasync"
    })
    void theUsualNamesNeedNoOption(String operation, String names) throws IOException {
        assertThat(operations(names + " " + names))
                .hasSize(2 * names.split(" ").length)
                .containsOnly(operation);
    }

    @Test
    void theUsersNamesAddToTheUsualOnesAndWinOverThem() throws IOException {
        assertThat(operations("put GET d w", "--operations PUT=write,get=Read,d=flush"))
                .containsExactly("write", "read", "flush", "write");
    }

    @Test
    void aCodeMatchesAsItIsWrittenOrByItsValue() throws IOException {
        assertThat(operations("10 10.0 0x0A 0x2A", "--operations 10=trim,0x2a=write"))
                .containsExactly("trim", "trim", "trim", "write");
    }

    @Test
    void skippedRowsAreCounted() throws IOException {
        Reading trace = read("op,offset,size\nopen,0,0\nw,0,512\nopen,-,-\n", "--operations open=skip");
        assertThat(trace.requests()).containsExactly("write 0:0+512 @0");
        assertThat(trace.notes()).contains("2 lines, from line 2: left out, as --operations asks");
    }

    @Test
    void nothingIsGuessed() {
        assertRefused("op,offset,size\n1,0,512\n", 2, "'1' is a read in some traces and a write in others");
        assertRefused("op,offset,size\n7,0,512\n", 2, "'7' is unknown");
        assertRefused("op,offset,size\n,0,512\n", 2, "the operation is empty");
    }

    private static List<String> operations(String names, String... flags) throws IOException {
        return read("op,offset,size\n" + (names + " ").replace(" ", ",0,512\n"), flags).requests().stream()
                .map(request -> request.split(" ")[0])
                .toList();
    }
}

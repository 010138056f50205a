package dev.dreamdisk.tools.trace.format;

import static dev.dreamdisk.tools.trace.Traces.assertRefused;
import static dev.dreamdisk.tools.trace.Traces.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.Traces.Reading;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FioParserTest {
    @Test
    void version3HasMicrosecondsAndBytes() throws IOException {
        Reading trace = read("""
                fio version 3 iolog
                20 /dev/sdb add
                25 /mnt/my data add
                90 /dev/sdb open
                100 /dev/sdb write 8192 4096
                101 /mnt/my data read 100 50
                1100 /dev/sdb trim 0 65536 # the log's end
                2000100 /mnt/my data sync 100 0
                2000200 /dev/sdb close
                """);
        assertThat(trace.format()).isEqualTo(TraceFormat.FIO);
        assertThat(trace.requests())
                .containsExactly(
                        "write 0:8192+4096 @0", "read 1:100+50 @0.000001", "trim 0:0+65536 @0.001", "flush 1:0+0 @2");
        assertThat(trace.devices()).containsExactly("/dev/sdb", "/mnt/my data");
        assertThat(trace.notes()).isEmpty();
    }

    @Test
    void version2WaitsForMicroseconds() throws IOException {
        Reading trace = read("""
                fio version 2 iolog
                f add
                f write 0 4096
                f wait 500 0
                f wait 1000 0
                f read 512 1024
                f datasync 0 0
                f wait 2000000 0
                f sync_file_range 0 4096
                f write 0 512
                """);
        assertThat(trace.requests())
                .containsExactly(
                        "write 0:0+4096 @0", "read 0:512+1024 @0.0015", "flush 0:0+0 @0.0015", "write 0:0+512 @2.0015");
        assertThat(trace.notes()).hasLineCount(1).contains("line 9: left out, as sync_file_range");
    }

    @Test
    void requestsThatComeInTwosAreKeptAndPointedOut() throws IOException {
        String log = "fio version 3 iolog\n1 f write 0 512\n" + "2 f write 512 512\n".repeat(2)
                + "3 f read 0 512\n".repeat(2) + "4 f write 4096 512\n".repeat(2);
        assertThat(read(log).requests()).hasSize(7);
        assertThat(read(log).notes()).contains("3 of 7 requests repeat", "ioengine=null");
        assertThat(read("fio version 3 iolog\n" + "1 f write 0 512\n".repeat(8)).notes())
                .isEmpty();
    }

    @Test
    void aLogWithoutTimesSaysSo() throws IOException {
        String log = "fio version 2 iolog\nf write 0 512\n";
        assertThat(read(log).notes()).contains("fixed depth", "never rests");
        assertThat(read(log).units().hasTimes()).isFalse();
        assertThat(read(log + "f wait 500 0\n").units().hasTimes()).isFalse();
        assertThat(read(log + "f wait 500 0\nf read 0 512\n").units().hasTimes())
                .isTrue();
    }

    @Test
    void aLogThatWasAppendedGoesOnWhereTheFirstEnded() throws IOException {
        String log = "fio version 3 iolog\n1000000 f write 0 512\n3000000 f read 0 512\n";
        Reading trace = read(log + log);
        assertThat(trace.nanos()).containsExactly(0L, 2_000_000_000L, 2_000_000_000L, 4_000_000_000L);
        assertThat(trace.notes()).hasLineCount(1).contains("line 4: another log starts here");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "3 | f write 0 512 | expected TIME FILE ACTION",
                "3 | 5 add | expected TIME FILE ACTION",
                "2 | write 0 512 | expected FILE ACTION",
                "2 | close | expected FILE ACTION",
                "2 | an iolog | expected FILE ACTION",
                "3 | 5 f wait 100 0 | 'wait' is not read, write, trim, sync or datasync",
                "2 | f erase 0 512 | 'erase' is not read, write, trim, sync, datasync or wait",
                "2 | f write 0 4k | the length '4k'",
                "2 | fio version 4 iolog | version 4"
            })
    void aMalformedLineIsNamed(int version, String line, String cause) {
        assertRefused("fio version " + version + " iolog\n" + line, 2, cause);
    }
}

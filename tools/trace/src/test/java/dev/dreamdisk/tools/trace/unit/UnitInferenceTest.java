package dev.dreamdisk.tools.trace.unit;

import static dev.dreamdisk.tools.trace.Traces.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.trace.Traces.Reading;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnitInferenceTest {
    /** Each is 2023-11-14 22:13:20 UTC and 2 s later. Windows counts from 1601, 11,644,473,600 s before Unix. */
    @ParameterizedTest
    @CsvSource({
        "1700000000, 1700000002, seconds",
        "1700000000000, 1700000002000, milliseconds",
        "1700000000000000, 1700000002000000, microseconds",
        "1700000000000000000, 1700000002000000000, nanoseconds",
        "133444736000000000, 133444736020000000, units of 100 ns"
    })
    void aTimeThatIsADateInSomeUnitIsInThatUnit(String first, String second, String unit) throws IOException {
        Reading trace = read("time,op,offset,size\n" + first + ",w,0,512\n" + second + ",w,0,512\n");
        assertThat(trace.nanos()).containsExactly(0L, 2_000_000_000L);
        assertThat(trace.notes()).contains("assumed times in " + unit + ", offsets in bytes, sizes in bytes");
    }

    @Test
    void smallTimesWithFractionsAreSeconds() throws IOException {
        assertThat(read("time,op,offset,size\n0.25,w,0,512\n1.75,w,0,512\n").nanos())
                .containsExactly(0L, 1_500_000_000L);
    }

    @Test
    void datesNeedNoUnit() throws IOException {
        Reading trace = read("time,op,offset,size\n2024-02-28 23:59:59.5,w,0,512\n2024-02-29 00:00:01,w,0,512\n");
        assertThat(trace.nanos()).containsExactly(0L, 1_500_000_000L);
        assertThat(trace.notes()).contains("assumed offsets").doesNotContain("times in");
    }

    /** DiskSim prints milliseconds with %f, and MQSim prints whole nanoseconds. */
    @ParameterizedTest
    @CsvSource({"1, 3.5, 2_500_000", "1.000000, 3.000000, 2_000_000", "1000000, 3500000, 2_500_000"})
    void diskSimsShapeIsInMillisecondsOnlyWithDecimals(String first, String second, long nanos) throws IOException {
        assertThat(read(first + " 0 100 8 0\n" + second + " 0 108 8 0\n").nanos())
                .containsExactly(0L, nanos);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "offset,size | 8192,4096 | 8192+4096 | offsets in bytes, sizes in bytes",
                "offset,size | 8191,100 | 8191+100 | offsets in bytes, sizes in bytes",
                "lba,size | 100,4096 | 51200+4096 | offsets in 512-byte sectors, sizes in bytes",
                "lba,size | 100,8 | 51200+4096 | offsets in 512-byte sectors, sizes in 512-byte sectors",
                "start block,blocks | 100,512 | 51200+262144 | offsets in 512-byte sectors, sizes in 512-byte sectors",
                "sector,length | 100,8 | 51200+4096 | sizes in 512-byte sectors"
            })
    void namesAndValuesTellBytesFromSectors(String names, String values, String range, String assumed)
            throws IOException {
        Reading trace = read("op," + names + "\nw," + values);
        assertThat(trace.requests()).containsExactly("write 0:" + range + " @0");
        assertThat(trace.notes()).contains("assumed " + assumed + ";");
    }

    @Test
    void oneSizeThatIsNoMultipleOfASectorMakesAllOfThemSectors() throws IOException {
        assertThat(read("op,lba,size\nw,0,1024\nw,0,8\n").requests())
                .containsExactly("write 0:0+524288 @0", "write 0:0+4096 @0");
    }

    @Test
    void aCommentIsNoEvidence() throws IOException {
        assertThat(read("op,lba,size\nw,0,1024\n#w,0,8\n").requests()).containsExactly("write 0:0+1024 @0");
    }
}

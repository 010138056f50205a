package dev.dreamdisk.tools.trace;

import static dev.dreamdisk.tools.trace.Traces.options;
import static dev.dreamdisk.tools.trace.Traces.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every way to state a unit, held against the SI and IEC prefixes. */
class UnitsTest {
    @ParameterizedTest
    @CsvSource({
        "ns nsec nsecs nanos nanosecond Nanoseconds, 1",
        "100ns, 100",
        "us \u00b5s \u03bcs usec usecs micros microsecond microseconds, 1_000",
        "10us, 10_000",
        "ms MS msec msecs millis millisecond milliseconds, 1_000_000",
        "s sec secs second seconds, 1_000_000_000",
        "min minutes, 60_000_000_000",
        "h hours, 3_600_000_000_000"
    })
    void aTimeIsInTheUnitThatTheHeaderOrTheUserNames(String names, long nanos) throws IOException {
        String rows = ",op,offset,size\n10,w,0,512\n13,w,0,512\n";
        for (String name : names.split(" ")) {
            assertThat(read("time (" + name + ")" + rows).nanos()).as(name).containsExactly(0L, 3 * nanos);
            assertThat(read("time" + rows, "--units time=" + name).nanos())
                    .as(name)
                    .containsExactly(0L, 3 * nanos);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "b byte bytes, 1",
        "sector Sectors 512 512B, 512",
        "k kb KiB 2sectors, 1024",
        "4K 4096, 4096",
        "m MB mib, 1_048_576"
    })
    void offsetsAndSizesAreInTheUnitThatTheUserNames(String names, long bytes) throws IOException {
        for (String name : names.split(" ")) {
            assertThat(read("op,offset,size\nw,7,3\n", "--units offset=" + name + ",size=" + name)
                            .requests())
                    .as(name)
                    .containsExactly("write 0:" + 7 * bytes + "+" + 3 * bytes + " @0");
        }
    }

    @ParameterizedTest
    @CsvSource({"ns, 2", "us, 1_750", "ms, 1_750_000", "s, 1_750_000_000", "h, 6_300_000_000_000"})
    void aFractionIsAFractionOfTheUnit(String unit, long nanos) throws IOException {
        assertThat(read("0,1,512,w,0.25\n0,1,512,w,2.0\n", "--units time=" + unit)
                        .nanos())
                .containsExactly(0L, nanos);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0,7,3,w,10\n0,7,3,w,15",
                "10,web,0,Write,7,3,1\n15,web,0,Write,7,3,1",
                "10 0 7 3 0\n15 0 7 3 0",
                "8,0 0 1 10.0 42 D W 7 + 3 [a]\n8,0 0 2 15.0 42 D W 7 + 3 [a]",
                "fio version 3 iolog\n10 f write 7 3\n15 f write 7 3",
                "fio version 2 iolog\nf write 7 3\nf wait 5 0\nf write 7 3",
                "time (s),op,offset (bytes),size (bytes)\n10,w,7,3\n15,w,7,3"
            })
    void theUsersUnitsWinInEveryFormat(String trace) throws IOException {
        assertThat(read(trace, "--units time=10ms,offset=4K,size=1K").requests())
                .containsExactly("write 0:28672+3072 @0", "write 0:28672+3072 @0.05");
    }

    @ParameterizedTest
    @ValueSource(strings = {"time=100", "time=sectors", "time=0ms", "size=ms", "offset=0", "offset=4X", "device=s"})
    void whatIsNoUnitOfThatColumnIsRefused(String pair) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> options("--units " + pair))
                .withMessageContaining("'" + pair.split("=")[1] + "' is no unit for " + pair.split("=")[0]);
    }
}

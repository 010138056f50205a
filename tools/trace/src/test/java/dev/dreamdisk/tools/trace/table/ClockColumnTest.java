package dev.dreamdisk.tools.trace.table;

import static dev.dreamdisk.tools.trace.Traces.assertRefused;
import static dev.dreamdisk.tools.trace.Traces.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.dreamdisk.tools.trace.Traces;
import java.io.IOException;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClockColumnTest {
    private static final long LAST_NANOS = 78_000_000_000L;

    @ParameterizedTest
    @ValueSource(
            strings = {"IO Time (us),Init Time (s)", "latency_us,event_time_s", "Disk Service Time (us),elapsed_secs"})
    void theClockIsChosenAndNotTheLatency(String names) throws IOException {
        String trace = table(names, row -> latency(row) + "," + 2 * row);
        assertThat(read(trace).nanos()).endsWith(LAST_NANOS);
    }

    @Test
    void aColumnThatStepsBackOnManyRowsIsNoClock() throws IOException {
        String trace = table("time (s)", row -> latency(row));
        assertRefused(trace, 2, "no clock");
        assertThat(read(trace, "--columns time=none").nanos()).hasSize(40).containsOnly(0L);
        assertThat(read(trace, "--order time").nanos()).endsWith(LAST_NANOS / 2);
        assertThatIOException()
                .isThrownBy(() -> read(
                        List.of(Traces.sample("disksim-validate.trace")),
                        "--columns time=6,operation=1,offset=3,size=4"))
                .withMessageContainingAll("column 6 steps back", "no clock");
    }

    @Test
    void aDamagedFirstTimeDoesNotMakeTheLatencyTheClock() {
        String trace = "op,offset,size,IO Time (us),Init Time (s)\nw,0,512,7,n/a\nw,0,512,8,1\nw,0,512,9,2\n";
        assertRefused(trace, 2, "the time 'n/a'");
    }

    /** Each two rows have changed places, so half of the steps go back. */
    @Test
    void rowsInTheOrderOfCompletionAreSortedByTheirStart() throws IOException {
        assertThat(read(table("time (s)", row -> 2 * (row ^ 1))).nanos())
                .isEqualTo(IntStream.range(0, 40)
                        .mapToObj(row -> row * 2_000_000_000L)
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"when", "gap_us", "delta", "interarrival time"})
    void aColumnThatMayHoldTheTimeIsNotPassedOver(String name) {
        assertRefused(table(name, row -> name.equals("when") ? row * 0.25 : latency(row)), 1, "--columns time=4");
    }

    @Test
    void countersAndLatenciesAreNotAskedAbout() throws IOException {
        assertThat(read(table("row,request id,latency_us", row -> row + "," + 7 * row + "," + latency(row)))
                        .nanos())
                .containsOnly(0L);
    }

    /** Each of 0 to 39 once. */
    private static int latency(int row) {
        return row * 17 % 40;
    }

    private static String table(String names, IntFunction<Object> cells) {
        return IntStream.range(0, 40)
                .mapToObj(row -> "w,4096,512," + cells.apply(row) + "\n")
                .collect(Collectors.joining("", "op,offset,size," + names + "\n", ""));
    }
}

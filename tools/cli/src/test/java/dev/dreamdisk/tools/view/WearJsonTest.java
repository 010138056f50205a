package dev.dreamdisk.tools.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.api.RequestKind;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.tools.harness.StatusBuilder;
import dev.dreamdisk.tools.text.JsonOutput;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WearJsonTest {
    private final StatusBuilder drive = new StatusBuilder("none");

    /** Of 10,000 requests, only those close to the 5,000th, 9,900th and 9,990th take the time that is looked for. */
    @ParameterizedTest
    @CsvSource({
        "read_latency_us.p50, 200",
        "read_latency_us.p99, 800",
        "read_latency_us.p999, 3200",
        "write_latency_us.p50, 600",
        "write_latency_us.p99, 2400",
        "write_latency_us.p999, 9600"
    })
    void eachPercentileIsUnderItsKeyInMicroseconds(String key, double micros) {
        requests(4990, 100);
        requests(20, 200); // Ranks 4,991 to 5,010.
        requests(4885, 400);
        requests(10, 800); // 9,896 to 9,905.
        requests(83, 1600);
        requests(4, 3200); // 9,989 to 9,992.
        requests(8, 6400);
        assertThat((double) json(false).get("timing." + key)).isCloseTo(micros, withinPercentage(3.2));
    }

    @Test
    void eachGapIsCountedBelowItsBound() {
        double[] gapSeconds = {0.5, 9, 10, 999, 3600, 43_200, 86_400, 604_800};
        for (int bucket = 0; bucket < gapSeconds.length; bucket++) {
            programs(bucket + 1, gapSeconds[bucket]);
        }
        programs(50, -1);
        assertThat(list(json(false), "wear.recovery_gap_bounds_s"))
                .containsExactly(1, 10, 100, 1000, 10_000, 86_400, 604_800);
        assertThat(list(json(false), "wear.recovery_gap_counts")).containsExactly(1L, 2L, 3L, 4L, 5L, 6L, 7L, 8L);
    }

    @Test
    void sinceTheMarkBothHistogramsForgetWhatCameBefore() {
        requests(9, 5000);
        programs(9, 5);
        drive.mark();
        requests(1, 200);
        programs(1, 50);
        assertThat((double) json(true).get("timing.read_latency_us.p50")).isCloseTo(200, withinPercentage(3.2));
        assertThat(list(json(true), "wear.recovery_gap_counts")).startsWith(0L, 0L, 1L);
        assertThat(list(json(false), "wear.recovery_gap_counts")).startsWith(0L, 9L, 1L);
    }

    @Test
    void everyCounterIsUnderItsGroup() {
        drive.filesystem("ext4");
        for (Counter counter : Counter.values()) {
            drive.total().add(counter, 1000 + counter.id());
            assertThat(json(false))
                    .containsEntry(
                            counter.group() + "." + counter.key(), drive.total().get(counter));
        }
    }

    /** So many reads, and as many writes that take three times as long. */
    private void requests(int count, double readMicros) {
        for (int i = 0; i < count; i++) {
            drive.total().addRequest(RequestKind.READ, readMicros / 1e6);
            drive.total().addRequest(RequestKind.WRITE, 3 * readMicros / 1e6);
        }
    }

    /** A negative gap is a wordline's first program. */
    private void programs(int count, double gapSeconds) {
        for (int i = 0; i < count; i++) {
            drive.total().addProgram(new long[0], 1, gapSeconds);
        }
    }

    private Map<String, Object> json(boolean sinceMark) {
        return JsonOutput.flatten(WearJson.of(drive.build(), sinceMark));
    }

    private static List<Object> list(Map<String, Object> json, String key) {
        return IntStream.iterate(0, i -> json.containsKey(key + "." + i), i -> i + 1)
                .mapToObj(i -> json.get(key + "." + i))
                .toList();
    }
}

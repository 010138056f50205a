package dev.dreamdisk.hfsl.persist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.drive.Bench;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.HistorySample;
import dev.dreamdisk.model.store.Store;
import java.io.IOException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WearHistoryTest {
    private final Bench bench = new Bench("");
    private final Store regions = Bench.regions((long) WearHistory.WORDS, 2L);

    /** The drive has 32 wordlines and was aged by 100 cycles, and each program costs a quarter of a cycle. */
    @Test
    void aSampleIsTakenEvery64Programs() throws IOException {
        WearHistory history = load();
        bench.counters.add(Counter.HOST_BYTES_WRITTEN, 5000);
        bench.counters.add(Counter.PAGES_WRITTEN, 70);
        program(history, 191);
        assertThat(history.list())
                .containsExactly(
                        new HistorySample(64, 5000, 70, 102, 100.5, 0.125, 0.75),
                        new HistorySample(128, 5000, 70, 104, 101, 0.125, 0.75));
    }

    @Test
    void aFullHistoryKeepsEveryOtherSampleAndDoublesItsSpacingForGood() throws IOException {
        program(load(), 127 * 64);
        assertThat(load().list()).hasSize(127);
        program(load(), 64 + 128 + 127);
        assertThat(load().list())
                .extracting(HistorySample::seconds)
                .isEqualTo(IntStream.rangeClosed(1, 65)
                        .mapToObj(sample -> 128.0 * sample)
                        .toList());
    }

    private WearHistory load() {
        return new WearHistory(
                regions.region(0),
                regions.region(1),
                bench.counters,
                bench.flash::nowSeconds,
                () -> 0.125,
                () -> 0.75,
                32,
                100);
    }

    /** One a second. */
    private void program(WearHistory history, int count) throws IOException {
        for (int program = 0; program < count; program++) {
            bench.flash.begin(bench.flash.nowSeconds() + 1);
            bench.counters.addProgram(new long[4], 0.25, -1);
            history.sampleIfDue();
        }
    }
}

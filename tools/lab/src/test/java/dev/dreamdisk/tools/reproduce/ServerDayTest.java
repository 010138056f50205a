package dev.dreamdisk.tools.reproduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dreamdisk.hfsl.stats.Counter;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ServerDayTest {
    @Test
    void aDayHasTheCyclesAndGapsThatItsRateCallsFor() throws IOException {
        ServerDay.Measured day = ServerDay.run(4_320, 7);
        long cycles =
                day.blocks().stream().mapToLong(ServerDay.BlockDay::cycles).sum();

        assertThat(day.counters().seconds()).isCloseTo(86_400, within(1.0));
        assertThat((double) cycles / day.blocks().size()).isCloseTo(20, within(0.5));
        // The drive's own counters see the same day by another way.
        assertThat((double) cycles).isCloseTo((double) day.counters().get(Counter.ERASES), within(40.0));
        assertThat(day.counters().get(Counter.GC_PAGES)).isPositive();
        assertThat(day.counters().get(Counter.PCM_SECTORS_WRITTEN)).isZero();
        // A geometric mean is somewhat below the arithmetic one.
        assertThat(FiveYears.of(day.blocks()).gapSeconds()).isBetween(0.9 * 4_320, 4_320.0);
    }

    @ParameterizedTest
    @EnumSource
    void aWorkloadAimsWithinItsPublishedBand(ServerWorkload workload) {
        assertThat(workload.isInBand(workload.cycleSeconds())).isTrue();
        assertThat(workload.isInBand(999)).isFalse();
        assertThat(workload.isInBand(15_000)).isFalse();
    }
}

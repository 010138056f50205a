package dev.dreamdisk.hfsl.fault;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WriteSurvivalTest {
    @ParameterizedTest
    @ValueSource(ints = {512, 4096})
    void threeInEightSurviveAsManyAreLostAndTheRestTearBetweenUnits(int tearBytes) {
        WriteSurvival survival = new WriteSurvival(7, tearBytes);
        int[] byUnitsKept = new int[33];
        for (int request = 1; request <= 4000; request++) {
            int kept = 0;
            for (long at = 0; at < 32L * tearBytes; at += tearBytes) {
                assertThat(survival.keeps(request, at + tearBytes - 1)).isEqualTo(survival.keeps(request, at));
                kept += survival.keeps(request, at) ? 1 : 0;
            }
            byUnitsKept[kept]++;
        }
        // One standard deviation is about 30.
        assertThat(byUnitsKept[0]).isCloseTo(1500, within(120));
        assertThat(byUnitsKept[32]).isCloseTo(1500, within(120));
        assertThat(IntStream.of(byUnitsKept).skip(8).limit(17).sum()).isCloseTo(1000, within(120));
    }
}

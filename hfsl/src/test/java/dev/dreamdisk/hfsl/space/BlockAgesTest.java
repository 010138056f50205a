package dev.dreamdisk.hfsl.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.drive.Bench;
import dev.dreamdisk.hfsl.migrate.Migration;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.model.store.Region;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class BlockAgesTest {
    private final Bench bench = new Bench("");
    private final Region words =
            Bench.regions((long) bench.spec.geometry().allBlocks()).region(0);
    private final BlockAges ages = new BlockAges(bench.spec.geometry(), words, bench.ledger, bench.counters);

    /** The block is opened after 5, 15 and 1,015 programs. It is never programmed, so each rest is as long as the clock says. */
    @Test
    void reuseIsAGeometricMeanInProgramsAndInSeconds() {
        for (int[] step : new int[][] {{5, 7}, {10, 4}, {1000, 100}}) {
            bench.counters.add(Counter.WORDLINES_PROGRAMMED, step[0]);
            ages.note(3, 2, step[1]);
        }
        assertThat(bench.counters.reusePrograms()).isCloseTo(100, withinPercentage(0.1));
        assertThat(bench.counters.reuseSeconds()).isCloseTo(20, withinPercentage(0.1));
        assertThat(words.get(3)).isEqualTo(1016L << 8 | 2);
        assertThat(ages.stream(3)).isEqualTo(2);
    }

    @Test
    void anEstimatedDateAgesABlockButIsNoMeasureOfReuse() throws IOException {
        for (int cycle = 0; cycle < 4; cycle++) {
            bench.cycle(0, 1, 0);
        }
        bench.counters.add(Counter.WORDLINES_PROGRAMMED, 400 - bench.counters.get(Counter.WORDLINES_PROGRAMMED));
        Region saved = Bench.regions((long) Counters.WORDS).region(0);
        saved.set(Counter.WORDLINES_PROGRAMMED.id(), 400);
        Migration.apply(saved, saved, words, bench.ledger, bench.spec.geometry());
        ages.handOver(0, 1);
        assertThat(ages.programsSince(0)).isEqualTo(100);
        assertThat(ages.programsSince(1)).isEqualTo(400);
        ages.note(0, 0, 0);
        assertThat(ages.programsSince(0)).isZero();
        assertThat(bench.counters.reusePrograms()).isNaN();
    }
}

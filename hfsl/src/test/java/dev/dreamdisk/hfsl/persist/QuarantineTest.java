package dev.dreamdisk.hfsl.persist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.drive.Bench;
import dev.dreamdisk.hfsl.stats.Counter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class QuarantineTest {
    private final Bench bench = new Bench("");
    private final List<Integer> released = new ArrayList<>();
    private final Quarantine quarantine = new Quarantine(
            3,
            bench.committer,
            (first, count) -> IntStream.range(first, first + count).forEach(released::add));

    @Test
    void anItemIsReleasedAfterTheSecondSyncSinceItWasFreed() throws IOException {
        for (int item = 0; item < 8; item++) {
            quarantine.add(item, 1);
            bench.committer.commit();
            bench.committer.sync();
            quarantine.releaseSafe();
            assertThat(released).isEqualTo(IntStream.range(0, item).boxed().toList());
            assertThat(quarantine.size()).isOne();
        }
    }

    @Test
    void emptyingItTakesOnlyTheSyncsThatAreMissingAndTheyAreNotTheHosts() throws IOException {
        quarantine.add(7, 1);
        bench.committer.sync();
        quarantine.saveAndRelease();
        assertThat(bench.committer.modelledSaves()).isEqualTo(2);
        quarantine.add(8, 2);
        assertThat(quarantine.size()).isEqualTo(2);
        bench.committer.sync();
        bench.committer.sync();
        quarantine.saveAndRelease();
        assertThat(bench.committer.modelledSaves()).isEqualTo(4);
        assertThat(released).containsExactly(7, 8, 9);
        assertThat(bench.counters.get(Counter.HOST_FLUSHES)).isZero();
    }
}

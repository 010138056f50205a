package dev.dreamdisk.hfsl.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dreamdisk.hfsl.api.BlockInfo.State;
import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.drive.Bench;
import dev.dreamdisk.hfsl.stats.Counter;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BlocksTest {
    @Test
    void aBlockIsOpenThenFullAndFreeOnceItsLastPageHasGone() throws IOException {
        Bench.Space space = new Bench("channels=1 wear_leveling=none").load();
        Blocks blocks = space.blocks();
        space.fillBlock(0);
        space.program(DataClass.HOT, 0, 20);
        assertThat(IntStream.range(0, 3).mapToObj(blocks::state)).containsExactly(State.FULL, State.OPEN, State.FREE);
        assertThat(List.of(blocks.validPages(0), blocks.validPages(1))).containsExactly(7, 2);
        assertThat(blocks.mappedPages()).isEqualTo(9);
        assertThat(blocks.storedBytes()).isEqualTo(9 * 1024);
        assertThat(space.cursor().at(0).validShare()).isEqualTo(7 / 8.0);
        space.trim(0, 7);
        assertThat(blocks.state(0)).isEqualTo(State.FULL);
        space.trim(7, 14);
        assertThat(IntStream.range(0, 2).mapToObj(blocks::state)).containsExactly(State.FREE, State.OPEN);
        assertThat(blocks.storedBytes()).isZero();
    }

    @Test
    void ageCountsTheBlocksFilledOrFreedSince() throws IOException {
        Bench.Space space = new Bench("channels=1").load();
        int first = space.fillBlock(0);
        int second = space.fillBlock(8);
        int third = space.fillBlock(16);
        space.trim(8, 8);
        assertThat(Stream.of(first, second, third)
                        .map(block -> space.cursor().at(block).age()))
                .containsExactly(3L, 0L, 1L);
    }

    @Test
    void theMeanWearFollowsEachBlockThatIsFilled() throws IOException {
        Bench bench = new Bench("channels=1");
        bench.ledger.age(100);
        Bench.Space space = bench.load();
        space.fillBlock(0);
        double mean = 100 + 1 / 53.0;
        assertThat(space.cursor().meanWear()).isCloseTo(mean, within(0.001));
        assertThat(space.blocks().lifeUsed() * bench.spec.model().limitCycles()).isCloseTo(mean, within(0.001));
    }

    @ParameterizedTest
    @CsvSource({"on, 8, 8, true", "on, 9, 9, false", "off, 9, 0, true"})
    void blocksPastTheLimitRetireUntilTheSpareOnesAreGone(String retire, int worn, int retired, boolean spare)
            throws IOException {
        Bench bench = new Bench("retire=" + retire);
        bench.ledger.age((long) bench.spec.model().limitCycles() - 1);
        for (int block = 0; block < worn; block++) {
            bench.cycle(block, 3, 0);
        }
        bench.load();
        Bench.Space space = bench.load();
        assertThat(IntStream.range(0, 57).filter(block -> space.blocks().state(block) == State.RETIRED))
                .hasSize(retired);
        assertThat(bench.counters.get(Counter.RETIRED_BLOCKS)).isEqualTo(retired);
        assertThat(space.allocator().hasLifeLeft()).isEqualTo(spare);
        assertThat(space.allocator().erasedWordlines()).isEqualTo(4 * (57 - retired));
    }

    @Test
    void aBlockThatRetiresAsItIsFilledIsCounted() throws IOException {
        Bench bench = new Bench("channels=1");
        bench.ledger.age((long) bench.spec.model().limitCycles());
        Bench.Space space = bench.load();
        assertThat(bench.counters.get(Counter.RETIRED_BLOCKS)).isZero();
        for (int block = 0; block < 2; block++) {
            assertThat(space.blocks().state(space.fillBlock(8 * block))).isEqualTo(State.RETIRED);
        }
        assertThat(bench.counters.get(Counter.RETIRED_BLOCKS)).isEqualTo(2);
    }

    /** A wordline of 4,096 bytes takes 3.5 pages of 1,024 on average, so a block takes 14. */
    @Test
    void denselyPackedTheValidShareFollowsTheBytes() throws IOException {
        Bench.Space space = new Bench("channels=1 packing=dense fill=1").load();
        int block = space.fillBlock(0);
        assertThat(space.cursor().at(block).validShare()).isCloseTo(8 / 14.0, within(0.01));
        space.trim(0, 1);
        assertThat(space.cursor().at(block).validShare()).isCloseTo(7 / 14.0, within(0.01));
    }
}

package dev.dreamdisk.dream.wordline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RotatingAreaTest {
    private static final int FIRST_WORD = 512;

    @ParameterizedTest
    @ValueSource(ints = {51, 102, 256, 2048})
    void inEightLapsAWordMeetsEveryPlaceWithEveryTurn(int words) {
        RotatingArea ring = new RotatingArea(FIRST_WORD, words);
        int[] met = IntStream.range(0, 8 * words)
                .map(cycle -> 8 * (ring.planeWord(cycle, 3) - FIRST_WORD) + ring.turnBits(cycle))
                .sorted()
                .toArray();
        assertThat(met).isEqualTo(IntStream.range(0, 8 * words).toArray());
    }

    /** Eight steps of the golden section leave gaps of 0.09 and 0.15 of a lap. */
    @ParameterizedTest
    @ValueSource(ints = {256, 512, 2048})
    void eightCyclesAlreadySpreadTheStartOverEveryFifthAndUseEveryTurn(int words) {
        RotatingArea ring = new RotatingArea(0, words);
        List<Integer> cycles = IntStream.range(0, 8).boxed().toList();
        assertThat(cycles).map(cycle -> 5 * ring.planeWord(cycle, 0) / words).containsOnly(0, 1, 2, 3, 4);
        assertThat(cycles).map(cycle -> ring.turnBits(cycle)).doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 77})
    void eachWordIsStoredAtItsPlaceAndTheOtherAreaIsLeftAlone(int cycle) {
        RotatingArea ring = new RotatingArea(FIRST_WORD, 102);
        Workspace work = new Workspace(102, 2);
        for (int index = 0; index < 102; index++) {
            work.lsb[index] = index;
            work.msb[index] = 1000 + index;
        }
        Cells cells = new Cells(Coded.SHAPE);
        ring.store(work, cycle, cells);
        for (int index = 0; index < 102; index++) {
            assertThat(cells.lsb()[ring.planeWord(cycle, index)]).isEqualTo(index);
            assertThat(cells.msb()[ring.planeWord(cycle, index)]).isEqualTo(1000 + index);
        }
        long[] counts = new long[4];
        cells.countUserLevels(counts);
        assertThat(counts).containsExactly(32_768, 0, 0, 0);
    }
}

package dev.dreamdisk.dream.wordline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A wordline of 4K pages has 32,768 user cells and 6,528 out of band. */
class CellsTest {
    private final Cells mlc = new Cells(Coded.SHAPE);
    private final Cells slc = new Cells(new WordlineShape(4096, 1));

    @ParameterizedTest
    @CsvSource({"0, 1, 1", "1, 1, 0", "2, 0, 0", "3, 0, 1"})
    void aLevelIsABitInEachPlaneAndLeavesTheOtherCellsErased(int level, long msb, long lsb) {
        mlc.setLevel(2 * 64 + 5, (level + 2) % 4);
        mlc.setLevel(2 * 64 + 5, level);
        assertThat(mlc.level(2 * 64 + 5)).isEqualTo(level);
        assertThat(mlc.msb()).startsWith(-1, -1, ~32L | 32 * msb, -1);
        assertThat(mlc.lsb()).startsWith(-1, -1, ~32L | 32 * lsb, -1);
    }

    @Test
    void cellsAreCountedByLevelWithOrWithoutTheOob() {
        int[] levels = {1, 2, 2, 3, 3, 3};
        for (int index = 0; index < levels.length; index++) {
            mlc.setLevel(32_764 + index, levels[index]);
        }
        long[] counts = new long[4];
        mlc.countUserLevels(counts);
        assertThat(counts).containsExactly(32_764, 1, 2, 1);
        mlc.countLevels(counts);
        assertThat(counts).containsExactly(32_764 + 39_290, 1 + 1, 2 + 2, 1 + 3);
    }

    @Test
    void anSlcCellIsOneBitThatIsZeroWhenProgrammed() {
        slc.setLevel(1, 1);
        assertThat(slc.msb()).isEmpty();
        assertThat(slc.lsb()).startsWith(~2L, -1);
        assertThat(new int[] {slc.level(0), slc.level(1)}).containsExactly(0, 1);
        long[] counts = new long[4];
        slc.countLevels(counts);
        assertThat(counts).containsExactly(39_295, 1, 0, 0);
    }

    @Test
    void aLevelThatTheCellLacksIsRefused() {
        assertThatIllegalArgumentException().isThrownBy(() -> mlc.setLevel(0, -1));
        assertThatIllegalArgumentException().isThrownBy(() -> mlc.setLevel(0, 4));
        assertThatIllegalArgumentException().isThrownBy(() -> slc.setLevel(0, 2));
    }
}

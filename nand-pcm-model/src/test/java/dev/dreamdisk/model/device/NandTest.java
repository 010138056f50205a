package dev.dreamdisk.model.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dreamdisk.dream.wordline.Cells;
import dev.dreamdisk.dream.wordline.WordlineShape;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.store.MemoryStore;
import dev.dreamdisk.model.wear.CellType;
import dev.dreamdisk.model.wear.RecoveryModel;
import dev.dreamdisk.model.wear.WearModelTest;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NandTest {
    private final Geometry geometry = new Geometry(new WordlineShape(4096, 2), 4, 2, 1, 8, 1, 40);

    @Test
    void itRefusesWhatARealChipWould() throws IOException {
        MemoryStore store = new MemoryStore(new ImageLayout(List.of(4L, 16L, 1L), 0, 0, 0));
        WearLedger ledger = new WearLedger(geometry, store.region(0), store.region(1), store.region(2));
        Nand nand = new Nand(
                geometry,
                ledger,
                null,
                WearModelTest.model(CellType.MLC, RecoveryModel.NONE, 30),
                1,
                false,
                (levels, weight, gap) -> {});
        WordlineContent content = new WordlineContent(0);
        content.add(0, 4096, 0, 0, 0);
        assertThatThrownBy(() -> nand.read(0, 0, nand.newSensing())).hasMessageContaining("erased");
        assertThatThrownBy(() -> nand.program(1, content, 0)).hasMessageContaining("not the next erased");
        for (int wordline = 0; wordline < 4; wordline++) {
            nand.program(wordline, content, 10);
        }
        assertThatThrownBy(() -> nand.program(0, content, 0)).hasMessageContaining("not the next erased");
        nand.erase(0);
        nand.program(0, content, 110);
        assertThat(ledger.programs(0)).isEqualTo(2);
        assertThat(ledger.effectiveCycles(0)).isCloseTo(2, within(1e-3));
        assertThat(Math.exp(ledger.meanLogGap(0))).isCloseTo(100, within(0.1));
    }

    @Test
    void errorsPersistAndGrowUntilTheNextCycle() {
        RawErrors errors = new RawErrors(geometry);
        int[] before = new int[geometry.codewords()];
        for (double rber = 1e-5; rber < 0.3; rber *= 1.3) {
            errors.draw(7, 3, rber);
            for (int codeword = 0; codeword < before.length; codeword++) {
                assertThat(errors.count(codeword)).isGreaterThanOrEqualTo(before[codeword]);
                before[codeword] = errors.count(codeword);
            }
        }
        assertThat(before[0]).isGreaterThan(1000);
    }

    @ParameterizedTest
    @CsvSource({"0.004, 1, 0, 0, 0.7", "1e-12, -1, 2, 3, 0.9"})
    void eachErrorMovesOneCellOneLevelInTheReportedDirection(
            double wearRber, int step, int fromLevel, int toLevel, double share) {
        RawErrors errors = new RawErrors(geometry);
        Cells cells = new Cells(geometry.shape());
        int moved = 0;
        int typical = 0;
        for (int cycle = 0; cycle < 20; cycle++) {
            IntStream.range(0, 32_768).forEach(cell -> cells.setLevel(cell, cell % 4));
            errors.draw(7, cycle, 0.004);
            errors.displace(cells, wearRber);
            int[] changed = IntStream.range(0, 32_768)
                    .filter(cell -> cells.level(cell) != cell % 4)
                    .toArray();
            assertThat(Arrays.stream(changed))
                    .hasSize(errors.total())
                    .allMatch(cell -> cells.level(cell) == cell % 4 + step);
            moved += changed.length;
            typical += (int) Arrays.stream(changed)
                    .filter(cell -> cell % 4 >= fromLevel && cell % 4 <= toLevel)
                    .count();
        }
        assertThat((double) typical / moved).isCloseTo(share, within(0.03));
    }
}

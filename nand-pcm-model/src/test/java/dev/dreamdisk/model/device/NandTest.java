package dev.dreamdisk.model.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.model.image.Raw;
import dev.dreamdisk.model.wear.CellType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NandTest {
    @Test
    void itRefusesWhatARealChipWould() throws IOException {
        Nand nand = Chips.withoutData(2).nand();
        WordlineContent content = Chips.pages(Coding.PLAIN, 4096);
        assertThatThrownBy(() -> nand.read(2, Chips.ALL_PAGES, 0, nand.newSensing()))
                .hasMessageContaining("read while it is erased");
        assertThatThrownBy(() -> nand.program(3, content, 0)).hasMessageContaining("not the next erased");
        nand.program(2, content, 0);
        assertThatThrownBy(() -> nand.erase(1)).hasMessageContaining("before it is filled");
        nand.program(3, content, 0);
        assertThatThrownBy(() -> nand.program(2, content, 0)).hasMessageContaining("not the next erased");
        nand.erase(1);
        assertThatThrownBy(() -> nand.read(2, Chips.ALL_PAGES, 0, nand.newSensing()))
                .hasMessageContaining("read while it is erased");
    }

    @Test
    void eachProgramOfRandomDataIsOneCycleAndIsReportedWithItsGap() throws IOException {
        Chips chips = Chips.withoutData(1);
        Nand nand = chips.nand();
        chips.fill(nand, 1, 10);
        nand.erase(1);
        chips.fill(nand, 1, 110);

        assertThat(chips.ledger.programs(1)).isEqualTo(2);
        assertThat(chips.ledger.effectiveCycles(1)).isCloseTo(2, within(1e-3));
        assertThat(chips.programs).extracting(Chips.Program::gapSeconds).containsExactly(-1.0, 100.0);
        // A quarter of 8 * 4,912 cells at each level.
        assertThat(chips.programs.get(1).levelCounts()).containsExactly(9824, 9824, 9824, 9824);
    }

    /**
     * At one bit a cell, 4,096 bytes and 596 of metadata take 37,536 cells of damage 1.84. The trailer has 64 of 7.305
     * and the other 1,696 have 1: a mean of 1.8126, and w = (1.8126 / 7.305)^(1 / 1.71) = 0.4426.
     */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCodedProgramWearsByTheDamageOfItsCellsWithOrWithoutData(boolean withData) throws IOException {
        Chips chips = withData ? Chips.withData(CellType.MLC, 1) : Chips.withoutData(1);
        chips.nand().program(0, Chips.pages(Coding.DREAM1, 2048, 2048), 0);
        assertThat(chips.programs.get(0).weight()).isCloseTo(0.4426, withinPercentage(0.5));
        assertThat(chips.ledger.effectiveCycles(0)).isCloseTo(0.4426, withinPercentage(0.5));
        assertThat(Arrays.stream(chips.programs.get(0).levelCounts()).sum()).isEqualTo(39_296);
    }

    @Test
    void theSameDataGivesOtherCellsInAnotherWordlineOrCycleOrUnderAnotherSeed() throws IOException {
        assertThat(cellsAfter(1, 0, 1))
                .isEqualTo(cellsAfter(1, 0, 1))
                .isNotEqualTo(cellsAfter(2, 0, 1))
                .isNotEqualTo(cellsAfter(1, 1, 1))
                .isNotEqualTo(cellsAfter(1, 0, 2));
    }

    private static byte[] cellsAfter(long seed, int wordline, int cycles) throws IOException {
        Chips chips = Chips.withData(CellType.MLC, 1);
        Nand nand = chips.nand(seed, false, 30);
        chips.fill(nand, wordline, 0);
        for (int cycle = 1; cycle < cycles; cycle++) {
            nand.erase(wordline);
            chips.fill(nand, wordline, 0);
        }
        return Raw.bytes(chips.file, chips.offsetOf(wordline), 4096);
    }

    /** Wordlines of 9,824 bytes end at 9,824, 19,648 and 29,472, and a block of three ends with the last. */
    @Test
    void aProgramFillsTheHostsPageUpWithinItsBlockAndLeavesTheNextBlockAlone() throws IOException {
        Chips chips = Chips.withData(CellType.MLC, 3);
        Nand nand = chips.nand();
        long start = chips.offsetOf(0);
        byte[] stale = Raw.random(1, 40_000);
        chips.file.write(start, ByteBuffer.wrap(stale));

        nand.program(0, Chips.pages(Coding.PLAIN, 4096), 0);
        assertThat(Raw.bytes(chips.file, chips.offsetOf(1), 12_288 - 9824)).containsOnly(0);
        assertThat(Raw.bytes(chips.file, start + 12_288, 100)).isEqualTo(Arrays.copyOfRange(stale, 12_288, 12_388));
        nand.program(1, Chips.pages(Coding.PLAIN, 4096), 0);
        nand.program(2, Chips.pages(Coding.PLAIN, 4096), 0);
        assertThat(Raw.bytes(chips.file, chips.offsetOf(3), 100)).isEqualTo(Arrays.copyOfRange(stale, 29_472, 29_572));
    }
}

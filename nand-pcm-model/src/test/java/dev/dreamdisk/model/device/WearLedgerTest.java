package dev.dreamdisk.model.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.model.store.Region;
import dev.dreamdisk.model.wear.CellType;
import dev.dreamdisk.model.wear.Chip;
import dev.dreamdisk.model.wear.Models;
import dev.dreamdisk.model.wear.RecoveryModel;
import java.io.IOException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Block 1 has the wordlines 3, 4 and 5. */
class WearLedgerTest {
    private static final Chip UNRESTED = Models.papers(CellType.MLC, RecoveryModel.NONE, 30);

    private final Chips chips = Chips.withoutData(3);
    private final WearLedger ledger = chips.ledger;
    private final Region blocks = chips.store.region(Chips.BLOCKS);
    private final Region wordlines = chips.store.region(Chips.WORDLINES);

    WearLedgerTest() throws IOException {}

    @Test
    void aBlockCountsItsErasesAndWhatHappenedSinceTheLast() {
        assertThat(ledger.isUnused(1)).isTrue();
        cycleAt(0);
        ledger.recordRead(1);
        cycleAt(0);
        assertThat(ledger.isUnused(1)).isFalse();
        ledger.recordProgram(3, 1, 0);
        IntStream.range(0, 5).forEach(read -> ledger.recordRead(1));

        assertThat(ledger.erases(1)).isEqualTo(2);
        assertThat(ledger.reads(1)).isEqualTo(5);
        assertThat(IntStream.range(2, 7).mapToLong(ledger::programs).toArray()).containsExactly(0, 3, 2, 2, 0);
        // Its settled wear is 2 cycles, which as a float is 2^30, less its five lowest bits.
        assertThat(IntStream.range(0, 6).mapToLong(blocks::get).toArray())
                .containsExactly(0, 0, 2 << 16 | 1, 1L << 25 + 38 | 5, 0, 0);
    }

    @Test
    void aWordlinesWordsAreThoseOfTheFormat() {
        cycleAt(0.5);
        ledger.recordProgram(3, 0.25, 100.5);
        // 1,024 ln 100 = 4,715.7; 1.25 * 2^14 = 20,480; 100.5 * 64 = 6,432
        assertThat(wordlines.get(6)).isEqualTo(4716L << 40 | 20_480);
        assertThat(wordlines.get(7)).isEqualTo(6432);
        assertThat(ledger.effectiveCycles(3)).isEqualTo(1.25);
        assertThat(ledger.programmedAtSeconds(3)).isEqualTo(100.5);
    }

    @Test
    void theSumOfGapsCarriesIntoTheSecondWord() {
        ledger.recordErase(1, UNRESTED);
        wordlines.set(6, 0xFFFFFFL << 40);
        wordlines.set(7, 2L << 48);
        ledger.recordProgram(3, 0, 100);
        assertThat(wordlines.get(6)).isEqualTo(4715L << 40);
        assertThat(wordlines.get(7)).isEqualTo(3L << 48 | 6400);
        assertThat(ledger.meanLogGap(3)).isEqualTo((3 * 0x1p24 + 4715) / 1024);
    }

    @Test
    void theMeanGapIsGeometricAndTakesAShortOneAsOneSecond() {
        cycleAt(500);
        assertThat(ledger.meanLogGap(3)).isZero();
        cycleAt(510);
        cycleAt(510.25);
        assertThat(ledger.recordProgram(3, 1, 610.25)).isEqualTo(100);
        // The cube root of 10 * 1 * 100.
        assertThat(Math.exp(ledger.meanLogGap(3))).isCloseTo(10, within(0.01));
    }

    @Test
    void aFirstProgramHasNoGapAndAClockThatWentBackGivesZero() {
        assertThat(ledger.recordProgram(0, 1, 50)).isNegative();
        cycleAt(50);
        assertThat(ledger.recordProgram(3, 1, 20)).isZero();
    }

    @Test
    void agingAddsCyclesWithoutRestToEveryWordline() {
        cycleAt(0);
        ledger.recordProgram(3, 1, 10_000);
        ledger.age(1);
        ledger.age(2);
        assertThat(chips.store.region(Chips.DEVICE).get(0)).isEqualTo(3);
        assertThat(ledger.effectiveCycles(0)).isEqualTo(3);
        assertThat(ledger.effectiveCycles(3)).isEqualTo(5);
        // The fourth root of 10,000 * 1 * 1 * 1.
        assertThat(Math.exp(ledger.meanLogGap(3))).isCloseTo(10, within(0.01));
    }

    @Test
    void countersStopAtTheirLargestValueAndSpareTheirNeighbours() {
        ledger.recordProgram(3, 1e9, 1e14);
        assertThat(wordlines.get(6)).isEqualTo((1L << 40) - 1);
        assertThat(wordlines.get(7)).isEqualTo((1L << 48) - 1);
        ledger.age(1L << 41);
        assertThat(ledger.agedCycles()).isEqualTo((1L << 40) - 1);
    }

    /** Table 1 of Mohan et al.: 99,913 cycles that are 100 s apart do what 10,652 do without rest. */
    @Test
    void restMakesCyclesCountForFewer() {
        Chip table = Models.papers(CellType.MLC, RecoveryModel.TABLE, 30);
        cycleAt(0);
        assertThat(ledger.unrestedCycles(3, table)).isEqualTo(1);
        ledger.recordProgram(3, 99_912, 100);
        assertThat(ledger.unrestedCycles(3, table)).isCloseTo(10_652, withinPercentage(0.1));
    }

    @ParameterizedTest
    @EnumSource(names = {"EQUATIONS", "TABLE"})
    void restNeverTakesWearBelowWhatEarlierCyclesLeft(RecoveryModel recovery) {
        Chip chip = Models.papers(CellType.MLC, recovery, 30);
        double before = 0;
        for (int cycle = 1; cycle <= 150; cycle++) {
            double seconds = Math.max(0, cycle - 100) * 3e7;
            IntStream.range(3, 6).forEach(wordline -> ledger.recordProgram(wordline, 1, seconds));
            assertThat(ledger.unrestedCycles(4, chip)).isGreaterThanOrEqualTo(before);
            before = ledger.unrestedCycles(4, chip);
            ledger.recordErase(1, chip);
        }
        assertThat(before).isBetween(100.0, 140.0);
    }

    @Test
    void restDoesNotHealTheCyclesThatAgeingAdds() {
        Chip table = Models.papers(CellType.MLC, RecoveryModel.TABLE, 30);
        for (int cycle = 0; cycle < 1000; cycle++) {
            double seconds = cycle * 1e5;
            IntStream.range(3, 6).forEach(wordline -> ledger.recordProgram(wordline, 1, seconds));
            ledger.recordErase(1, table);
        }
        double rested = ledger.unrestedCycles(3, table);
        ledger.age(2000);
        assertThat(rested).isLessThan(10);
        assertThat(ledger.unrestedCycles(3, table)).isCloseTo(2000 + rested, within(1e-3));
    }

    @Test
    void theReadVoltageAndTheReadsShareAWordUntilTheNextErase() {
        cycleAt(0);
        ledger.recordVoltageStep(1, 63);
        ledger.recordVoltageStep(1, 21);
        blocks.set(3, blocks.get(3) | 0xFFFF_FFFEL);
        ledger.recordRead(1);
        ledger.recordRead(1);
        assertThat(blocks.get(3) & (1L << 38) - 1).isEqualTo(21L << 32 | 0xFFFF_FFFFL);
        assertThat(ledger.voltageStep(1)).isEqualTo(21);
        cycleAt(0);
        assertThat(ledger.voltageStep(1)).isZero();
    }

    @Test
    void theMostWornWordlineIsTheFirstWithTheMostCyclesInItsOwnBlock() {
        assertThat(ledger.mostWorn(1)).isEqualTo(3);
        double[] weights = {0.1, 0.2, 0.9, 0.3, 0.5, 0.5, 1};
        for (int wordline = 0; wordline < weights.length; wordline++) {
            ledger.recordProgram(wordline, weights[wordline], 0);
        }
        assertThat(IntStream.range(0, 3).map(ledger::mostWorn)).containsExactly(2, 4, 6);
    }

    private void cycleAt(double seconds) {
        IntStream.range(3, 6).forEach(wordline -> ledger.recordProgram(wordline, 1, seconds));
        ledger.recordErase(1, UNRESTED);
    }
}

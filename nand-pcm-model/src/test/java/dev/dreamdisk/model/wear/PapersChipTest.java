package dev.dreamdisk.model.wear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The reference values of docs/how-it-works/wear-model.md. */
class PapersChipTest {
    private final PapersChip mlc = Models.papers(CellType.MLC, RecoveryModel.EQUATIONS, 30);

    @ParameterizedTest
    @CsvSource({"1, 0.3126", "1.84, 0.4465", "3.215, 0.6188", "7.305, 1"})
    void aProgramAddsItsWeight(double damage, double weight) {
        assertThat(mlc.cycleWeight(damage)).isCloseTo(weight, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({
        "MLC, EQUATIONS, 0.1, 10652",
        "MLC, EQUATIONS, 10, 11316",
        "MLC, EQUATIONS, 1000, 12728",
        "MLC, EQUATIONS, 86400, 14206",
        "MLC, NONE, 86400, 10652",
        "MLC, TABLE, 10, 13749",
        "MLC, TABLE, 1000, 403082",
        "MLC, TABLE, 86400, 1879352",
        "SLC, NONE, 1, 107535",
        "SLC, TABLE, 5000, 11093823"
    })
    void theShiftReachesItsLimitAtTheReferenceCycles(
            CellType cell, RecoveryModel recovery, double gapSeconds, double cycles) {
        PapersChip model = Models.papers(cell, recovery, 30);
        double limit = model.physics().stress().limitMillivolts();
        assertThat(model.cyclesAtShift(limit, gapSeconds)).isCloseTo(cycles, withinPercentage(0.02));
        assertThat(model.shiftMillivolts(cycles, gapSeconds)).isCloseTo(limit, withinPercentage(0.02));
        assertThat(model.unrestedCycles(cycles, gapSeconds)).isCloseTo(cell.tableCycles(0), withinPercentage(0.02));
    }

    @Test
    void damageIsTheMeanOverCellsAndSlcKnowsTwoLevels() {
        // (4 * 1 + 3 * 2.68 + 2 * 7.34 + 18.2) / 10
        assertThat(mlc.meanDamage(new long[] {4, 3, 2, 1})).isCloseTo(4.492, within(1e-9));
        assertThat(mlc.meanDamage(new long[4])).isZero();
        assertThat(mlc.randomDamage()).isCloseTo(7.305, within(1e-9));
        assertThat(Models.papers(CellType.SLC, RecoveryModel.NONE, 30).randomDamage())
                .isCloseTo(1.84, within(1e-9));
    }

    @Test
    void restTakesTheProductOfTwoLogarithmsOffTheShiftButAtMost60Percent() {
        // 6.1387 * (0.08 * 10^1.86 + 5 * 10^0.9), less ln 279.384 * ln 100 = 25.939
        assertThat(mlc.stressMillivolts(1000)).isCloseTo(279.384, within(1e-3));
        assertThat(mlc.shiftMillivolts(1000, 100)).isCloseTo(253.445, within(1e-3));
        // One cycle gives 6.1387 * 5.08 = 31.185, of which a day's rest would take 39.
        assertThat(mlc.shiftMillivolts(1, 86_400)).isCloseTo(0.4 * 31.185, within(1e-3));
    }

    @Test
    void aNewCellHasNoShiftHoweverLongItRests() {
        assertThat(mlc.shiftMillivolts(0, 100)).isZero();
        assertThat(mlc.unrestedCycles(0, 100)).isZero();
    }

    @Test
    void theTableIsInterpolatedInTheLogarithmOfTheGapAndHoldsItsLastRow() {
        PapersChip table = Models.papers(CellType.MLC, RecoveryModel.TABLE, 30);
        double halfway = (table.shiftMillivolts(1000, 100) + table.shiftMillivolts(1000, 1000)) / 2;
        assertThat(table.shiftMillivolts(1000, Math.sqrt(100 * 1000))).isCloseTo(halfway, within(1e-9));
        assertThat(table.cyclesAtShift(650, 1e9)).isCloseTo(2_247_910, withinPercentage(0.02));
    }

    @Test
    void restedCyclesReachTheShiftOfFewerUnrestedOnes() {
        assertThat(mlc.effectiveCycles(3090, 1)).isCloseTo(3090, withinPercentage(0.1));
        assertThat(mlc.shiftMillivolts(mlc.effectiveCycles(3090, 86_400), 86_400))
                .isCloseTo(mlc.stressMillivolts(3090), withinPercentage(0.1));
    }
}

package dev.dreamdisk.tools.reproduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dreamdisk.model.wear.CellType;
import dev.dreamdisk.model.wear.RecoveryModel;
import java.util.List;
import org.junit.jupiter.api.Test;

class FiveYearsTest {
    private static final double DAYS = 5 * 365.25;

    /** One chip has 10 cycles a block, 100 s apart, and the other 30, 10,000 s apart. */
    private final FiveYears years = FiveYears.of(List.of(
            new ServerDay.BlockDay(0, 4, 4 * Math.log(100)),
            new ServerDay.BlockDay(0, 16, 16 * Math.log(100)),
            new ServerDay.BlockDay(1, 30, 30 * Math.log(10_000)),
            new ServerDay.BlockDay(1, 30, 30 * Math.log(10_000))));

    @Test
    void aChipsCyclesAreSpreadEvenlyOverItsBlocks() {
        assertThat(years.leastCycles()).isCloseTo(10 * DAYS, within(1e-6));
        assertThat(years.meanCycles()).isCloseTo(20 * DAYS, within(1e-6));
        assertThat(years.mostCycles()).isCloseTo(30 * DAYS, within(1e-6));
    }

    @Test
    void everyGapOfTheDriveCountsOnce() {
        assertThat(years.gapSeconds()).isCloseTo(Math.pow(10, (20 * 2 + 60 * 4) / 80.0), within(1e-6));
    }

    @Test
    void theShiftIsThatOfThePapersEquationsForTheBusiestChip() {
        PapersCell cell = PapersCell.of(CellType.SLC, RecoveryModel.EQUATIONS);
        assertThat(years.shiftMillivolts(cell)).isCloseTo(shift(30 * DAYS), within(0.01));
        assertThat(shift(30 * 365.25 * years.yearsToLimit(cell))).isCloseTo(1700, within(0.01));
    }

    private static double shift(double cycles) {
        double stress = 6.3682 * (0.08 * Math.pow(cycles, 0.62) + 5 * Math.pow(cycles, 0.3));
        return stress - Math.log(stress) * Math.log(Math.pow(10, 3.5));
    }
}

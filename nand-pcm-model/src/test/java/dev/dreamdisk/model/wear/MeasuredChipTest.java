package dev.dreamdisk.model.wear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The formulas of docs/how-it-works/chips.md, worked out by hand for {@link Models#round}. */
class MeasuredChipTest {
    private static final double DAY = 86_400;
    private static final Percentage CLOSE = withinPercentage(0.01);
    private static final MeasuredChip.Voltage DRIFTING = new MeasuredChip.Voltage(10, 4e-4, 16, 0);

    private final MeasuredChip chip = Models.round(DRIFTING, 25);

    @ParameterizedTest
    @CsvSource({"0, 0, 1e-4", "1000, 0, 3e-4", "4000, 0, 5e-4", "0, 9, 4e-4", "4000, 100, 55e-4", "0, -1, 1e-4"})
    void cyclesAndAgeEachMultiplyTheFloor(double cycles, double days, double rber) {
        assertThat(chip.rber(cycles, days * DAY, 0)).isCloseTo(rber, CLOSE);
        assertThat(chip.cyclesAtRber(rber, days * DAY, false)).isCloseTo(cycles, within(0.01));
    }

    /** At 1.1 eV, 11.16 hours at 80 degrees are a year at 25: Table 1 of Li et al. */
    @Test
    void heatHastensAgeing() {
        assertThat(Models.round(DRIFTING, 80).rber(0, 11.16 * 3600, 0))
                .isCloseTo(1e-4 * (1 + Math.sqrt(365)), withinPercentage(1));
    }

    @ParameterizedTest
    @CsvSource({"999999, 3e-4", "1000000, 3e-4", "3000000, 9e-4", "100000000000, 0.5"})
    void theFirstMillionReadsDoNoHarm(long reads, double rber) {
        assertThat(chip.rber(1000, 0, reads)).isCloseTo(rber, CLOSE);
    }

    @Test
    void neitherRestNorLevelsChangeWhatACycleCosts() {
        assertThat(chip.unrestedCycles(1000, 1e7)).isEqualTo(1000);
        assertThat(chip.cycleWeight(chip.meanDamage(new long[] {9, 0, 0, 0, 0, 0, 0, 0})))
                .isEqualTo(1);
    }

    @Test
    void aPageHasTheErrorsOfItsBoundaries() {
        assertThat(IntStream.range(0, 3).mapToDouble(chip::pageFactor).toArray())
                .containsExactly(0.5, 1.5, 1);
        assertThat(chip.worstPageFactor()).isEqualTo(1.5);
    }

    @ParameterizedTest
    @CsvSource({"1e-4, 0", "4e-4, 0", "16e-4, 10", "36e-4, 20"})
    void theBestVoltageMovesWithTheRootOfTheRate(double rber, double steps) {
        assertThat(chip.stepsToBestVoltage(rber)).isCloseTo(steps, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"365, 1, 16", "365, 0.5, 4", "91.25, 1, 4", "3650, 1, 16", "0, 1, 1"})
    void awayFromItErrorsGrowWithDistanceAndUpToAYearWithAge(double days, double distance, double factor) {
        assertThat(chip.detunedRber(1e-3, days * DAY, distance)).isCloseTo(1e-3 * factor, CLOSE);
    }

    /** After 91.25 days the default voltage gives 4 times the best one's errors, and age 10.55 times those of new data. */
    @Test
    void withoutRetryAChipLastsAsLongAsItsDefaultVoltageWorks() {
        double age = 1 + Math.sqrt(91.25);
        assertThat(chip.cyclesAtRber(4 * 3e-4 * age, 91.25 * DAY, true)).isCloseTo(1000, CLOSE);
        MeasuredChip steep = Models.round(new MeasuredChip.Voltage(10, 5e-4, 16, 0.02), 25);
        assertThat(steep.detunedRber(1e-4, DAY, 0.1)).isEqualTo(0.02);
        assertThat(steep.cyclesAtRber(6e-3, 0, true)).isCloseTo(4000, CLOSE);
    }
}

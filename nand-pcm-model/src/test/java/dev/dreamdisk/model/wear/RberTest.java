package dev.dreamdisk.model.wear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Step 6 of docs/how-it-works/wear-model.md, worked out by hand. */
class RberTest {
    private static final double YEAR_SECONDS = 31_557_600;
    private static final Percentage FIVE_DIGITS = withinPercentage(0.01);

    /** 6.6e-3 (1000 / 8000)^1.71 = 6.6e-3 / 2^5.13. */
    private static final double WEAR_AT_1000 = 1.88478e-4;

    private final PapersChip mlc = Models.papers(CellType.MLC, RecoveryModel.NONE, 30);
    private final PapersChip slc = Models.papers(CellType.SLC, RecoveryModel.NONE, 30);

    @Test
    void wearFollowsAPowerLawOnAnAxisThatSlcStretches() {
        assertThat(mlc.wearRber(0)).isZero();
        assertThat(mlc.wearRber(1000)).isCloseTo(WEAR_AT_1000, FIVE_DIGITS);
        assertThat(slc.wearRber(32_374)).isCloseTo(WEAR_AT_1000, FIVE_DIGITS);
    }

    /** With 10^a cycles and 10^b reads it adds 6.26e-13 * 10^(1.76 a + 0.47 b). */
    @ParameterizedTest
    @CsvSource({
        "100,   1,       2.07288e-9", // 10^3.52
        "1000,  100,     1.03890e-6", // 10^6.22
        "1000,  1000000, 7.88087e-5", // 10^8.10
        "10000, 10000,   5.20684e-4", // 10^8.92
        "1000,  10000000000, 5.97825e-3" // 10^9.98
    })
    void readsAddErrorsThatGrowWithWearAndWithTheirCount(double cycles, long reads, double added) {
        assertThat(mlc.rber(cycles, 0, reads) - mlc.wearRber(cycles)).isCloseTo(added, FIVE_DIGITS);
        assertThat(slc.rber(32.374 * cycles, 0, reads) - mlc.wearRber(cycles)).isCloseTo(added, FIVE_DIGITS);
    }

    /** 10^0.54 = 3.46737. */
    @ParameterizedTest
    @CsvSource({"-1, 0", "0, 0", "0.1, 0.288403", "1, 1", "10, 3.46737"})
    void retentionMultipliesTheWearErrorsByAPowerOfTheAge(double years, double added) {
        assertThat(mlc.rber(1000, years * YEAR_SECONDS, 0)).isCloseTo(WEAR_AT_1000 * (1 + added), FIVE_DIGITS);
    }

    /**
     * Time runs faster by e^x, where x = Ea / k * (1 / 303.15 K - 1 / T) and Ea / k = 1.1 eV / 8.617333e-5 eV/K =
     * 12,764.97 K. A year then adds e^(0.54 x) times the wear errors.
     */
    @ParameterizedTest
    @CsvSource({
        "0,  0.00980673, 0.0823044", // x = -4.624686
        "55, 24.7288,    5.65365", // x = 3.207967
        "85, 643.139,    32.8462" // x = 6.466361
    })
    void heatAgesDataByArrheniusLaw(double celsius, double acceleration, double addedInAYear) {
        PapersChip model = Models.papers(CellType.MLC, RecoveryModel.NONE, celsius);
        assertThat(model.rber(1000, YEAR_SECONDS / acceleration, 0)).isCloseTo(2 * WEAR_AT_1000, FIVE_DIGITS);
        assertThat(model.rber(1000, YEAR_SECONDS, 0)).isCloseTo(WEAR_AT_1000 * (1 + addedInAYear), FIVE_DIGITS);
    }

    @Test
    void neitherHeatNorAgeScalesWhatReadsAdd() {
        PapersChip hot = Models.papers(CellType.MLC, RecoveryModel.NONE, 55);
        assertThat(hot.rber(1000, 0, 1_000_000)).isCloseTo(WEAR_AT_1000 + 7.88087e-5, FIVE_DIGITS);
        assertThat(hot.rber(1000, YEAR_SECONDS, 1_000_000)).isCloseTo(6.65365 * WEAR_AT_1000 + 7.88087e-5, FIVE_DIGITS);
    }

    @Test
    void noBitIsWorseThanACoinToss() {
        assertThat(mlc.wearRber(1e7)).isEqualTo(0.5);
        assertThat(mlc.rber(8000, 1e5 * YEAR_SECONDS, 0)).isEqualTo(0.5);
    }
}

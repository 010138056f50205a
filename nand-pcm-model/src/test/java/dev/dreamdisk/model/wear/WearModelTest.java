package dev.dreamdisk.model.wear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where a block's life ends. */
class WearModelTest {
    private static final double NO_RATING = Double.POSITIVE_INFINITY;
    private static final Ecc LDPC = new Ecc(72, 105, Ecc.Retry.REMEMBER);

    private final Chip mlc = Models.papers(CellType.MLC, RecoveryModel.EQUATIONS, 30);
    private final Chip tlc = Models.round(Models.STEADY, 25);

    @Test
    void thePapersBlocksRetireWhereTheEccEnds() {
        assertThat(Models.of(mlc).rberLimit()).isCloseTo(1.3e-3, withinPercentage(1));
        assertThat(Models.of(mlc).limitCycles()).isCloseTo(3090, withinPercentage(0.1));
        assertThat(Models.of(mlc).limit(0, 0)).isEqualTo(Limit.ERRORS);
        assertThat(Models.of(Models.papers(CellType.SLC, RecoveryModel.NONE, 30))
                        .limitCycles())
                .isCloseTo(100_000, withinPercentage(0.1));
    }

    @Test
    void withAStrongEnoughEccTheThresholdShiftComesFirst() {
        WearModel model = Models.of(mlc, new Ecc(100, 400, Ecc.Retry.OFF));
        assertThat(model.limitCycles()).isCloseTo(10_652, withinPercentage(0.02));
        assertThat(model.limit(0, 0)).isEqualTo(Limit.THRESHOLD_SHIFT);
    }

    /** A year doubles the papers' RBER, which costs a factor of 2^(1 / 1.71) in cycles. */
    @Test
    void aRetentionGoalEndsThePapersBlocksSooner() {
        WearModel model = new WearModel(
                mlc,
                new Ecc(40, 40, Ecc.Retry.OFF),
                Variation.NONE,
                new WearModel.Goals(1e-15, 31_557_600, NO_RATING, 0.2));
        assertThat(model.limitCycles()).isCloseTo(3090 / 1.4998, withinPercentage(0.1));
    }

    /** The worst page has 1.5 times the mean rate, and 81 days multiply it by 10. */
    @Test
    void aBlockRetiresWhenItsWorstPageWouldMissTheRetentionGoal() {
        WearModel model =
                new WearModel(tlc, LDPC, Variation.NONE, new WearModel.Goals(1e-15, 81 * 86_400, NO_RATING, 0.2));
        assertThat(model.rberLimit()).isEqualTo(EccLimit.rber(8192, 105, 1e-15));
        assertThat(1.5 * 10 * 1e-4 * (1 + 2 * Math.sqrt(model.limitCycles() / 1000)))
                .isCloseTo(model.rberLimit(), withinPercentage(0.001));
        assertThat(model.limit(5, 5)).isEqualTo(Limit.RETENTION_GOAL);
    }

    @Test
    void eachBlockEndsByItsOwnWorstWordline() {
        Variation variation = new Variation(0.3, 1, 16);
        WearModel model = new WearModel(tlc, LDPC, variation, new WearModel.Goals(1e-15, 0, NO_RATING, 0.2));
        for (int block = 0; block < 5; block++) {
            double cycles = 1000 / model.lifeUsed(block, 1000, 1000);
            assertThat(variation.worstFactor(block) * 1.5 * 1e-4 * (1 + 2 * Math.sqrt(cycles / 1000)))
                    .isCloseTo(model.rberLimit(), withinPercentage(0.001));
        }
    }

    /** Errors end this chip at 3,090 unrested cycles. */
    @ParameterizedTest
    @CsvSource({
        "1000, 500, 500, 0.5, RATED_CYCLES",
        "5000, 1545, 1545, 0.5, ERRORS",
        "5000, 1000, 2500, 0.5, RATED_CYCLES"
    })
    void aRatingCountsProgramsUnlessErrorsEndTheBlockSooner(
            double rated, double unrested, long programs, double life, Limit limit) {
        WearModel model = new WearModel(
                mlc, new Ecc(40, 40, Ecc.Retry.OFF), Variation.NONE, new WearModel.Goals(1e-15, 0, rated, 0.2));
        assertThat(model.lifeUsed(0, unrested, programs)).isCloseTo(life, within(1e-3));
        assertThat(model.limit(unrested, (double) programs)).isEqualTo(limit);
    }

    @Test
    void aChipThatMissesItsGoalWhenNewHasAFiniteShareOfLife() {
        WearModel model = new WearModel(tlc, LDPC, Variation.NONE, new WearModel.Goals(1e-15, 3e9, NO_RATING, 0.2));
        assertThat(model.lifeUsed(0, 0, 0)).isZero();
        assertThat(model.lifeUsed(0, 1, 1)).isFinite().isGreaterThan(1);
    }
}

package dev.dreamdisk.tools.forecast;

import static dev.dreamdisk.model.wear.RecoveryModel.EQUATIONS;
import static dev.dreamdisk.model.wear.RecoveryModel.NONE;
import static dev.dreamdisk.model.wear.RecoveryModel.TABLE;
import static dev.dreamdisk.tools.harness.StatusBuilder.steady;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.tools.harness.StatusBuilder;
import java.util.List;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Evenly worn drives that end at 500 mV or 2,500 cycles, as the shift is {@code 10 sqrt(cycles)} mV. */
class ForecastTest {
    private static final double YEAR_SECONDS = 31_557_600;
    private static final Percentage ROUNDING = withinPercentage(1e-4);
    private static final long SEEN_RATE = 0;

    /** The 12,500 bytes a second of {@link StatusBuilder#steady}. */
    private static final long STEADY_BYTES_PER_DAY = 1_080_000_000;

    /** Life is 2,500 / weight programs, of which 1,600 are spent. Each takes 1,000 s and 12.5 MB. */
    @ParameterizedTest
    @CsvSource({"1, 900e3, 31.25e9", "0.5, 3400e3, 62.5e9", "0.25, 8400e3, 125e9"})
    void aProgramCountsByItsWeight(double weight, double secondsLeft, double bytesInAll) {
        Projection unrested = forecast(steady(weight), 1, SEEN_RATE).under(NONE);
        assertThat(unrested.secondsLeft()).isCloseTo(secondsLeft, ROUNDING);
        assertThat(unrested.bytesWritten()).isCloseTo(bytesInAll, ROUNDING);
    }

    /** 4,800 more programs make 6,400, which at a quarter each are 1,600 cycles. */
    @Test
    void theWearAtTheHorizonIsThePastPlusTheRateTimesTheTime() {
        Forecast forecast = forecast(steady(0.25), 4_800_000, SEEN_RATE);
        assertThat(forecast.bytesPerDay()).isCloseTo(STEADY_BYTES_PER_DAY, ROUNDING);
        assertThat(forecast.own().gapSeconds()).isCloseTo(1000, ROUNDING);
        assertThat(forecast.own().peCycles().min()).isCloseTo(6400, ROUNDING);
        assertThat(forecast.own().peCycles().mean()).isCloseTo(6400, ROUNDING);
        assertThat(forecast.own().peCycles().max()).isCloseTo(6400, ROUNDING);
        assertThat(forecast.under(NONE).shiftMillivolts()).isCloseTo(400, ROUNDING);
        assertThat(forecast.under(NONE).lifeUsed()).isCloseTo(0.64, ROUNDING);
    }

    /**
     * Mohan et al.: {@code V = Vs - ln Vs ln t}. With t = 1,000 s, a Vs of 400 mV leaves 358.6124 mV, and V reaches 500
     * mV at a Vs of 543.5053 mV. That is 2,953.980 cycles, or 11,815.92 programs.
     */
    @Test
    void restLengthensLifeAsTheEquationsSay() {
        Projection rested = forecast(steady(0.25), 4_800_000, SEEN_RATE).under(EQUATIONS);
        assertThat(rested.shiftMillivolts()).isCloseTo(358.6124, ROUNDING);
        assertThat(rested.lifeUsed()).isCloseTo(Math.pow(358.6124 / 500, 2), ROUNDING);
        assertThat(rested.secondsLeft()).isCloseTo((11_815.92 - 1600) * 1000, ROUNDING);
    }

    /** In Table 1 of Mohan et al., a rest of 1,000 s takes MLC from 10,652 cycles to 403,082. */
    @Test
    void theCalibrationStretchesLifeAsTheTableDoes() {
        assertThat(forecast(steady(0.25), 1, SEEN_RATE).under(TABLE).secondsLeft())
                .isCloseTo((10_000.0 * 403_082 / 10_652 - 1600) * 1000, ROUNDING);
    }

    @Test
    void aStatedDutyKeepsTheWorkloadAndChangesItsPace() {
        Forecast forecast = forecast(steady(0.25), 1, 4 * STEADY_BYTES_PER_DAY);
        assertThat(forecast.bytesPerDay()).isCloseTo(4.32e9, ROUNDING);
        assertThat(forecast.own().gapSeconds()).isCloseTo(250, ROUNDING);
        assertThat(forecast.under(NONE).secondsLeft()).isCloseTo(2_100_000, ROUNDING);
        assertThat(forecast.under(NONE).bytesWritten()).isCloseTo(125e9, ROUNDING);
    }

    /** 1,599 gaps of 10^3 s and three times as many of 10^5 s have a geometric mean of 10^4.5 s. */
    @Test
    void pastAndFutureGapsCountByTheirNumber() {
        Forecast forecast = forecast(steady(0.25), 3 * 1599 * 1e5, STEADY_BYTES_PER_DAY / 100);
        double stress = 10 * Math.sqrt((1600 + 3 * 1599) * 0.25);
        assertThat(forecast.under(EQUATIONS).shiftMillivolts())
                .isCloseTo(stress - Math.log(stress) * 4.5 * Math.log(10), ROUNDING);
    }

    /** Bursts have a geometric mean gap below the arithmetic one, and it is the geometric one that heals. */
    @Test
    void theSameWorkloadKeepsItsMeasuredGap() {
        StatusBuilder drive = steady(0.25);
        drive.total().addReuse(1, 40);
        assertThat(forecast(drive, 1, SEEN_RATE).own().gapSeconds()).isCloseTo(40, withinPercentage(0.1));
    }

    /** Blocks came round after 10 and 1,000 programs, so 100, and the duty programs every wordline in 250 s. */
    @Test
    void aStatedDutyKeepsHowUnevenlyBlocksComeRound() {
        StatusBuilder drive = steady(0.25);
        drive.total().addReuse(10, 1);
        drive.total().addReuse(1000, 1);
        assertThat(forecast(drive, 1, 4 * STEADY_BYTES_PER_DAY).own().gapSeconds())
                .isCloseTo(100 * 250.0 / drive.build().geometry().wordlines(), withinPercentage(0.1));
    }

    @Test
    void whereNoGapWasMeasuredItFollowsFromTheRate() {
        assertThat(forecast(steady(0.25).gapSeconds(0), 1, SEEN_RATE).own().gapSeconds())
                .isCloseTo(1000, ROUNDING);
    }

    /** 400 + 100 cycles are spent. The other 2,000 are 4,000 programs of 50 s and 5 MB each. */
    @Test
    void afterAMarkOnlyTheNewWorkloadIsCarriedForwardButAllWearCounts() {
        StatusBuilder drive =
                steady(0.25).mark().worked(10_000, 1_000_000_000, 200, 0.5).count(Counter.ERASES, 100);
        Forecast forecast = forecast(drive, 1, SEEN_RATE);
        assertThat(forecast.own().gapSeconds()).isCloseTo(50, ROUNDING);
        assertThat(forecast.under(NONE).secondsLeft()).isCloseTo(200_000, ROUNDING);
        assertThat(forecast.under(NONE).bytesWritten()).isCloseTo(41e9, ROUNDING);
    }

    /** 2,800 cycles are past the 2,500 of no rest, and short of the 2,953.980 that a rest of 1,000 s allows. */
    @Test
    void aDriveMayBePastItsEndUnderOneModelOnly() {
        Forecast forecast = forecast(steady(1.75), 1, SEEN_RATE);
        assertThat(forecast.under(NONE).secondsLeft()).isZero();
        assertThat(forecast.under(NONE).bytesWritten()).isEqualTo(20e9);
        assertThat(forecast.under(EQUATIONS).secondsLeft()).isCloseTo(153.980 / 1.75 * 1000, withinPercentage(0.01));
    }

    @Test
    void aReadOnlyDriveHasNothingLeftWhateverItsMeanWear() {
        for (StatusBuilder drive : List.of(steady(0.25).wornOut(), new StatusBuilder("table").wornOut())) {
            Forecast forecast = forecast(drive, 1, SEEN_RATE);
            assertThat(List.of(NONE, EQUATIONS, TABLE))
                    .map(forecast::under)
                    .allMatch(projection -> projection.secondsLeft() == 0 && projection.lifeUsed() >= 1);
        }
    }

    private static Forecast forecast(StatusBuilder drive, double secondsAhead, long bytesPerDay) {
        return new Forecast(drive.build(), secondsAhead / YEAR_SECONDS, bytesPerDay);
    }
}

package dev.dreamdisk.tools.forecast;

import static dev.dreamdisk.model.wear.RecoveryModel.EQUATIONS;
import static dev.dreamdisk.model.wear.RecoveryModel.NONE;
import static dev.dreamdisk.model.wear.RecoveryModel.TABLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.model.wear.RecoveryModel;
import dev.dreamdisk.tools.forecast.Forecast.Outlook;
import dev.dreamdisk.tools.inspect.StatusBuilder;
import java.util.List;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Evenly worn drives that end at 500 mV or 2,500 cycles, as the shift is {@code 10 sqrt(cycles)} mV. */
class ForecasterTest {
    private static final double YEAR_SECONDS = 31_557_600;
    private static final Percentage ROUNDING = withinPercentage(1e-4);
    private static final long SEEN_RATE = 0;

    /** The 12,500 bytes a second of {@link #steady}. */
    private static final long STEADY_BYTES_PER_DAY = 1_080_000_000;

    /** 20 GB in 1,600,000 s have programmed every wordline 1,600 times, once in 1,000 s. */
    private static StatusBuilder steady(double weight) {
        return new StatusBuilder("equations")
                .worked(1_600_000, 20_000_000_000L, 1600, weight)
                .gapSeconds(1000)
                .count(Counter.ERASES, 1000);
    }

    /** Life is 2,500 / weight programs, of which 1,600 are spent. Each takes 1,000 s and 12.5 MB. */
    @ParameterizedTest
    @CsvSource({"1, 900e3, 31.25e9", "0.5, 3400e3, 62.5e9", "0.25, 8400e3, 125e9"})
    void aProgramCountsByItsWeight(double weight, double secondsLeft, double bytesInAll) {
        Outlook unrested = outlook(forecast(steady(weight), 1, SEEN_RATE), NONE);
        assertThat(unrested.secondsLeft()).isCloseTo(secondsLeft, ROUNDING);
        assertThat(unrested.bytesWritten()).isCloseTo(bytesInAll, ROUNDING);
    }

    /** 900 programs are left, of 12.5 MB and 1,000 s each: 10.48 GiB and 10.42 days. */
    @Test
    void theProspectIsInPlainWordsOrSaysThatItCannotTell() {
        StatusBuilder unrested = new StatusBuilder("none").worked(1_600_000, 20_000_000_000L, 1600, 1);
        assertThat(Prospect.of(unrested.build())).startsWith("It is too early to say");
        assertThat(Prospect.of(unrested.count(Counter.ERASES, 1000).build()))
                .isEqualTo("It can take 10.5 GiB more of such writes, which is 10.4 days at this pace.");
        assertThat(Prospect.of(unrested.wornOut().build())).isEmpty();
        assertThat(Prospect.of(new StatusBuilder("none").build())).isEqualTo("Nothing has been written to it.");
    }

    /** 4,800 more programs make 6,400, which at a quarter each are 1,600 cycles. */
    @Test
    void theWearAtTheHorizonIsThePastPlusTheRateTimesTheTime() {
        Forecast forecast = forecast(steady(0.25), 4_800_000, SEEN_RATE);
        assertThat(forecast.bytesPerDay()).isCloseTo(STEADY_BYTES_PER_DAY, ROUNDING);
        assertThat(forecast.gapSeconds()).isCloseTo(1000, ROUNDING);
        assertThat(forecast.peCycles().min()).isCloseTo(6400, ROUNDING);
        assertThat(forecast.peCycles().mean()).isCloseTo(6400, ROUNDING);
        assertThat(forecast.peCycles().max()).isCloseTo(6400, ROUNDING);
        assertThat(outlook(forecast, NONE).shiftMillivolts()).isCloseTo(400, ROUNDING);
        assertThat(outlook(forecast, NONE).lifeUsed()).isCloseTo(0.64, ROUNDING);
    }

    /**
     * Mohan et al.: {@code V = Vs - ln Vs ln t}. With t = 1,000 s, a Vs of 400 mV leaves 358.6124 mV, and V reaches 500
     * mV at a Vs of 543.5053 mV. That is 2,953.980 cycles, or 11,815.92 programs.
     */
    @Test
    void restLengthensLifeAsTheEquationsSay() {
        Outlook rested = outlook(forecast(steady(0.25), 4_800_000, SEEN_RATE), EQUATIONS);
        assertThat(rested.shiftMillivolts()).isCloseTo(358.6124, ROUNDING);
        assertThat(rested.lifeUsed()).isCloseTo(Math.pow(358.6124 / 500, 2), ROUNDING);
        assertThat(rested.secondsLeft()).isCloseTo((11_815.92 - 1600) * 1000, ROUNDING);
    }

    /** In Table 1 of Mohan et al., a rest of 1,000 s takes MLC from 10,652 cycles to 403,082. */
    @Test
    void theCalibrationStretchesLifeAsTheTableDoes() {
        assertThat(outlook(forecast(steady(0.25), 1, SEEN_RATE), TABLE).secondsLeft())
                .isCloseTo((10_000.0 * 403_082 / 10_652 - 1600) * 1000, ROUNDING);
    }

    @Test
    void aStatedDutyKeepsTheWorkloadAndChangesItsPace() {
        Forecast forecast = forecast(steady(0.25), 1, 4 * STEADY_BYTES_PER_DAY);
        assertThat(forecast.bytesPerDay()).isCloseTo(4.32e9, ROUNDING);
        assertThat(forecast.gapSeconds()).isCloseTo(250, ROUNDING);
        assertThat(outlook(forecast, NONE).secondsLeft()).isCloseTo(2_100_000, ROUNDING);
        assertThat(outlook(forecast, NONE).bytesWritten()).isCloseTo(125e9, ROUNDING);
    }

    /** 1,599 gaps of 10^3 s and three times as many of 10^5 s have a geometric mean of 10^4.5 s. */
    @Test
    void pastAndFutureGapsCountByTheirNumber() {
        Forecast forecast = forecast(steady(0.25), 3 * 1599 * 1e5, STEADY_BYTES_PER_DAY / 100);
        double stress = 10 * Math.sqrt((1600 + 3 * 1599) * 0.25);
        assertThat(outlook(forecast, EQUATIONS).shiftMillivolts())
                .isCloseTo(stress - Math.log(stress) * 4.5 * Math.log(10), ROUNDING);
    }

    /** Bursts have a geometric mean gap below the arithmetic one, and it is the geometric one that heals. */
    @Test
    void theSameWorkloadKeepsItsMeasuredGap() {
        StatusBuilder drive = steady(0.25);
        drive.total().addReuse(1, 40);
        assertThat(forecast(drive, 1, SEEN_RATE).gapSeconds()).isCloseTo(40, withinPercentage(0.1));
    }

    /** Blocks came round after 10 and 1,000 programs, so 100, and the duty programs every wordline in 250 s. */
    @Test
    void aStatedDutyKeepsHowUnevenlyBlocksComeRound() {
        StatusBuilder drive = steady(0.25);
        drive.total().addReuse(10, 1);
        drive.total().addReuse(1000, 1);
        assertThat(forecast(drive, 1, 4 * STEADY_BYTES_PER_DAY).gapSeconds())
                .isCloseTo(100 * 250.0 / drive.build().geometry().wordlines(), withinPercentage(0.1));
    }

    @Test
    void theCalibrationHasARowOnlyOnADriveThatRunsByIt() {
        assertThat(forecast(steady(0.25), 1, SEEN_RATE).text()).doesNotContain("table");
        assertThat(forecast(steady(0.25), 1, SEEN_RATE).json().flatten())
                .containsEntry("recovery.table.calibration", true)
                .containsEntry("recovery.equations.calibration", false);
        StatusBuilder calibrated =
                new StatusBuilder("table").worked(1000, 1 << 30, 100, 1).count(Counter.ERASES, 100);
        assertThat(forecast(calibrated, 1, SEEN_RATE).text().replaceAll("\\s+", " "))
                .contains("by a calibration.", "table (calibration)");
    }

    @Test
    void whereNoGapWasMeasuredItFollowsFromTheRate() {
        assertThat(forecast(steady(0.25).gapSeconds(0), 1, SEEN_RATE).gapSeconds())
                .isCloseTo(1000, ROUNDING);
    }

    /** 400 + 100 cycles are spent. The other 2,000 are 4,000 programs of 50 s and 5 MB each. */
    @Test
    void afterAMarkOnlyTheNewWorkloadIsCarriedForwardButAllWearCounts() {
        StatusBuilder drive =
                steady(0.25).mark().worked(10_000, 1_000_000_000, 200, 0.5).count(Counter.ERASES, 100);
        Forecast forecast = forecast(drive, 1, SEEN_RATE);
        assertThat(forecast.gapSeconds()).isCloseTo(50, ROUNDING);
        assertThat(outlook(forecast, NONE).secondsLeft()).isCloseTo(200_000, ROUNDING);
        assertThat(outlook(forecast, NONE).bytesWritten()).isCloseTo(41e9, ROUNDING);
        assertThat(forecast.assumptions()).anyMatch(line -> line.contains("since the mark"));
    }

    /** 2,800 cycles are past the 2,500 of no rest, and short of the 2,953.980 that a rest of 1,000 s allows. */
    @Test
    void aDriveMayBePastItsEndUnderOneModelOnly() {
        Forecast forecast = forecast(steady(1.75), 1, SEEN_RATE);
        assertThat(outlook(forecast, NONE).secondsLeft()).isZero();
        assertThat(outlook(forecast, NONE).bytesWritten()).isEqualTo(20e9);
        assertThat(outlook(forecast, EQUATIONS).secondsLeft()).isCloseTo(153.980 / 1.75 * 1000, withinPercentage(0.01));
    }

    @Test
    void aReadOnlyDriveHasNothingLeftWhateverItsMeanWear() {
        for (StatusBuilder drive : List.of(steady(0.25).wornOut(), new StatusBuilder("table").wornOut())) {
            Forecast forecast = forecast(drive, 1, SEEN_RATE);
            assertThat(forecast.outlooks())
                    .hasSize(3)
                    .allMatch(outlook -> outlook.secondsLeft() == 0 && outlook.lifeUsed() >= 1);
            assertThat(forecast.text()).startsWith("It has worn out, and has 0 left.");
        }
    }

    /** The last two have erased enough, but give no bytes or no time to divide by. */
    @ParameterizedTest
    @CsvSource({
        "2, 31, 4096, 60, false",
        "1, 32, 4096, 60, false",
        "2, 32, 4096, 60, true",
        "2, 32, 0, 60, false",
        "2, 32, 4096, 0, false"
    })
    void aForecastTakesTwoLapsOfTheFlashAndThirtyTwoErases(
            int laps, int erases, long hostBytes, double seconds, boolean possible) {
        StatusBuilder drive =
                new StatusBuilder("none").worked(seconds, hostBytes, laps, 1).count(Counter.ERASES, erases);
        Forecast forecast = forecast(drive, 1, SEEN_RATE);
        assertThat(forecast.json().flatten()).containsEntry("enough_history", possible);
        assertThat(forecast.text()).startsWith(possible ? "At " : "Cannot tell yet");
    }

    /** 1,600 programs of 3,072 wordlines of 8 KiB are 40.3 GB. */
    @Test
    void theAssumptionsGiveTheFiguresThatWereUsed() {
        StatusBuilder drive = steady(0.25);
        assertThat(forecast(drive, 1, SEEN_RATE).assumptions().toString())
                .contains(
                        "so far: write amplification 2.01, and 0.25 effective cycles a program",
                        "day and night as it did in the 18.5 days");
        assertThat(forecast(drive, 1, SEEN_RATE).ending()).contains("NAND at 2,500 unrested cycles", "threshold shift");
        assertThat(forecast(drive, 1, STEADY_BYTES_PER_DAY).assumptions())
                .noneMatch(line -> line.contains("day and night"));
    }

    private static Forecast forecast(StatusBuilder drive, double secondsAhead, long bytesPerDay) {
        return Forecaster.forecast(drive.build(), secondsAhead / YEAR_SECONDS, bytesPerDay);
    }

    private static Outlook outlook(Forecast forecast, RecoveryModel recovery) {
        return forecast.outlooks().stream()
                .filter(outlook -> outlook.recovery() == recovery)
                .findFirst()
                .orElseThrow();
    }
}

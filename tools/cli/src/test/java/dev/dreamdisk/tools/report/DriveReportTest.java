package dev.dreamdisk.tools.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.tools.forecast.Forecast;
import dev.dreamdisk.tools.harness.StatusBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DriveReportTest {
    /** 100 days at 2 GiB a day have used 400 of 2,500 cycles, in programs 5,400 s apart. */
    private static StatusBuilder drive(String recovery) {
        return new StatusBuilder(recovery)
                .worked(100 * 86_400, 200L << 30, 1600, 0.25)
                .gapSeconds(5400)
                .count(Counter.ERASES, 1000)
                .lifeUsed(0.16);
    }

    /**
     * At 4 cycles a day the other 2,100 take 525 days. With rest, {@code Vs - ln Vs ln 5400} reaches 500 mV at a Vs of
     * 554.3 mV, or 3,072 cycles, which is in 668 days. The host writes 2 GiB a day.
     */
    @ParameterizedTest
    @CsvSource({"none, 1.03, 1.44", "equations, 1.30, 1.83"})
    void theHeadlineGivesTheLifeLeftUnderTheDrivesOwnModel(String recovery, String tebibytes, String years) {
        assertThat(html(drive(recovery)))
                .contains("<h1>Health good: 16.0% of its life is used. It can take " + tebibytes
                        + " TiB more of such writes, which is " + years + " years at this pace.</h1>");
    }

    @Test
    void theHeadlinePromisesNothingWithoutHistory() {
        assertThat(html(new StatusBuilder("none").lifeUsed(0.85)))
                .contains("<h1>Health worn: 85.0% of its life is used.</h1>");
    }

    @Test
    void theHeadlinePromisesADeadDriveNothing() {
        assertThat(html(drive("equations").lifeUsed(0.97).wornOut()))
                .contains("<h1>Health worn out, read-only: 97.0% of its life is used.</h1>");
    }

    /** Equal shares of the two lowest levels do a damage of (1 + 2.68) / 2. */
    @Test
    void eachTileHasItsOwnFigure() {
        StatusBuilder drive = drive("none")
                .count(Counter.PAGES_WRITTEN, (300L << 30) / 4096)
                .count(Counter.BYTES_STORED, 75L << 30)
                .count(Counter.UNCORRECTABLE, 7);
        drive.total().addProgram(new long[] {50, 50, 0, 0}, 0, -1);
        assertThat(html(drive))
                .contains(
                        "<b>200 GiB</b>written by the host",
                        "<b>1.50</b>write amplification",
                        "<b>25.0%</b>size after compression",
                        "<b>1.84</b>damage",
                        "<b>1,600</b>mean P/E cycles",
                        "<b>7</b>uncorrectable pages");
    }

    private static String html(StatusBuilder drive) {
        DriveStatus status = drive.build();
        return new DriveReport("d.img", status, false, new Forecast(status, 5, 0)).html();
    }
}

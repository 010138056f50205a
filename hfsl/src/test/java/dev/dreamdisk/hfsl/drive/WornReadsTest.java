package dev.dreamdisk.hfsl.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.stats.CheckReport;
import dev.dreamdisk.hfsl.stats.Counter;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What reading old data costs on the measured chips, and when it is lost. */
class WornReadsTest {
    private static final int NAND_PAGE = 16 << 10;
    private static final double DAY = 86_400;

    /** Its RBER is {@code rber_fresh} on every page at first, and four times that after nine days. */
    private static final String ROUND =
            "chip=tlc-ct temperature=25 variation=0 rber_cycle_scale=1e-6 rber_age_scale=1 retention_exponent=0.5 "
                    + "boundary_errors=3,2,3,2,3,2,3 ";

    /** Measured by Li et al. at 1,000 cycles and 86 days: the sum of each page's boundaries. */
    @ParameterizedTest
    @CsvSource({
        "tlc-ct, 0, 3.54e-4",
        "tlc-ct, 1, 9.97e-4",
        "tlc-ct, 2, 11.5e-4",
        "tlc-fg, 0, 2.85e-5",
        "tlc-fg, 1, 1.916e-4",
        "tlc-fg, 2, 2.624e-4"
    })
    void eachPageTypeMeetsItsMeasuredErrors(String chip, int page, double rber) throws IOException {
        Hfsl drive = aged("chip=" + chip + " temperature=25 size=64M", 1000, 86);
        for (long at = (long) page * NAND_PAGE; at + NAND_PAGE <= drive.sizeBytes(); at += 3 * NAND_PAGE) {
            drive.read(at, NAND_PAGE, null);
        }
        assertThat(ratio(drive, Counter.RAW_BITS, Counter.BITS_READ)).isCloseTo(rber, withinPercentage(12));
        assertThat(ratio(drive, Counter.BITS_READ, Counter.PAGE_SENSES)).isEqualTo(8 * NAND_PAGE);
    }

    /** Park et al., figure 5. */
    @ParameterizedTest
    @CsvSource({"0, 0, 0", "0, 182, 6.2", "1000, 0, 0.3", "1000, 91, 10.5", "1000, 365, 14.6"})
    void aWalkTakesTheMeasuredSteps(long cycles, double days, double steps) throws IOException {
        Hfsl drive = aged("chip=tlc-ct read_retry=walk", cycles, days);
        drive.read(0, drive.sizeBytes(), null);
        assertThat(ratio(drive, Counter.RETRY_STEPS, Counter.PAGE_SENSES)).isCloseTo(steps, within(1.1));
        assertThat(Drives.count(drive, Counter.UNCORRECTABLE)).isZero();
    }

    /** Nine days put the best voltage 10 steps away. The LSB page reads in 77 us, and a step adds 36 to that. */
    @ParameterizedTest
    @CsvSource({"walk, 10", "remember, 0"})
    void eachStepCostsASensingAndARememberedVoltageSparesThem(String retry, int stepsAgain) throws IOException {
        Hfsl drive = aged(ROUND + "rber_fresh=1e-4 retry_onset_rber=1e-4 retry_scale=10 read_retry=" + retry, 0, 9);
        assertThat(readMicros(drive, 0)).isCloseTo(77 + 10 * (77 + 36), withinPercentage(3));
        // Which builds the drive's parts anew.
        drive.set(Map.of("queue_batch", "9"));
        assertThat(readMicros(drive, 0)).isCloseTo(77 + stepsAgain * (77 + 36), withinPercentage(3));
        assertThat(Drives.count(drive, Counter.RETRY_STEPS)).isEqualTo(10 + stepsAgain);
    }

    @Test
    void withoutRetryOldChargeTrapDataIsUnreadableAndWithItIsWhole() throws IOException {
        Hfsl drive = aged("chip=tlc-ct read_retry=off", 1000, 365);
        assertThatThrownBy(() -> drive.read(0, 4096, null)).hasMessageContaining("more errors than the ECC corrects");
        drive.set(Map.of("read_retry", "walk"));
        Drives.assertClean(drive);
    }

    /** Li et al. measured 4.61e-4 at the default voltage, which is within the ECC. */
    @ParameterizedTest
    @CsvSource({"off, 4.61e-4", "walk, 2.87e-4"})
    void oldFloatingGateDataNeedsNoRetry(String retry, double rber) throws IOException {
        Hfsl drive = aged("chip=tlc-fg temperature=25 size=64M read_retry=" + retry, 1000, 365);
        drive.read(0, drive.sizeBytes(), null);
        assertThat(ratio(drive, Counter.RAW_BITS, Counter.BITS_READ)).isCloseTo(rber, withinPercentage(5));
        assertThat(Drives.count(drive, Counter.RETRY_STEPS)).isZero();
    }

    /** A page's 16 codewords have 82 errors each on average, so its worst is all but surely past 72 and within 140. */
    @Test
    void pastTheHardLimitAReadIsSoftAndSlowerAndWithoutLdpcItFails() throws IOException {
        Hfsl drive = aged(ROUND + "rber_fresh=2.5e-3 retry_scale=0 soft_ecc_bits=140 refresh_at=1", 0, 9);
        assertThat(readMicros(drive, NAND_PAGE)).isCloseTo(116 + 250, withinPercentage(3));
        assertThat(Drives.count(drive, Counter.SOFT_READS)).isEqualTo(1);
        drive.set(Map.of("ecc", "threshold"));
        assertThatThrownBy(() -> drive.read(NAND_PAGE, 4096, null)).isInstanceOf(DriveException.class);
    }

    /** Real bytes, so that what is returned can be compared. */
    @ParameterizedTest
    @ValueSource(strings = {"ecc=ldpc", "ecc=bch", "ecc=bch coding=dream1 packing=dense"})
    void anAgeingDriveGetsSlowBeforeItLosesDataAndNeverReturnsWrongData(String ecc) throws IOException {
        Hfsl drive =
                Drives.inMemory(Drives.settings("size=1M chip=qlc pcm_mode=off refresh_at=1 read_retry=walk " + ecc));
        byte[] data = Drives.data(new SplittableRandom(1), 1 << 20, 0.6);
        drive.age(1000, 0);
        Drives.write(drive, 0, data);
        drive.drain();
        long stepsBeforeLoss = 0;
        int lost = 0;
        for (double days = 20; lost == 0; days *= 1.6) {
            stepsBeforeLoss = Drives.count(drive, Counter.RETRY_STEPS);
            drive.age(0, days * DAY);
            for (int at = 0; at < data.length; at += NAND_PAGE) {
                try {
                    assertThat(Arrays.mismatch(Drives.read(drive, at, 4096), Arrays.copyOfRange(data, at, at + 4096)))
                            .isEqualTo(-1);
                } catch (DriveException failure) {
                    assertThat(failure.reason()).isEqualTo(DriveException.Reason.UNCORRECTABLE);
                    lost++;
                }
            }
        }
        assertThat(stepsBeforeLoss).isPositive();
        assertThat(lost).isLessThan(64);
        CheckReport report = drive.newChecker().run();
        assertThat(report.wornPages()).isPositive();
        assertThat(report.fileDamaged()).isFalse();
    }

    /** The MSB page of QLC has 8 of the 15 boundaries, and the LSB page one. */
    @Test
    void aLostPageLeavesTheOthersOfItsWordlineWhole() throws IOException {
        Hfsl drive = aged("chip=qlc variation=0 temperature=25", 3000, 365);
        drive.read(0, 2 * NAND_PAGE, null);
        assertThatThrownBy(() -> drive.read(3 * NAND_PAGE, 4096, null)).isInstanceOf(DriveException.class);
    }

    /** A drive without data, filled in order after the cycles and before the days. */
    private static Hfsl aged(String settings, long cycles, double days) throws IOException {
        Hfsl drive = Drives.withoutData("size=16M pcm_mode=off " + settings, 1);
        drive.age(cycles, 0);
        Drives.writePages(drive, 0, Drives.pages(drive), Hint.NONE);
        drive.drain();
        drive.age(0, days * DAY);
        return drive;
    }

    private static double readMicros(Hfsl drive, long offset) throws IOException {
        drive.mark();
        drive.read(offset, 4096, null);
        return drive.status().sinceMark().latencyMicros(false, 0.5);
    }

    private static double ratio(Hfsl drive, Counter part, Counter whole) throws IOException {
        return (double) Drives.count(drive, part) / Drives.count(drive, whole);
    }
}

package dev.dreamdisk.tools.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.tools.harness.TestSettings;
import java.io.IOException;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The estimator against drives that are really written, and really worn out. */
class EstimateTest {
    private static final int PAGE_BYTES = 4096;
    private static final int PAGES = 4096;

    private final SplittableRandom random = new SplittableRandom(1);
    private double nowSeconds;

    /** As the scale models of measure are: a log goes round in half of the drive, and the other half has never been moved. */
    @ParameterizedTest
    @ValueSource(ints = {30, 150})
    void levellingThatHasYetToBeginIsReckonedWith(int cycles) throws IOException {
        Hfsl drive = drive("profile=conventional channels=1 spare=0.07 recovery=none rated_cycles=" + cycles);
        double early = 0;
        long writes = 0;
        for (; drive.inspect().count(Counter.RETIRED_BLOCKS) < 17; writes++) {
            write(drive, (int) (writes % (writes < PAGES ? PAGES : PAGES / 2)));
            if (writes == PAGES) {
                drive.mark();
            } else if (writes == 2 * PAGES) {
                early = Estimate.lifetimeBytes(drive.status());
            }
        }
        assertThat(early).isCloseTo((double) writes * PAGE_BYTES, withinPercentage(15));
    }

    @Test
    void aDriveThatIsStillFillingCannotTell() throws IOException {
        Hfsl drive = drive("pcm_mode=off");
        for (int write = 0; write < 12 * PAGES; write++) {
            write(drive, random.nextInt(1 + write / 20));
        }
        assertThat(Estimate.unsettled(drive.status())).containsInstanceOf(UnsettledReason.Filling.class);
    }

    @Test
    void aChangeOfWorkloadIsDoubtedUntilItIsMarked() throws IOException {
        Hfsl drive = drive("pcm_mode=off");
        for (int write = 0; write < 24 * PAGES; write++) {
            write(drive, write < 20 * PAGES ? write % PAGES : random.nextInt(PAGES));
        }
        assertThat(Estimate.unsettled(drive.status())).contains(new UnsettledReason.Drifting(true));
        drive.mark();
        for (int write = 0; write < 4 * PAGES; write++) {
            write(drive, random.nextInt(PAGES));
        }
        assertThat(Estimate.unsettled(drive.status())).isEmpty();
    }

    @Test
    void staticDataThatLevellingHasYetToMoveIsDoubted() throws IOException {
        Hfsl drive = drive("pcm_mode=off recovery=table");
        for (int write = 0; write < 12 * PAGES; write++) {
            write(drive, write < PAGES ? write : write % (PAGES / 2));
        }
        assertThat(Estimate.unsettled(drive.status())).contains(new UnsettledReason.AwaitsLevelling());
    }

    /** Sequential writes of a page a second come round to each block once they have programmed all the wordlines, two pages each. */
    @Test
    void ageingDilutesNeitherTheGapNorTheCostToCome() throws IOException {
        Hfsl drive = drive("pcm_mode=off coding=plain wear_leveling=none");
        for (int write = 0; write < 12 * PAGES; write++) {
            write(drive, write % PAGES);
        }
        drive.age(1000, 0);
        for (int write = 0; write < 4 * PAGES; write++) {
            write(drive, write % PAGES);
        }
        DriveStatus status = drive.status();
        Forecast forecast = new Forecast(status, 1, 0);
        assertThat(forecast.own().gapSeconds())
                .isCloseTo(2.0 * status.geometry().wordlines(), withinPercentage(3));
        assertThat(forecast.writeAmplification()).isCloseTo(1, within(0.005));
    }

    /** A block's rating is 10 cycles and it takes 64 KiB, so 384 of them take 240 MiB, if none is left unused. */
    @Test
    void aDeadDrivesLifetimeIsWhatItTook() throws IOException {
        Hfsl drive = drive("pcm_mode=off coding=plain rated_cycles=10");
        long writes = 0;
        while (!drive.isReadOnly()) {
            try {
                write(drive, (int) (writes++ % PAGES));
            } catch (DriveException refused) {
                writes--;
            }
        }
        assertThat(Estimate.lifetimeBytes(drive.status()))
                .isCloseTo((double) writes * PAGE_BYTES, within((double) PAGE_BYTES))
                .isBetween(200e6, 240.0 * (1 << 20));
    }

    private Hfsl drive(String settings) throws IOException {
        return Images.withoutData(
                TestSettings.of("size=16M " + settings), RunOptions.traced(() -> nowSeconds), () -> PAGE_BYTES);
    }

    private void write(Hfsl drive, int page) throws IOException {
        nowSeconds++;
        drive.write((long) page * PAGE_BYTES, PAGE_BYTES, null, null, Hint.NONE, false);
    }
}

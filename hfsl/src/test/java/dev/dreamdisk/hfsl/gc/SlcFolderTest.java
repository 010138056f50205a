package dev.dreamdisk.hfsl.gc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.api.RequestKind;
import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.WordlineInfo;
import dev.dreamdisk.model.image.MemoryImage;
import dev.dreamdisk.model.wear.Limit;
import java.io.IOException;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The SLC cache, on one TLC die whose blocks have 8 wordlines: 32 units in the cache, and 96 outside it. */
class SlcFolderTest {
    private static final String DRIVE = "size=16M profile=conventional chip=tlc-ct channels=1 slc_cache=2M ";
    private static final int CACHE_UNITS = 512;

    private double clock;

    @Test
    void writesLandAtOneBitACellAndReadBackFromThereAfterARestart() throws IOException {
        MemoryImage image = Drives.formatted(Drives.settings(DRIVE));
        Hfsl killed = Images.open(image, RunOptions.timeless());
        byte[] data = Drives.data(new SplittableRandom(1), 40 * 4096, 0.5);
        Drives.write(killed, 0, data);
        killed.commit();
        Hfsl drive = Images.open(image, RunOptions.timeless());
        assertThat(Drives.read(drive, 0, data.length)).isEqualTo(data);
        WordlineInfo.Content cells = drive.inspect()
                .wordline(Drives.locatePage(drive, 39).wordline())
                .content();
        assertThat(cells.pages()).hasSize(4);
        assertThat(cells.levelCounts().get(0) + cells.levelCounts().get(1)).isEqualTo(8 * (16_384 + 2208));
        assertThat(drive.status().wear().slc().usedBytes()).isEqualTo(data.length);
        assertThat(drive.status().total().meanLatencyMicros(RequestKind.READ)).isCloseTo(10 * 30, within(0.1));
        assertThat(Drives.count(drive, Counter.WORDLINES_PROGRAMMED)).isZero();
    }

    /** 48 KiB take 3 programs of 220 us; past the cache, 3 reads of 30 and a program of 2,100 as well, and 3/8 of an erase. */
    @Test
    void sustainedWritesFallOffACliffWhenTheCacheIsFull() throws IOException {
        Hfsl drive = drive("");
        assertThat(microsPerWordline(drive, 0, CACHE_UNITS)).isCloseTo(660, withinPercentage(0.1));
        assertThat(Drives.count(drive, Counter.FOLDED_BYTES)).isZero();
        microsPerWordline(drive, CACHE_UNITS, 512);
        assertThat(microsPerWordline(drive, 1024, 3072))
                .isCloseTo(660 + 90 + 2100 + 5000 * 3 / 8.0, withinPercentage(2));
    }

    /** Folding 32 units takes 8 reads and 2 2/3 programs, which is 5,840 us, and erasing their block 5,000 more. */
    @ParameterizedTest
    @CsvSource({"0.49, 0, 0", "0.56, 176, 208", "60, 512, 512"})
    void idleTimeFoldsAsMuchAsFitsInIt(double idleSeconds, long least, long most) throws IOException {
        Hfsl drive = drive("");
        Drives.writePages(drive, 0, CACHE_UNITS, Hint.NONE);
        clock = drive.requestsInFlight().finish() + idleSeconds;
        while (drive.useIdleTime()) {
            assertThat(drive.usesIdleTime()).isTrue();
        }
        assertThat(Drives.count(drive, Counter.FOLDED_PAGES)).isBetween(least, most);
    }

    @Test
    void ageingFoldsTooAndTheCacheIsFastAgain() throws IOException {
        Hfsl drive = drive("");
        Drives.writePages(drive, 0, CACHE_UNITS, Hint.NONE);
        drive.age(0, 60);
        assertThat(Drives.count(drive, Counter.FOLDED_BYTES)).isEqualTo(CACHE_UNITS / 12 * 49_152L);
        assertThat(microsPerWordline(drive, 1024, 384)).isCloseTo(660, withinPercentage(0.1));
    }

    @Test
    void afterAPauseItIsAsFastAsWhenItWasNew() throws IOException {
        Hfsl drive = drive("");
        for (int burst = 0; burst < 4; burst++) {
            assertThat(microsPerWordline(drive, 512 * burst, 480)).isCloseTo(660, withinPercentage(0.1));
            clock += 60;
            while (drive.useIdleTime()) {
                assertThat(drive.isReadOnly()).isFalse();
            }
        }
        assertThat(Drives.count(drive, Counter.SLC_ERASES)).isPositive();
    }

    /** The cache has 16 blocks and 10 more, of 128 KiB. Data that dies there is never folded. */
    @Test
    void itsBlocksWearEvenlyByTheirOwnEnduranceAndEndTheDrive() throws IOException {
        Hfsl drive = drive("slc_endurance=40 rated_cycles=10");
        while (!drive.isReadOnly()) {
            Drives.writePage(drive, 0);
        }
        DriveStatus status = drive.status();
        assertThat(status.total().get(Counter.SLC_BYTES) / (26.0 * (128 << 10))).isBetween(38.0, 40.0);
        assertThat(status.limit()).isEqualTo(Limit.SLC_CACHE);
        assertThat(status.lifeUsed()).isEqualTo(1);
        assertThat(status.wear().lifeUsed()).isZero();
    }

    private Hfsl drive(String changes) throws IOException {
        return Images.withoutData(
                Drives.settings(DRIVE + changes),
                new RunOptions(true, RunOptions.Pace.SERIAL, () -> clock),
                () -> 4096);
    }

    private static double microsPerWordline(Hfsl drive, int first, int units) throws IOException {
        drive.mark();
        for (int unit = first; unit < first + units; unit += 4) {
            Drives.writePages(drive, unit, 4, Hint.NONE);
        }
        return 1e6 * drive.status().sinceMark().modelledSeconds() / (units / 12.0);
    }
}

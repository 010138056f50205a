package dev.dreamdisk.hfsl.stage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.api.Location;
import dev.dreamdisk.hfsl.api.Location.Medium;
import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.WordlineInfo;
import dev.dreamdisk.model.image.MemoryImage;
import java.io.IOException;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What happens to a page while its wordline waits for a second one. */
class StagingTest {
    private final SplittableRandom random = new SplittableRandom(1);
    private final byte[] page = Drives.data(random, 2048, 0.4);
    private MemoryImage image;
    private Hfsl drive;

    @BeforeEach
    void writeOnePage() throws IOException {
        image = Drives.formatted(Drives.tiny("ssw=2K separation=off"));
        drive = Images.open(image, RunOptions.timeless());
        Drives.write(drive, 0, page);
    }

    @Test
    void itIsReadFromMemory() throws IOException {
        assertThat(Drives.read(drive, 0, 2048)).isEqualTo(page);
        assertThat(Drives.count(drive, Counter.PAGES_READ) + Drives.count(drive, Counter.PCM_SECTORS_READ))
                .isZero();
    }

    @Test
    void aCommitSavesItInPcmOnceAndItsProgramFreesThat() throws IOException {
        drive.commit();
        drive.commit();
        assertThat(Drives.count(drive, Counter.PCM_SECTORS_STAGED)).isEqualTo(4);
        assertThat(Drives.count(drive, Counter.PCM_SECTORS_WRITTEN)).isZero();
        assertThat(Drives.read(Images.open(image, RunOptions.stopped(false)), 0, 2048))
                .isEqualTo(page);
        Drives.writePage(drive, 9);
        assertThat(Drives.locatePage(drive, 0).medium()).isEqualTo(Medium.NAND);
        assertThat(drive.status().pcm().usedSectors()).isZero();
    }

    @Test
    void aNewerCopyTakesTheNextSlotAndTheOlderIsDead() throws IOException {
        byte[] newer = Drives.data(random, 2048, 1);
        Drives.write(drive, 0, newer);
        Location place = Drives.locatePage(drive, 0);
        assertThat(drive.inspect().wordline(place.wordline()).content().pages())
                .extracting(WordlineInfo.Page::page, WordlineInfo.Page::compression, WordlineInfo.Page::valid)
                .containsExactly(tuple(0L, "lz4", false), tuple(0L, "none", true));
        assertThat(Drives.read(drive, 0, 2048)).isEqualTo(newer);
    }

    @Test
    void aSmallWriteToItIsNotUndoneByTheProgram() throws IOException {
        Arrays.fill(page, 600, 700, (byte) 9);
        Drives.write(drive, 600, Arrays.copyOfRange(page, 600, 700));
        Drives.writePage(drive, 9);
        assertThat(Drives.locatePage(drive, 0).medium()).isEqualTo(Medium.PCM);
        assertThat(Drives.read(drive, 0, 2048)).isEqualTo(page);
    }

    @Test
    void aTrimIsNotUndoneByTheProgram() throws IOException {
        drive.commit();
        drive.zero(0, 2048);
        Drives.writePage(drive, 9);
        assertThat(Drives.locatePage(drive, 0).medium()).isEqualTo(Medium.NONE);
        assertThat(Drives.read(drive, 0, 2048)).containsOnly(0);
    }

    @Test
    void drainingProgramsItAloneAndOnce() throws IOException {
        drive.drain();
        drive.drain();
        assertThat(Drives.count(drive, Counter.WORDLINES_PROGRAMMED)).isOne();
        assertThat(Drives.read(Images.open(image, RunOptions.stopped(false)), 0, 2048))
                .isEqualTo(page);
    }

    @Test
    void itsNandCopyGoesOncePcmHoldsEverySector() throws IOException {
        drive.drain();
        for (int sector = 0; sector < 4; sector++) {
            assertThat(drive.status().mappedBytes()).isEqualTo(2048);
            Drives.write(drive, 512 * sector, new byte[512]);
        }
        assertThat(drive.status().mappedBytes()).isZero();
    }

    @Test
    void aDenseWordlineIsProgrammedWhenTheNextPageDoesNotFit() throws IOException {
        Hfsl dense = Drives.tinyWithoutData("pcm_mode=off coding=shaped packing=dense fill=0.9");
        Drives.writePages(dense, 0, 3, Hint.NONE);
        assertThat(Drives.count(dense, Counter.PAGES_WRITTEN)).isZero();
        Drives.writePages(dense, 3, 1, Hint.NONE);
        assertThat(Drives.count(dense, Counter.PAGES_WRITTEN)).isEqualTo(3);
    }
}

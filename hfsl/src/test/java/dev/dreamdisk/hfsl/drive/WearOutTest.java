package dev.dreamdisk.hfsl.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.stats.CheckReport;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.HistorySample;
import dev.dreamdisk.model.image.MemoryImage;
import dev.dreamdisk.model.wear.WearModel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WearOutTest {

    @Tag("long")
    @Test
    void aDriveWrittenToDeathKeepsItsDataAndDream2LastsAsLongAsTheModelPredicts() throws IOException {
        DriveStatus plain = writeToDeath("coding=plain");
        DriveStatus dream = writeToDeath("coding=dream2");
        double predicted = 1
                / dream.model()
                        .chip()
                        .cycleWeight(
                                dream.model().chip().meanDamage(dream.total().levelCounts(4)));
        assertThat(predicted).isGreaterThan(2);
        assertThat((double) dream.total().get(Counter.HOST_BYTES_WRITTEN)
                        / plain.total().get(Counter.HOST_BYTES_WRITTEN))
                .isCloseTo(predicted, withinPercentage(5));
    }

    @Tag("long")
    @ParameterizedTest
    @ValueSource(strings = {"threshold", "bch"})
    void anOverAgedDriveGivesTheRightDataOrEio(String ecc) throws IOException {
        SplittableRandom random = new SplittableRandom(2);
        MemoryImage image = Drives.formatted(Drives.tiny("retire=off ecc=" + ecc));
        Hfsl drive = Images.open(image, RunOptions.timeless());
        byte[] model = Drives.data(random, (int) drive.sizeBytes(), 0.5);
        Drives.write(drive, 0, model);
        drive.age(6000, 0);
        BitSet lostAtFirst = lostSectors(drive, model);
        assertThat(lostAtFirst.cardinality()).isBetween(50, 950);

        // The first sector of each page is overwritten, which takes the rest through eviction and GC.
        for (int i = 0; i < 6000; i++) {
            if (i == 3000) {
                drive.set(Map.of("pcm_mode", "off"));
            }
            int offset = 2048 * random.nextInt(200);
            Drives.write(drive, offset, Arrays.copyOfRange(model, offset, offset + 512));
        }
        assertThat(Drives.count(drive, Counter.GC_PAGES)).isPositive();
        drive.close();
        Hfsl reopened = Images.open(image, RunOptions.timeless());
        BitSet lost = lostSectors(reopened, model);
        assertThat(lostAtFirst.stream().filter(sector -> sector % 4 != 0)).allMatch(lost::get);
        CheckReport report = reopened.newChecker().run();
        assertThat(report.fileDamaged()).isFalse();
        assertThat(report.wornPages()).isPositive();
    }

    @Tag("long")
    @Test
    void bothDecodersGiveTheSameVerdictOnTheSameErrors() throws IOException {
        List<BitSet> verdicts = new ArrayList<>();
        byte[] model = Drives.data(new SplittableRandom(3), 2 << 20, 0.5);
        for (String ecc : List.of("threshold", "bch")) {
            Hfsl drive = Drives.inMemory(Drives.tiny("size=2M retire=off ecc=" + ecc));
            Drives.write(drive, 0, model);
            drive.age(6000, 0);
            verdicts.add(lostSectors(drive, model));
        }
        assertThat(verdicts.get(0).cardinality()).isBetween(200, 3800);
        assertThat(verdicts.get(1)).isEqualTo(verdicts.get(0));
    }

    @Tag("long")
    @ParameterizedTest
    @ValueSource(ints = {300, 3000, 40_000})
    void rawErrorsMatchTheRber(int cycles) throws IOException {
        Hfsl drive = Drives.withoutData("size=256M coding=plain retire=off disturb_scale=0", 1);
        drive.write(0, drive.sizeBytes(), null, null, Hint.NONE, false);
        drive.age(cycles, 0);
        for (long offset = 0; offset < drive.sizeBytes(); offset += 8192) {
            long at = offset;
            catchThrowable(() -> drive.read(at, 4096, null));
        }
        double expected = Drives.count(drive, Counter.BITS_READ) * 6.6e-3 * Math.pow((cycles + 1) / 8000.0, 1.71);
        assertThat((double) Drives.count(drive, Counter.RAW_BITS)).isCloseTo(expected, within(4 * Math.sqrt(expected)));
    }

    @Test
    void aPageWhoseErrorsNearTheLimitIsRewritten() throws IOException {
        Hfsl drive = Drives.inMemory(Drives.tiny("refresh_at=0.5"));
        byte[] model = Drives.data(new SplittableRandom(4), 65_536, 0.5);
        Drives.write(drive, 0, model);
        drive.age(2400, 6 * WearModel.SECONDS_PER_YEAR);
        assertThat(Drives.read(drive, 0, model.length)).isEqualTo(model);
        assertThat(Drives.count(drive, Counter.REFRESHED_PAGES)).isPositive();
        long errorsAtFirst = Drives.count(drive, Counter.RAW_BITS);
        drive.mark();
        assertThat(Drives.read(drive, 0, model.length)).isEqualTo(model);
        assertThat(drive.status().sinceMark().get(Counter.RAW_BITS)).isLessThan(errorsAtFirst / 2);
    }

    @Test
    void ageingPastTheLimitTurnsTheDriveReadOnlyUntilRetirementIsOff() throws IOException {
        Hfsl drive = Drives.inMemory(Drives.tiny(""));
        drive.age(3100, 0);
        assertThatThrownBy(() -> Drives.writePage(drive, 0)).hasMessageContaining("worn out");
        drive.set(Map.of("retire", "off"));
        assertThat(drive.isReadOnly()).isFalse();
    }

    @Tag("long")
    @Test
    void gapsBetweenProgramsAreRecordedAndRecoverStress() throws IOException {
        double[] clock = {0};
        Hfsl drive = Images.withoutData(
                Drives.settings("size=16M coding=plain"), RunOptions.traced(() -> clock[0]), () -> 4096);
        for (int pass = 0; pass < 300; pass++) {
            clock[0] += 1000;
            drive.write(0, drive.sizeBytes(), null, null, Hint.NONE, false);
        }
        DriveStatus status = drive.status();
        assertThat(status.wear().recoveryGapSeconds().mean()).isBetween(1000.0, 2000.0);
        assertThat(status.wear().shiftMillivolts().mean())
                .isLessThan(0.9
                        * status.model()
                                .chip()
                                .stressMillivolts(
                                        status.wear().effectiveCycles().mean()));
        assertThat(status.history())
                .hasSizeBetween(64, 128)
                .extracting(HistorySample::seconds)
                .isSorted();
    }

    /** Every other sector must read right. */
    private static BitSet lostSectors(Hfsl drive, byte[] model) {
        BitSet lost = new BitSet();
        for (int offset = 0; offset < model.length; offset += 512) {
            try {
                assertThat(Drives.read(drive, offset, 512)).isEqualTo(Arrays.copyOfRange(model, offset, offset + 512));
            } catch (DriveException failed) {
                assertThat(failed.reason()).isEqualTo(DriveException.Reason.UNCORRECTABLE);
                lost.set(offset / 512);
            }
        }
        return lost;
    }

    private static DriveStatus writeToDeath(String coding) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        MemoryImage image = Drives.formatted(Drives.tiny("reference_cycles=400 " + coding));
        Hfsl drive = Images.open(image, RunOptions.timeless());
        byte[] model = new byte[(int) drive.sizeBytes()];
        Throwable end = catchThrowable(() -> {
            while (true) {
                byte[] page = Drives.data(random, 2048, 0.45);
                int offset = 2048 * random.nextInt(Drives.pages(drive));
                Drives.write(drive, offset, page);
                System.arraycopy(page, 0, model, offset, page.length);
            }
        });
        assertThat(((DriveException) end).reason()).isEqualTo(DriveException.Reason.READ_ONLY);
        drive.close();
        Hfsl reopened = Images.open(image, RunOptions.timeless());
        assertThat(reopened.isReadOnly()).isTrue();
        assertThat(Drives.readAll(reopened)).isEqualTo(model);
        Drives.assertClean(reopened);
        DriveStatus status = reopened.status();
        assertThat(status.total().get(Counter.RETIRED_BLOCKS))
                .isGreaterThanOrEqualTo(status.wear().spareBlocks());
        assertThat(status.wear().lifeUsed()).isBetween(0.9, 1.02);
        return status;
    }
}

package dev.dreamdisk.hfsl.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.PcmStatus;
import dev.dreamdisk.model.image.MemoryImage;
import dev.dreamdisk.model.wear.Limit;
import dev.dreamdisk.model.wear.WearModel;
import java.io.IOException;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each limit that can end a drive really does, and is named. */
class EndOfLifeTest {
    @ParameterizedTest
    @ValueSource(strings = {"chip=tlc-fg", "chip=qlc", "coding=dream2"})
    void aRatingEndsTheDriveAfterSoManyPrograms(String settings) throws IOException {
        Hfsl drive = Drives.withoutData("size=16M pcm_mode=off rated_cycles=20 " + settings, 0.5);
        DriveStatus status = wearOut(drive, drive.sizeBytes());
        assertThat(status.wear().peCycles().max()).isEqualTo(20);
        assertThat(status.lifeUsed()).isBetween(0.85, 1.0);
        assertThat(status.limit()).isEqualTo(Limit.RATED_CYCLES);
    }

    @Test
    void withoutRetirementLifeRunsOnPastTheRating() throws IOException {
        Hfsl drive = Drives.withoutData("size=16M chip=tlc-ct rated_cycles=1000 retire=off", 1);
        drive.age(1500, 0);
        Drives.writePages(drive, 0, 12, Hint.COLD);
        assertThat(drive.status().lifeUsed()).isCloseTo(1.5, within(0.001));
    }

    /** Five times the wear loses data within the goal. */
    @Test
    void blocksRetireWhileTheirDataWouldStillOutlastTheRetentionGoal() throws IOException {
        String settings = "size=16M pcm_mode=off chip=qlc retention_goal=1y";
        Hfsl drive = Drives.withoutData(settings, 1);
        DriveStatus status = wearOut(drive, drive.sizeBytes());
        assertThat(status.limit()).isEqualTo(Limit.RETENTION_GOAL);
        drive.age(0, WearModel.SECONDS_PER_YEAR);
        Drives.assertClean(drive);

        Hfsl further = Drives.withoutData(settings + " retire=off", 1);
        further.age(5 * (long) status.wear().peCycles().mean(), 0);
        Drives.writePages(further, 0, Drives.pages(further), Hint.NONE);
        further.age(0, WearModel.SECONDS_PER_YEAR);
        assertThat(further.newChecker().run().wornPages()).isPositive();
    }

    /** The weakest blocks use up the spares long before the median one would end. */
    @ParameterizedTest
    @CsvSource({"0.9, false", "1.1, true"})
    void underVariationTheDriveEndsWhereItsLimitSays(double share, boolean ended) throws IOException {
        Hfsl drive = Drives.withoutData("size=1G chip=tlc-fg retention_goal=1y spare=0.07", 1);
        drive.age((long) (share * drive.status().model().limitCycles()), 0);
        assertThat(drive.isReadOnly()).isEqualTo(ended);
        assertThat(drive.status().lifeUsed()).isCloseTo(share, within(0.001));
    }

    /** 512 sectors take 50 writes each, and the one that starts a new lap is the first to have 50. */
    @Test
    void writesThatNeverLeavePcmWearItOut() throws IOException {
        Hfsl drive = Drives.tinyWithoutData("pcm_endurance=50 ssw=8K");
        DriveStatus status = wearOut(drive, 2048);
        assertThat(status.total().get(Counter.PCM_SECTORS_WRITTEN)).isBetween(49 * 512L, 50 * 512L);
        assertThat(status.total().get(Counter.WORDLINES_PROGRAMMED)).isZero();
        assertThat(status.limit()).isEqualTo(Limit.PCM);
        assertThat(status.lifeUsed()).isEqualTo(1);
        assertThatThrownBy(() -> drive.zero(0, 2048)).hasMessageContaining("PCM has worn out");
        drive.set(Map.of("pcm_mode", "off"));
        assertThat(drive.isReadOnly()).isTrue();
        drive.set(Map.of("retire", "off"));
        Drives.writePage(drive, 0);
    }

    /** The journal has 256 sectors, and a commit of one sector of data takes one of them. */
    @Test
    void theJournalWearsOutTooAndTheDataStaysReadable() throws IOException {
        MemoryImage image = Drives.formatted(Drives.tiny("pcm_endurance=50 pcm_size=1M"));
        Hfsl drive = Images.open(image, RunOptions.timeless());
        byte[] sector = Drives.data(new SplittableRandom(1), 512, 1);
        while (!drive.isReadOnly()) {
            Drives.write(drive, 0, sector);
            drive.commit();
        }
        drive.close();
        Hfsl reopened = Images.open(image, RunOptions.timeless());
        PcmStatus pcm = reopened.status().pcm();
        assertThat(reopened.isReadOnly()).isTrue();
        assertThat(pcm.dataWrites().max()).isLessThan(10);
        // It is checkpointed twice a lap, so the map's sectors are the first to go.
        assertThat(pcm.journalWrites().mean()).isCloseTo(25, within(1.0));
        assertThat(pcm.checkpoints()).isBetween(50L, 51L);
        assertThat(Drives.read(reopened, 0, 512)).isEqualTo(sector);
    }

    @Test
    void aDriveWithoutDataCountsAJournalSectorForEachWrite() throws IOException {
        DriveStatus status = wearOut(Drives.tinyWithoutData("pcm_endurance=50 pcm_size=1M"), 512);
        assertThat(status.total().get(Counter.HOST_WRITES)).isEqualTo(50 * 256);
    }

    @Test
    void aDriveWithoutAPcmTierIsNotEndedByIt() throws IOException {
        Hfsl drive = Drives.tinyWithoutData("pcm_endurance=1 pcm_mode=off rated_cycles=10");
        assertThat(wearOut(drive, 2048).limit()).isEqualTo(Limit.RATED_CYCLES);
    }

    @ParameterizedTest
    @ValueSource(strings = {"equations", "table"})
    void restNeverLowersTheLifeUsed(String recovery) throws IOException {
        Hfsl drive = Drives.tinyWithoutData("pcm_mode=off coding=plain recovery=" + recovery);
        double before = 0;
        for (int pass = 0; pass < 130; pass++) {
            drive.age(0, pass < 100 ? 0 : WearModel.SECONDS_PER_YEAR);
            Drives.writePages(drive, 0, 256, Hint.NONE);
            assertThat(drive.status().lifeUsed()).isGreaterThanOrEqualTo(before);
            before = drive.status().lifeUsed();
        }
    }

    /** Writes the start of the drive again and again. */
    private static DriveStatus wearOut(Hfsl drive, long bytes) throws IOException {
        try {
            for (int pass = 0; pass < 100_000; pass++) {
                drive.write(0, bytes, null, null, Hint.NONE, false);
            }
        } catch (DriveException refused) {
            assertThat(refused.reason()).isEqualTo(DriveException.Reason.READ_ONLY);
        }
        assertThat(drive.isReadOnly()).isTrue();
        return drive.status();
    }
}

package dev.dreamdisk.hfsl.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class HostFaultTest {
    @Test
    void aFullHostDiskLosesNothingAndWritesWorkAgain() throws IOException {
        fillTheDiskAndFreeIt(1);
    }

    @Tag("long")
    @Test
    void soItIsWheneverTheDiskFills() throws IOException {
        for (int seed = 2; seed <= 60; seed++) {
            fillTheDiskAndFreeIt(seed);
        }
    }

    private static void fillTheDiskAndFreeIt(long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        FaultyDisk disk = FaultyDisk.formatted(Drives.tiny("ssw=2K"));
        Hfsl drive = Images.open(disk, RunOptions.timeless());
        byte[] model = Drives.data(random, (int) drive.sizeBytes(), 0.6);
        Drives.write(drive, 0, model);
        drive.commit();
        SectorHistory history = new SectorHistory(model);
        disk.writesUntilFull = random.nextInt(400);
        Throwable refusal = catchThrowable(() -> {
            while (true) {
                overwrite(drive, model, history, random);
            }
        });
        assertThat(((DriveException) refusal).reason()).isEqualTo(DriveException.Reason.HOST_FULL);
        history.verify(Drives.readAll(drive), false);
        assertThatThrownBy(() -> Drives.writePage(drive, 0)).hasMessageContaining("is full");

        disk.writesUntilFull = Long.MAX_VALUE;
        catchThrowable(drive::commit);
        System.arraycopy(Drives.readAll(drive), 0, model, 0, model.length);
        for (int i = 0; i < 100; i++) {
            overwrite(drive, model, history, random);
        }
        drive.flush();
        Hfsl reopened = Images.open(disk.afterPowerCut(random), RunOptions.stopped(false));
        assertThat(Drives.readAll(reopened)).isEqualTo(model);
        Drives.assertClean(reopened);
    }

    @Test
    void changesThatAFaultDroppedFailTheNextCommit() throws IOException {
        FaultyDisk disk = FaultyDisk.formatted(Drives.tiny("pcm_mode=off"));
        Hfsl drive = Images.open(disk, RunOptions.timeless());
        Drives.write(drive, 0, Drives.data(new SplittableRandom(1), 4096, 1));
        disk.writesUntilFull = 0;
        assertThat(Drives.read(drive, 0, 4096)).containsOnly(0);
        disk.writesUntilFull = Long.MAX_VALUE;
        assertThatThrownBy(drive::commit).hasMessageContaining("is full");
    }

    @Test
    void soDoChangesThatWereDroppedBecauseACallWasAbandoned() throws IOException {
        Hfsl drive = Drives.inMemory(Drives.tiny(""));
        Drives.write(drive, 0, new byte[] {1});
        drive.commit();
        Drives.write(drive, 0, new byte[] {2});
        assertThatThrownBy(() -> drive.write(0, 8192, ByteBuffer.allocate(4096), null, Hint.NONE, false))
                .isInstanceOf(IndexOutOfBoundsException.class);
        assertThat(drive.isHole(100_000)).as("a half-changed map is not asked").isFalse();
        assertThatThrownBy(drive::commit).hasMessageContaining("went back to its last commit");
        drive.commit();
        assertThat(Drives.read(drive, 0, 1)).containsExactly(1);
        assertThat(drive.isHole(100_000)).isTrue();
    }

    @Test
    void aFailedSyncIsNeverReportedAsSuccess() throws IOException {
        SplittableRandom random = new SplittableRandom(3);
        FaultyDisk disk = FaultyDisk.formatted(Drives.tiny(""));
        Hfsl drive = Images.open(disk, RunOptions.timeless());
        drive.flush();
        byte[] data = Drives.data(random, 65_536, 1);
        Drives.write(drive, 0, data);
        drive.commit();
        disk.failNextSync = true;
        for (int attempt = 0; attempt < 3; attempt++) {
            assertThatThrownBy(drive::flush).hasMessageContaining("sync of faulty.img failed");
        }
        assertThat(Drives.read(drive, 0, data.length)).isEqualTo(data);
        assertThatThrownBy(drive::close).hasMessageContaining("failed");

        Images.open(disk, RunOptions.timeless()).flush();
        assertThat(Drives.read(Images.open(disk.afterPowerCut(random), RunOptions.stopped(false)), 0, data.length))
                .isEqualTo(data);
    }

    private static void overwrite(Hfsl drive, byte[] model, SectorHistory history, SplittableRandom random)
            throws DriveException {
        byte[] data = Drives.data(random, 512 * (1 + random.nextInt(20)), 0.6);
        int offset = 512 * random.nextInt((model.length - data.length) / 512);
        System.arraycopy(data, 0, model, offset, data.length);
        history.record(model, offset, data.length);
        Drives.write(drive, offset, data);
        drive.commit();
        history.commit();
    }
}

package dev.dreamdisk.hfsl.gc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.drive.FaultyDisk;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.WordlineInfo;
import java.io.IOException;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HolePuncherTest {
    private static final Settings DRIVE =
            Drives.settings("size=8M pcm_mode=off coding=plain channels=2 wordlines_per_block=16");

    private final FaultyDisk disk = FaultyDisk.formatted(DRIVE);
    private final Hfsl drive = Images.open(disk, RunOptions.timeless());
    private final byte[] data = Drives.data(new SplittableRandom(1), 8 << 20, 1);

    HolePuncherTest() throws IOException {
        Drives.write(drive, 0, data);
        drive.flush();
    }

    @Test
    void trimmedSpaceLeavesTheFileAndTheRestStays() throws IOException {
        assertThat(heldMebibytes()).isGreaterThan(8);
        assertThat(drive.holdsTrimmedSpace()).isFalse();
        trim(1 << 20, 6 << 20);
        assertThat(drive.holdsTrimmedSpace()).isTrue();
        assertThat(disk.punchedBytes).isZero();

        sweep();
        // Two MiB are live, and each wordline adds its header and parity.
        assertThat(heldMebibytes()).isBetween(2.0, 2.6);
        Hfsl afterCut = Images.open(disk.synced(), RunOptions.stopped(false));
        assertThat(Drives.readAll(afterCut)).isEqualTo(data);
        assertThat(Drives.readAll(drive)).isEqualTo(data);
        Drives.assertClean(drive);
    }

    @Test
    void aSweepDoesNotWaitForItsSyncsAndSparesWhatIsWrittenMeanwhile() throws IOException {
        trim(0, 8 << 20);
        disk.slowSyncs = new SplittableRandom(1);
        assertThat(drive.giveBackSpace()).isTrue();
        assertThat(drive.giveBackSpace()).isTrue();
        assertThat(disk.punchedBytes).isZero();

        byte[] fresh = Drives.data(new SplittableRandom(2), 6 << 20, 1);
        Drives.write(drive, 0, fresh);
        drive.close();
        assertThat(disk.punchedBytes).isGreaterThan(4 << 20);
        assertThat(Drives.read(Images.open(disk.synced(), RunOptions.stopped(false)), 0, fresh.length))
                .isEqualTo(fresh);
    }

    @Test
    void closingFinishesTheSweep() throws IOException {
        trim(0, 8 << 20);
        drive.close();
        assertThat(heldMebibytes()).isZero();
    }

    @Test
    void aSweepThatAKillCutShortIsTakenUpAgain() throws IOException {
        assertThat(Images.open(disk.synced(), RunOptions.timeless()).holdsTrimmedSpace())
                .as("without a trim")
                .isFalse();
        trim(0, 8 << 20);
        drive.flush();
        FaultyDisk killed = disk.synced();
        Images.open(killed, RunOptions.timeless()).close();
        assertThat(killed.punchedBytes).isGreaterThan(8 << 20);
        assertThat(Images.open(killed, RunOptions.timeless()).holdsTrimmedSpace())
                .as("after a clean stop")
                .isFalse();
    }

    @Test
    void whenASweepRunsChangesNothingInTheFlash() throws IOException {
        DriveStatus swept = statusAfterChurn(true);
        DriveStatus unswept = statusAfterChurn(false);
        assertThat(swept.total().get(Counter.GC_PAGES)).isPositive();
        assertThat(swept.pcm().checkpoints())
                .isGreaterThan(2)
                .isEqualTo(unswept.pcm().checkpoints());
        assertThat(swept.blocks()).isEqualTo(unswept.blocks());
        assertThat(swept.total()).usingRecursiveComparison().isEqualTo(unswept.total());
    }

    @Test
    void aBlockIsPunchedAgainOnlyOnceItHasChanged() throws IOException {
        trim(0, 4 << 20);
        sweep();
        long punched = disk.punchedBytes;
        trim(0, 4 << 20);
        sweep();
        assertThat(disk.punchedBytes).isEqualTo(punched);

        for (int fill = 0; fill < 3; fill++) {
            Drives.write(drive, 0, Drives.data(new SplittableRandom(fill), 8 << 20, 1));
            trim(0, 8 << 20);
            sweep();
            assertThat(heldMebibytes())
                    .as("all but host pages that two blocks share")
                    .isLessThan(0.1);
        }
    }

    @Test
    void aLapTakesBoundedStepsAndATrimBehindItCallsForAnother() throws IOException {
        FaultyDisk large = FaultyDisk.formatted(Drives.settings("size=20M page_size=2K pcm_mode=off compression=none"));
        Hfsl other = Images.open(large, RunOptions.timeless());
        Drives.writePages(other, 0, Drives.pages(other), Hint.NONE);
        other.zero(10 << 20, 10 << 20);
        // It has written 5,120 wordlines, and a step takes 4,096.
        assertThat(other.giveBackSpace()).isTrue();
        other.zero(0, 10 << 20);
        assertThat(other.giveBackSpace()).isFalse();
        assertThat(other.holdsTrimmedSpace()).isTrue();
        other.close();
        assertThat(large.punchedBytes).isGreaterThan(20 << 20);
    }

    @Test
    void aWordlineThatWasGivenBackIsToldFromADamagedOne() throws IOException {
        long first = drive.inspect().locate(0).wordline();
        long last = drive.inspect().locate((8 << 20) - 1).wordline();
        trim(0, 4 << 20);
        sweep();
        assertThat(drive.inspect().wordline(first))
                .extracting(WordlineInfo::programmed, WordlineInfo::holdsValidPage, WordlineInfo::content)
                .containsExactly(true, false, null);
        assertThat(drive.inspect().wordline(last).holdsValidPage()).isTrue();
    }

    @Test
    void aHostThatCannotPunchEndsTheSweepAndLosesNothing() throws IOException {
        Hfsl inMemory = Drives.inMemory(DRIVE);
        Drives.write(inMemory, 0, data);
        inMemory.zero(0, 4 << 20);
        inMemory.giveBackSpace();
        assertThat(inMemory.holdsTrimmedSpace()).isFalse();
        assertThat(Drives.read(inMemory, 4 << 20, 4 << 20)).isEqualTo(Arrays.copyOfRange(data, 4 << 20, 8 << 20));
    }

    private static DriveStatus statusAfterChurn(boolean sweeping) throws IOException {
        FaultyDisk host =
                FaultyDisk.formatted(Drives.settings("size=4M channels=2 wordlines_per_block=16 journal_size=1M"));
        Hfsl churned = Images.open(host, RunOptions.timeless());
        SplittableRandom random = new SplittableRandom(3);
        for (int request = 1; request <= 3000; request++) {
            Drives.write(churned, random.nextInt(256) << 14, Drives.data(random, 16 << 10, 1));
            if (request % 200 == 0) {
                churned.zero(0, 1 << 20);
            }
            churned.commit();
            while (sweeping && churned.holdsTrimmedSpace()) {
                churned.giveBackSpace();
            }
        }
        assertThat(host.punchedBytes > 0).isEqualTo(sweeping);
        return churned.status();
    }

    private void trim(int offset, int bytes) throws IOException {
        drive.zero(offset, bytes);
        Arrays.fill(data, offset, offset + bytes, (byte) 0);
    }

    private void sweep() throws IOException {
        while (drive.holdsTrimmedSpace()) {
            drive.giveBackSpace();
        }
    }

    /** The host's pages of the NAND area that are not all zeros. */
    private double heldMebibytes() {
        byte[] zeros = new byte[4096];
        byte[] file = disk.bytes();
        return IntStream.range((int) Drives.layout(DRIVE).nandOffset() / 4096, file.length / 4096)
                        .filter(page -> !Arrays.equals(file, page * 4096, (page + 1) * 4096, zeros, 0, 4096))
                        .count()
                / 256.0;
    }
}

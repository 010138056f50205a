package dev.dreamdisk.hfsl.gc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.api.Location.Medium;
import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.drive.FaultyDisk;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.Inspector;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class GarbageCollectorTest {
    /** Writes hinted cold have a wordline to themselves, so every other one only waits for its partner. */
    @Test
    void aWriteDoesNotWaitForTheGcThatItSetsOffButLaterOnesDo() throws IOException {
        Hfsl drive = full("pcm_mode=tier");
        SplittableRandom random = new SplittableRandom(1);
        long movedUnderFreeWrites = 0;
        for (int pair = 0; pair < 150; pair++) {
            int page = random.nextInt(255);
            Counters before = drive.inspect().counters();
            Drives.writePages(drive, page, 1, Hint.COLD);
            Counters first = drive.inspect().counters().since(before);
            assertThat(first.latencyMicros(true, 1)).isZero();
            movedUnderFreeWrites += first.get(Counter.GC_PAGES);
            Drives.writePages(drive, page + 1, 1, Hint.COLD);
        }
        assertThat(movedUnderFreeWrites).isGreaterThan(50);
        assertThat(drive.inspect().counters().latencyMicros(true, 1)).isGreaterThan(3000 + 2 * 3150);
    }

    /** 100 wordlines are erased after the fill, and GC wants 64. One page of each block goes, and then another. */
    @Test
    void gcStartsAsSoonAsOnlyTheOpenAndReservedBlocksAreLeft() throws IOException {
        Hfsl drive = full("gc_step_pages=3");
        int writes = 0;
        while (Drives.count(drive, Counter.GC_PAGES) == 0 && writes < 200) {
            Drives.writePages(drive, writes * 7 % 256, 1, Hint.COLD);
            writes++;
        }
        assertThat(writes).isEqualTo(2 * (100 - 63) + 1);
        assertThat(Drives.count(drive, Counter.GC_PAGES)).isEqualTo(3);
    }

    @Test
    void whenStepsCannotKeepUpWholeBlocksAreCollectedAtOnce() throws IOException {
        Hfsl drive = full("spare=0.01 channels=1 gc_step_pages=1");
        SplittableRandom random = new SplittableRandom(2);
        long most = 0;
        for (int write = 0; write < 600; write++) {
            long before = Drives.count(drive, Counter.GC_PAGES);
            Drives.writePage(drive, random.nextInt(256));
            most = Math.max(most, Drives.count(drive, Counter.GC_PAGES) - before);
        }
        assertThat(most).isGreaterThan(3);
        assertThat(drive.isReadOnly()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"stress, true", "none, false"})
    void staticDataIsMovedOnceItsBlocksLag(String policy, boolean moved) throws IOException {
        Hfsl drive = full("coding=plain wear_leveling=" + policy);
        for (int pass = 0; pass < 60; pass++) {
            Drives.writePages(drive, 0, 64, Hint.NONE);
        }
        assertThat(Drives.count(drive, Counter.LEVELING_PAGES) > 0).isEqualTo(moved);
        assertThat(drive.status().wear().peCycles().min() > 1).isEqualTo(moved);
    }

    @Test
    void aDriveThatRunsOutOfSpareBlocksRefusesChangesAndKeepsItsData() throws IOException {
        Hfsl drive = Drives.inMemory(Drives.tiny("coding=plain pcm_mode=off"));
        byte[] data = Drives.data(new SplittableRandom(3), 16_384, 1);
        drive.age((long) drive.status().model().limitCycles(), 0);
        assertThatThrownBy(() -> {
                    for (int pass = 0; pass < 20; pass++) {
                        Drives.write(drive, 0, data);
                    }
                })
                .hasMessageContaining("worn out");
        assertThat(drive.isReadOnly()).isTrue();
        assertThatThrownBy(() -> drive.zero(0, 2048)).hasMessageContaining("worn out");
        assertThat(Drives.read(drive, 0, data.length)).isEqualTo(data);
        assertThat(drive.status().wornOut()).isTrue();
        assertThat(drive.status().wear().spareBlocksLeft()).isZero();
    }

    /** Seven eighths of PCM hold 112 pages, and two have to leave to fill a wordline. */
    @Test
    void thePagesWrittenLongestAgoLeavePcmWhenItIsSevenEighthsFull() throws IOException {
        Hfsl drive = Drives.tinyWithoutData("");
        for (int page = 0; page <= 110; page++) {
            Drives.writePage(drive, page);
        }
        Drives.writePage(drive, 0);
        Drives.writePage(drive, 2);
        drive.read(2048, 2048, null);
        Drives.writePage(drive, 111);
        assertThat(Drives.count(drive, Counter.PCM_PAGES_EVICTED)).isZero();
        Drives.writePage(drive, 112);
        Inspector inspector = drive.inspect();
        assertThat(IntStream.rangeClosed(0, 112)
                        .filter(page -> inspector.locate(2048L * page).medium() == Medium.NAND))
                .containsExactly(1, 3);
        assertThat(inspector.count(Counter.PCM_PAGES_EVICTED)).isEqualTo(2);
        assertThat(inspector.count(Counter.PAGE_UPDATES)).isZero();
    }

    @Test
    void evictingPartOfAPageMergesItWithItsNandCopy() throws IOException {
        Hfsl drive = Drives.inMemory(Drives.tiny(""));
        byte[] model = Drives.data(new SplittableRandom(4), 8192, 0.5);
        Drives.write(drive, 0, model);
        Arrays.fill(model, 512, 1024, (byte) 7);
        Drives.write(drive, 512, Arrays.copyOfRange(model, 512, 1024));
        for (int page = 10; page < 130; page++) {
            Drives.writePage(drive, page);
        }
        drive.drain();
        assertThat(Drives.locatePage(drive, 0).medium()).isEqualTo(Medium.NAND);
        assertThat(Drives.count(drive, Counter.PAGE_UPDATES)).isOne();
        assertThat(Drives.read(drive, 0, 8192)).isEqualTo(model);
    }

    @Test
    void aPageStoredPlainIsCompressedWhenGcMovesIt() throws IOException {
        Hfsl drive = full("coding=plain");
        assertThat(Drives.locatePage(drive, 1).storedBytes()).isEqualTo(2048);
        drive.set(Map.of("coding", "dream2"));
        for (int page = 0; page < 256; page += 2) {
            Drives.writePage(drive, page);
        }
        drive.drain();
        Inspector inspector = drive.inspect();
        assertThat(IntStream.range(0, 128)
                        .map(odd -> inspector.locate(4096L * odd + 2048).storedBytes()))
                .containsOnly(1024, 2048);
    }

    @ParameterizedTest
    @EnumSource(names = {"UNCORRECTABLE", "DAMAGED"})
    void aPageThatGcCannotReadStaysLostForTheSameReason(DriveException.Reason reason) throws IOException {
        Settings settings = Drives.tiny("pcm_mode=off coding=plain retire=off wear_leveling=none");
        FaultyDisk disk = FaultyDisk.formatted(settings);
        Hfsl drive = Images.open(disk, RunOptions.timeless());
        Drives.write(drive, 0, Drives.data(new SplittableRandom(1), 256 * 2048, 1));
        drive.commit();
        if (reason == DriveException.Reason.DAMAGED) {
            Arrays.fill(disk.bytes(), (int) Drives.layout(settings).nandOffset(), disk.bytes().length, (byte) 1);
        } else {
            drive.age(100_000, 0);
        }
        for (int page = 1; page < 256; page++) {
            Drives.writePage(drive, page * 2 % 255 + 1);
        }
        assertThat(Drives.locatePage(drive, 0).medium()).isEqualTo(Medium.LOST);
        assertThatThrownBy(() -> Drives.read(drive, 0, 512)).hasFieldOrPropertyWithValue("reason", reason);
    }

    private static Hfsl full(String changes) throws IOException {
        Hfsl drive = Drives.tinyWithoutData("pcm_mode=off " + changes);
        Drives.writePages(drive, 0, 256, Hint.COLD);
        return drive;
    }
}

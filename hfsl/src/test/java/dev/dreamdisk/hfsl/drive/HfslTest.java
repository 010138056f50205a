package dev.dreamdisk.hfsl.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.api.RequestKind;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.model.image.MemoryImage;
import dev.dreamdisk.model.image.Superblock;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HfslTest {
    private double clock;

    @ParameterizedTest
    @CsvSource({"-1, 1", "0, -1", "524288, 1", "1, 9223372036854775807"})
    void aRangeOutsideTheDriveIsRefused(long offset, long length) throws IOException {
        Hfsl drive = Drives.tinyWithoutData("");
        drive.read(524_288, 0, null);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> drive.read(offset, length, null))
                .withMessageContaining("outside the drive");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> drive.zero(offset, length))
                .withMessageContaining("outside the drive");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> drive.write(offset, length, null, null, Hint.NONE, false))
                .withMessageContaining("outside the drive");
    }

    /** Two writes of one wordline each share the only channel, and the device clock moves 1 ms between them. */
    @ParameterizedTest
    @CsvSource({"SERIAL, 3150", "TRACE, 5300"})
    void thePaceDecidesWhetherARequestQueuesBehindTheLast(RunOptions.Pace pace, double micros) throws IOException {
        Hfsl drive = Images.withoutData(Drives.tiny("channels=1"), new RunOptions(true, pace, () -> clock), () -> 1024);
        Drives.writePages(drive, 0, 2, Hint.COLD);
        clock = 0.001;
        Drives.writePages(drive, 2, 2, Hint.COLD);
        assertThat(drive.status().total().latencyMicros(true, 1)).isCloseTo(micros, withinPercentage(3.2));
        assertThat(drive.completionNanos()).isZero();
    }

    @Test
    void latenciesStayExactHoweverFarTheDeviceClockRuns() throws IOException {
        Hfsl drive = Drives.tinyWithoutData("", () -> clock);
        for (int write = 0; write < 50; write++) {
            clock += 1e13;
            Drives.writePages(drive, 2 * write, 2, Hint.COLD);
        }
        assertThat(drive.status().total().meanLatencyMicros(RequestKind.WRITE)).isCloseTo(3150, within(0.1));
    }

    @Test
    void atTheRealPaceAWriteCompletesItsProgramTimeAfterItWasMade() throws IOException {
        Hfsl drive = Images.withoutData(Drives.tiny(""), RunOptions.served(true, true, 1), () -> 1024);
        long before = System.nanoTime();
        Drives.writePages(drive, 0, 2, Hint.COLD);
        assertThat(drive.completionNanos() - 3_150_000).isBetween(before - 10, System.nanoTime());
    }

    @Test
    void aServedClockRunsAtItsScale() {
        long first = System.nanoTime();
        RunOptions options = RunOptions.served(true, false, 1000);
        long second = System.nanoTime();
        Drives.tiny("");
        long third = System.nanoTime();
        double seconds = options.elapsedSeconds().getAsDouble();
        assertThat(seconds * 1e6).isBetween(third - second - 1.0, System.nanoTime() - first + 1.0);
    }

    @Test
    void ageingAddsUpAndLasts() throws IOException {
        MemoryImage image = Drives.formatted(Drives.tiny(""));
        Hfsl drive = Images.open(image, RunOptions.traced(() -> clock));
        drive.age(10, 100);
        clock = 5;
        drive.age(20, 1000);
        assertThat(drive.status().total().seconds()).isEqualTo(1105);
        DriveStatus reopened = Images.open(image, RunOptions.stopped(false)).status();
        assertThat(reopened.total().seconds()).isEqualTo(1105);
        assertThat(reopened.wear().peCycles()).isEqualTo(new Spread(30, 30, 30));
    }

    @Test
    void aClockPastItsLimitTakesNoMoreIdleTimeButCyclesStillAdd() throws IOException {
        Hfsl drive = Drives.tinyWithoutData("", () -> clock);
        drive.age(0, 315_576_000_000.0);
        clock = 1;
        assertThatIllegalArgumentException().isThrownBy(() -> drive.age(0, 1));
        drive.age(7, 0);
        assertThat(drive.status().wear().peCycles()).isEqualTo(new Spread(7, 7, 7));
    }

    @ParameterizedTest
    @CsvSource({"-1, 0", "1000000001, 0", "0, -1", "0, NaN", "0, 315576000001"})
    void ageingHasLimits(long cycles, double seconds) throws IOException {
        Hfsl drive = Drives.tinyWithoutData("");
        Hfsl.checkAgeing(1_000_000_000, 315_576_000_000.0);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> drive.age(cycles, seconds))
                .withMessageContaining("give less");
    }

    @Test
    void aChangeOfSettingsLastsAndKeepsAWaitingPage() throws IOException {
        MemoryImage image = Drives.formatted(Drives.tiny("pcm_mode=off"));
        Hfsl drive = Images.open(image, RunOptions.timeless());
        byte[] page = Drives.data(new SplittableRandom(1), 2048, 1);
        Drives.write(drive, 0, page);
        assertThatIllegalArgumentException().isThrownBy(() -> drive.set(Map.of("gc", "com.example.Missing")));
        drive.set(Map.of("ssw", "1K"));
        Hfsl reopened = Images.open(image, RunOptions.stopped(true));
        assertThat(reopened.settings().asMap()).contains(entry("gc", "greedy"), entry("ssw", "1K"));
        assertThat(Drives.read(reopened, 0, 2048)).isEqualTo(page);
        for (String policy : List.of("gc", "wear_leveling")) {
            assertThatIllegalArgumentException().isThrownBy(() -> reopened.set(Map.of(policy, "com.example.Missing")));
        }
    }

    @Test
    void aStoppedDriveOpensWithoutItsPolicySoThatAnotherCanBeSet() throws IOException {
        MemoryImage image = Drives.formatted(Drives.tiny("gc=com.example.Missing"));
        assertThatIllegalArgumentException().isThrownBy(() -> Images.open(image, RunOptions.timeless()));
        Hfsl drive = Images.open(image, RunOptions.stopped(true));
        drive.set(Map.of("ssw", "1K"));
        drive.set(Map.of("gc", "greedy"));
        assertThat(Images.open(image, RunOptions.timeless()).settings().text(Setting.SSW))
                .isEqualTo("1K");
    }

    @Test
    void aReadOnlyDriveNeverWritesAndAClosedOneDoesNothing() throws IOException {
        FaultyDisk disk = FaultyDisk.formatted(Drives.tiny(""));
        Hfsl drive = Images.open(disk, RunOptions.served(false, false, 1));
        assertThat(drive.isReadOnly()).isTrue();
        assertThatThrownBy(drive::mark).hasMessage("faulty.img is open read-only");
        drive.flush();
        drive.close();
        drive.close();
        assertThat(disk.writes).isZero();
        assertThatIllegalStateException().isThrownBy(drive::status);
    }

    @Test
    void aFlushedWriteSurvivesAPowerCutThatDropsAllElse() throws IOException {
        FaultyDisk disk = FaultyDisk.formatted(Drives.tiny(""));
        Hfsl drive = Images.open(disk, RunOptions.timeless());
        byte[] data = Drives.data(new SplittableRandom(1), 10_240, 0.5);
        Drives.write(drive, 0, data);
        drive.flush();
        assertThat(Drives.read(Images.open(disk.synced(), RunOptions.stopped(false)), 0, data.length))
                .isEqualTo(data);
    }

    @Test
    void settingsFromANewerVersionAreToldFromDamage() throws IOException {
        MemoryImage image = Drives.formatted(Drives.tiny(""));
        new Superblock(2, Map.of("warp", "9")).write(image);
        assertThatThrownBy(() -> Images.open(image, RunOptions.timeless()))
                .hasMessageContaining("'warp'")
                .hasMessageContaining("upgrade dreamdisk");
    }

    @ParameterizedTest
    @ValueSource(strings = {"off", "buffer"})
    void aBatchFarLargerThanTheJournalCommitsAsItGoes(String pcmMode) throws IOException {
        MemoryImage image = Drives.formatted(Drives.tiny("size=16M pcm_size=8M pcm_mode=" + pcmMode));
        Hfsl drive = Images.open(image, RunOptions.timeless());
        byte[] data = Drives.data(new SplittableRandom(1), 16 << 20, 0.1);
        Drives.write(drive, 0, data);
        drive.commit();
        assertThat(Drives.readAll(Images.open(image, RunOptions.stopped(false))))
                .isEqualTo(data);
    }

    @Test
    void aMarkLeavesTheChannelsIdle() throws IOException {
        Hfsl drive = Images.withoutData(Drives.tiny("channels=1 coding=plain"), RunOptions.traced(() -> 0), () -> 2048);
        Drives.writePages(drive, 0, 64, Hint.COLD);
        drive.mark();
        drive.read(0, 2048, null);
        assertThat(drive.inspect().counters().latencyMicros(false, 1)).isCloseTo(48, withinPercentage(3.2));
    }
}

package dev.dreamdisk.hfsl.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.model.image.MemoryImage;
import dev.dreamdisk.model.wear.WearModel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HostReadsTest {
    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void aReadFillsTheBufferFromItsPositionAndIsCountedAndTimed() throws IOException {
        Hfsl drive = Drives.inMemory(Drives.tiny("channels=1"));
        byte[] model = Drives.data(random, 8192, 0.5);
        Drives.write(drive, 0, model);
        ByteBuffer buffer = ByteBuffer.allocate(3010).position(10);
        drive.read(2000, 3000, buffer);
        assertThat(buffer).isEqualTo(ByteBuffer.wrap(model, 2000, 3000));
        Counters counters = drive.inspect().counters();
        assertThat(Stream.of(Counter.HOST_READS, Counter.HOST_BYTES_READ, Counter.PAGES_READ)
                        .map(counters::get))
                .containsExactly(1L, 3000L, 3L);
        assertThat(counters.latencyMicros(false, 1)).isCloseTo(2 * (48 + 64), withinPercentage(3.2));
    }

    @Test
    void sectorsInPcmAreReadWithoutNand() throws IOException {
        Hfsl drive = Drives.tinyWithoutData("");
        Drives.writePages(drive, 0, 4, Hint.NONE);
        drive.write(512, 1024, null, null, Hint.NONE, false);
        drive.read(512, 1024, null);
        assertThat(Drives.count(drive, Counter.PAGES_READ)).isZero();
        drive.read(1024, 1024, null);
        assertThat(Drives.count(drive, Counter.PAGES_READ)).isOne();
        assertThat(Drives.count(drive, Counter.PCM_SECTORS_READ)).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({
        "0, 50000, true, 8192",
        "100, 50, true, 50",
        "8192, 50000, false, 10240",
        "9000, 3500, false, 3500",
        "18431, 9, false, 1",
        "18432, 505856, true, 505856"
    })
    void extentsEndWhereDataAndHolesMeet(long offset, long most, boolean hole, long bytes) throws IOException {
        Hfsl drive = Drives.tinyWithoutData("");
        Drives.writePages(drive, 4, 4, Hint.NONE);
        drive.write(16_384, 1, null, null, Hint.NONE, false);
        assertThat(drive.isHole(offset)).isEqualTo(hole);
        assertThat(drive.extentBytes(offset, most)).isEqualTo(bytes);
    }

    @ParameterizedTest
    @CsvSource({"0, 262144, 512", "2048, 264192, 516", "0, 260096, 0", "512, 262144, 0", "0, 262656, 0"})
    void onlyLargeReadsOfWholePagesAreFinishedElsewhere(long offset, int length, int listBytes) throws IOException {
        assertThat(Drives.tinyWithoutData("").newFinisher().listBytes(offset, length))
                .isEqualTo(listBytes);
    }

    @Test
    void aFinisherCompletesWhatTheDriveLeftCompressed() throws IOException {
        Hfsl drive = Drives.inMemory(Drives.tiny(""));
        byte[] model = new byte[16_384];
        System.arraycopy(Drives.data(random, 8192, 0.3), 0, model, 0, 8192);
        System.arraycopy(Drives.data(random, 4096, 1), 0, model, 8192, 4096);
        Drives.write(drive, 4096, Arrays.copyOf(model, 12_288));
        model[2048] = 77;
        Drives.write(drive, 4096 + 2048, new byte[] {77});
        ByteBuffer data = ByteBuffer.allocate(16_384 + 5).position(5);
        ByteBuffer list = ByteBuffer.allocate(32 + 3).position(3);
        drive.read(4096, 16_384, data, list);
        assertThat(IntStream.range(0, 8).filter(page -> list.getInt(3 + 4 * page) != 0))
                .containsExactly(0, 2, 3);
        drive.newFinisher().finish(data, list);
        assertThat(data).isEqualTo(ByteBuffer.wrap(model));
        assertThatThrownBy(() -> drive.newFinisher().finish(data, list)).hasMessageContaining("does not decompress");
    }

    @Test
    void aWornPageFailsByItsFirstLostAddressUntilItIsOverwritten() throws IOException {
        Hfsl drive = Drives.inMemory(Drives.tiny("retire=off"));
        Drives.writePages(drive, 0, 4, Hint.NONE);
        drive.age(100_000, 0);
        byte[] sector = Drives.data(random, 512, 1);
        Drives.write(drive, 2048, sector);
        assertThat(Drives.read(drive, 2048, 512)).isEqualTo(sector);
        assertThatThrownBy(() -> Drives.read(drive, 2048, 2048))
                .hasMessageContaining("address 2560 ")
                .hasFieldOrPropertyWithValue("reason", DriveException.Reason.UNCORRECTABLE);
        assertThat(Drives.count(drive, Counter.UNCORRECTABLE)).isOne();
        assertThatThrownBy(() -> Drives.write(drive, 3072, new byte[100])).hasMessageContaining("address 3072 ");
    }

    @Test
    void lostSectorsStayLostWhenTheRestOfTheirPageIsRewritten() throws IOException {
        Hfsl drive = Drives.inMemory(Drives.tiny("retire=off pcm_mode=off"));
        Drives.writePages(drive, 0, 2, Hint.NONE);
        drive.age(100_000, 0);
        byte[] sector = Drives.data(random, 512, 1);
        Drives.write(drive, 512, sector);
        for (int round = 0; round < 2; round++) {
            assertThat(Drives.read(drive, 512, 512)).isEqualTo(sector);
            assertThatThrownBy(() -> Drives.read(drive, 0, 512)).hasMessageContaining("more errors than the ECC");
            drive.commit();
        }
    }

    /** A codeword has 20 errors at 4,500 cycles, which a rewrite would not mend, and as many after years at 2,400. */
    @ParameterizedTest
    @CsvSource({"2400, 0, true, 0", "2400, 6, true, 16", "2400, 6, false, 0", "4500, 0, true, 0"})
    void aWordlineIsRefreshedOnlyIfTimeHasWeakenedIt(int cycles, int years, boolean writable, int refreshed)
            throws IOException {
        MemoryImage image = Drives.formatted(Drives.tiny("retire=off refresh_at=0.4"));
        try (Hfsl drive = Images.open(image, RunOptions.timeless())) {
            Drives.write(drive, 0, Drives.data(random, 65_536, 1));
            drive.age(cycles, years * WearModel.SECONDS_PER_YEAR);
        }
        Hfsl drive = Images.open(image, RunOptions.served(writable, false, 0));
        drive.read(0, 32_768, null);
        assertThat(Drives.count(drive, Counter.REFRESHED_PAGES)).isEqualTo(refreshed);
        assertThat(Images.open(image, RunOptions.stopped(false)).inspect().count(Counter.PAGES_WRITTEN))
                .isEqualTo(32 + refreshed);
    }
}

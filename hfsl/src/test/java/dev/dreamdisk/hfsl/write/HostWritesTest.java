package dev.dreamdisk.hfsl.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.api.Location;
import dev.dreamdisk.hfsl.api.Location.Medium;
import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Inspector;
import dev.dreamdisk.hfsl.drive.WritePreparer;
import dev.dreamdisk.hfsl.stats.Counter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HostWritesTest {
    private final SplittableRandom random = new SplittableRandom(1);

    @ParameterizedTest
    @CsvSource({"pcm_mode=tier, 0", "pcm_mode=off, 2", "ssw=0, 2"})
    void unalignedEndsKeepTheBytesAroundThem(String setting, int updates) throws IOException {
        Hfsl drive = Drives.inMemory(Drives.tiny(setting));
        byte[] model = Drives.data(random, 8192, 1);
        Drives.write(drive, 0, model);
        byte[] data = Drives.data(random, 4000, 0.5);
        drive.write(1300, 3993, ByteBuffer.wrap(data).position(7), null, Hint.NONE, false);
        System.arraycopy(data, 7, model, 1300, 3993);
        assertThat(Drives.read(drive, 0, 8192)).isEqualTo(model);
        assertThat(Stream.of(Counter.HOST_WRITES, Counter.HOST_BYTES_WRITTEN, Counter.PAGE_UPDATES)
                        .map(drive.inspect()::count))
                .containsExactly(2L, 8192L + 3993, (long) updates);
    }

    @Test
    void zeroingUnmapsWholePagesAndSendsTheEndsToPcm() throws IOException {
        Hfsl drive = Drives.inMemory(Drives.tiny("ssw=0"));
        byte[] model = Drives.data(random, 12_288, 1);
        Drives.write(drive, 0, model);
        drive.zero(3000, 4000);
        drive.zero(20_000, 100);
        Arrays.fill(model, 3000, 7000, (byte) 0);
        assertThat(Drives.read(drive, 0, 12_288)).isEqualTo(model);
        Inspector inspector = drive.inspect();
        assertThat(LongStream.of(0, 2048, 4096, 6144, 8192, 20_000).mapToObj(inspector::locate))
                .extracting(Location::medium, Location::pcmSectorMask)
                .containsExactly(
                        tuple(Medium.NAND, 0),
                        tuple(Medium.BOTH, 0b1110),
                        tuple(Medium.NONE, 0),
                        tuple(Medium.BOTH, 0b0011),
                        tuple(Medium.NAND, 0),
                        tuple(Medium.NONE, 0));
        assertThat(inspector.count(Counter.HOST_TRIMS)).isEqualTo(2);
    }

    /** Each page takes 8 bytes of record and its own room, after 4 bytes of header. */
    @ParameterizedTest
    @CsvSource({
        "ssw=8K,          0,    8192, 8228",
        "ssw=8K,          1,    8192, 6172",
        "ssw=8K,          0,    8191, 0",
        "pcm_mode=off,    2047, 2049, 2060",
        "pcm_mode=off,    2047, 2048, 0",
        "pcm_mode=buffer, 0,    8192, 0",
        "coding=plain,    0,    8192, 0"
    })
    void onlyWholePagesThatWillBeCompressedForNandArePrepared(String setting, long offset, int length, int bytes)
            throws IOException {
        Hfsl drive = Drives.tinyWithoutData("");
        WritePreparer preparer = drive.newPreparer();
        drive.set(Drives.pairs(setting));
        assertThat(preparer.preparedBytes(offset, length)).isEqualTo(bytes);
    }

    /** The drive is handed other bytes than were prepared, to tell which it stores. */
    @ParameterizedTest
    @CsvSource({"lz4, true", "zstd, false"})
    void preparedPagesAreUsedUnlessTheCompressionHasChanged(String compression, boolean used) throws IOException {
        Hfsl drive = Drives.inMemory(Drives.tiny(""));
        byte[] data = Drives.data(random, 3 + 1048 + 8192, 0.5);
        WritePreparer preparer = drive.newPreparer();
        ByteBuffer prepared = ByteBuffer.allocate(5 + preparer.preparedBytes(1000, 1048 + 8192))
                .position(5);
        preparer.prepare(1000, ByteBuffer.wrap(data).position(3), prepared);
        drive.set(Map.of("compression", compression));
        drive.write(1000, 1048 + 8192, ByteBuffer.allocate(1048 + 8192), prepared, Hint.NONE, false);
        assertThat(Drives.read(drive, 2048, 8192))
                .isEqualTo(used ? Arrays.copyOfRange(data, 3 + 1048, data.length) : new byte[8192]);
    }
}

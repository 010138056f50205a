package dev.dreamdisk.hfsl.compress;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.settings.Compression;
import dev.dreamdisk.model.device.WordlineContent;
import java.nio.ByteBuffer;
import java.util.SplittableRandom;
import java.util.zip.CRC32C;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PagePackerTest {
    private final byte[] restored = new byte[2048];

    @ParameterizedTest
    @CsvSource({
        "LZ4, 0.25, LZ4, 512, 560",
        "ZSTD, 0.25, ZSTD, 512, 560",
        "NONE, 0.25, NONE, 2048, 2048",
        "LZ4, 1, NONE, 2048, 2048",
        "ZSTD, 1, NONE, 2048, 2048"
    })
    void aPageShrinksToItsRandomPartOrIsStoredAsItIs(
            Compression asked, double randomShare, Compression used, int least, int most) {
        byte[] page = Drives.data(new SplittableRandom(1), 2048, randomShare);
        StoredPage stored = new PagePacker(2048, asked, null).pack(0, page, DataClass.COLD);
        assertThat(stored.compression()).isEqualTo(used);
        assertThat(stored.bytes()).isBetween(least, most);
        ByteBuffer bytes = ByteBuffer.allocate(stored.bytes());
        stored.copyTo(bytes, 0);
        CRC32C crc = new CRC32C();
        crc.update(bytes);
        assertThat(stored.checksum()).isEqualTo((int) crc.getValue());
        assertThat(new PagePacker(2048).unpack(stored, restored)).isTrue();
        assertThat(restored).isEqualTo(page);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    void bytesThatAreNotAWholePageOrOfAnUnknownFormatAreRefused(int format) {
        StoredPage stored = new StoredPage().pointAt(new byte[] {-1, -1, -1}, 3, format, 0);
        assertThat(new PagePacker(2048).unpack(stored, restored)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"700, HOT, 700", "0, HOT, 1", "5000, HOT, 2048", "700, READ_MOSTLY, 2048"})
    void withoutDataTheLengthIsTakenOnTrustWithinAPage(int length, DataClass data, int bytes) {
        assertThat(new PagePacker(2048, Compression.LZ4, number -> length)
                        .pack(0, restored, data)
                        .bytes())
                .isEqualTo(bytes);
    }

    @ParameterizedTest
    @CsvSource({"5, true, true", "5, false, false", "0, true, false"})
    void aCopyRemembersWhatItLostAndWhy(int sectors, boolean toDamage, boolean damaged) {
        WordlineContent wordline = new WordlineContent(4096);
        new PagePacker(2048)
                .pack(0, new byte[2048], Compression.LZ4)
                .withLost(sectors, toDamage)
                .addTo(wordline, 9);
        StoredPage found = new StoredPage().pointAt(wordline, 0);
        assertThat(found.lostSectors()).isEqualTo(sectors);
        assertThat(found.isLostToDamage()).isEqualTo(damaged);
        assertThat(found.compression()).isEqualTo(Compression.LZ4);
    }
}

package dev.dreamdisk.model.image;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.model.image.SectorIo.SectorState;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SectorIoTest {
    private final MemoryImage file = new MemoryImage();
    private final SectorIo io = new SectorIo(file);
    private final long[] words = new Random(1).longs(200).toArray();
    private final long[] found = new long[63];

    @Test
    void aSectorIsItsWordsFourZerosAndAChecksumOfThemAndOfItsPlace() throws IOException {
        // What an earlier read leaves in the buffer must not reach the padding.
        file.write(0, ByteBuffer.wrap(Raw.random(1, 1536)));
        io.read(0, 3);
        for (int sector = 0; sector < 3; sector++) {
            io.put(sector, words, 5 + 63 * sector);
        }
        io.write(7 * 512, 3);

        assertThat(file.size()).isEqualTo(10 * 512);
        for (int sector = 0; sector < 3; sector++) {
            assertThat(Raw.sector(file, (7 + sector) * 512))
                    .isEqualTo(Arrays.copyOfRange(words, 5 + 63 * sector, 68 + 63 * sector));
        }
    }

    @Test
    void readsTheWordsOfValidSectors() throws IOException {
        Raw.putSector(file, 1024, 1, 2, 3);
        Raw.putSector(file, 1536, 4, 5, 6);
        io.read(1024, 2);

        long[] target = new long[64];
        assertThat(io.get(1, target, 1)).isEqualTo(SectorState.VALID);
        assertThat(target).startsWith(0, 4, 5, 6, 0);
        assertThat(io.get(0, found, 0)).isEqualTo(SectorState.VALID);
        assertThat(found).isEqualTo(Raw.padded(1, 2, 3));
    }

    @Test
    void aSectorThatWasNeverWrittenIsBlank() throws IOException {
        Raw.putSector(file, 0, words[0]);
        Raw.putSector(file, 1024, words[1]);
        io.read(0, 3);
        assertThat(io.get(1, found, 0)).isEqualTo(SectorState.BLANK);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 250, 503, 504, 508, 511})
    void oneWrongBitMakesAValidOrABlankSectorBad(int offset) throws IOException {
        Raw.putSector(file, 1024, 1, 2, 3);
        Raw.flipBit(file, 512 + offset);
        Raw.flipBit(file, 1024 + offset);
        io.read(0, 3);
        assertThat(io.get(1, found, 0)).isEqualTo(SectorState.BAD);
        assertThat(io.get(2, found, 0)).isEqualTo(SectorState.BAD);
    }

    @Test
    void aSectorInTheWrongPlaceIsBadButGivesItsWords() throws IOException {
        Raw.putSector(file, 0, 1, 2, 3);
        file.write(512, ByteBuffer.wrap(Raw.bytes(file, 0, 512)));
        io.read(512, 1);
        assertThat(io.get(0, found, 0)).isEqualTo(SectorState.BAD);
        assertThat(found).startsWith(1, 2, 3);
    }
}

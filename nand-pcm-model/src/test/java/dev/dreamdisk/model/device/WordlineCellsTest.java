package dev.dreamdisk.model.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.dream.wordline.Cells;
import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.dream.wordline.WordlineCodec;
import dev.dreamdisk.model.bch.BchCode;
import dev.dreamdisk.model.image.Raw;
import dev.dreamdisk.model.wear.CellType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** A wordline in the file, against docs/development/image-format.md. Two slots make a header of 36 bytes, and a parity is 70. */
class WordlineCellsTest {
    private static final long KEY = 77;
    private static final long CYCLE = 5;

    private final Chips chips = Chips.withData(CellType.MLC, 2);
    private final WordlineCells writer = new WordlineCells(chips.geometry, chips.extents);
    private final WordlineContent content = Chips.pages(Coding.DREAM2, 3000, 2000);
    private final WordlineCodec codec = new WordlineCodec(chips.geometry.shape());
    private final Cells cells = new Cells(chips.geometry.shape());

    WordlineCellsTest() throws IOException {}

    @Test
    void theLsbPlaneAndThenTheMsbPlaneHoldThePagesEndToEnd() throws IOException {
        storeAndDecodeMetadata(false);
        byte[] payload = new byte[8192];
        codec.decodeUser(cells, KEY, CYCLE, 0, 5000, payload);
        assertThat(Arrays.copyOfRange(payload, 0, 3000)).isEqualTo(Raw.random(0, 3000));
        assertThat(Arrays.copyOfRange(payload, 3000, 5000)).isEqualTo(Raw.random(1, 2000));
    }

    @Test
    void eachParityCovers64LsbWordsAndThenTheir64MsbWords() throws IOException {
        byte[] metadata = storeAndDecodeMetadata(true);
        BchCode code = new BchCode(128, 40);
        for (int index = 0; index < 8; index++) {
            LongBuffer codeword =
                    LongBuffer.allocate(128).put(cells.lsb(), 64 * index, 64).put(cells.msb(), 64 * index, 64);
            assertThat(code.correct(codeword.array(), metadata, 36 + 70 * index))
                    .isZero();
        }
    }

    @Test
    void fillerIsZerosEvenAfterRealParity() throws IOException {
        storeAndDecodeMetadata(true);
        assertThat(Arrays.copyOfRange(storeAndDecodeMetadata(false), 36, 596)).containsOnly(0);
    }

    private byte[] storeAndDecodeMetadata(boolean realParity) throws IOException {
        writer.store(3, content, realParity, KEY, CYCLE);
        ByteBuffer.wrap(Raw.bytes(chips.file, chips.offsetOf(3), 2 * 4912))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asLongBuffer()
                .get(cells.lsb())
                .get(cells.msb());
        byte[] metadata = new byte[2000];
        assertThat(codec.decodeOob(cells, KEY, CYCLE, metadata)).isEqualTo(36 + 8 * 70);
        return metadata;
    }
}

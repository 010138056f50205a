package dev.dreamdisk.model.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.dream.wordline.WordlineShape;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeometryTest {
    private final Geometry geometry = new Geometry(new WordlineShape(4096, 2), 4096, 2, 5, 3, 8, 1, 40, 0);

    @Test
    void blocksGoRoundTheChannels() {
        assertThat(IntStream.range(0, geometry.wordlines()).map(geometry::channelOf))
                .containsExactly(0, 0, 1, 1, 2, 2, 0, 0, 1, 1);
        assertThat(geometry.blockOf(9)).isEqualTo(4);
    }

    @Test
    void aWordlineIsItsPlanesWithTheirOob() {
        assertThat(geometry.sectorsPerUnit()).isEqualTo(8);
        assertThat(geometry.codewords()).isEqualTo(8);
        assertThat(geometry.wordlineBytes()).isEqualTo(2 * (4096 + 816));
    }

    /** An OOB of 816 bytes holds 1,600 of metadata: 6, then 15 a slot, then 8 parities of ceil(14 t / 8) bytes. */
    @ParameterizedTest
    @CsvSource({"1, 2, 16", "40, 70, 16", "100, 175, 12", "105, 184, 8", "111, 195, 2", "120, 210, 2"})
    void parityTakesTheRoomOfSlotsButLeavesOneAPlane(int eccBits, int parityBytes, int slots) {
        Geometry strong = new Geometry(geometry.shape(), 4096, 2, 5, 3, 8, 1, eccBits, 0);
        assertThat(strong.metadataBytes(3)).isEqualTo(6 + 45 + 8 * parityBytes);
        assertThat(strong.maxSlots()).isEqualTo(slots);
    }

    @Test
    void slotsMayFillTheOobToItsLastByte() {
        // 6 + 6 * 15 + 8 * 188 = 1,600
        assertThat(new Geometry(geometry.shape(), 4096, 2, 5, 3, 8, 1, 107, 0).maxSlots())
                .isEqualTo(6);
    }
}

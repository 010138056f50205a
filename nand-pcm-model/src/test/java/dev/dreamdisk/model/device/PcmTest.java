package dev.dreamdisk.model.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.model.image.Raw;
import dev.dreamdisk.model.wear.CellType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PcmTest {
    private final byte[] data = Raw.random(1, 5000);

    @Test
    void sectorsAreWrittenInPlace() throws IOException {
        Chips chips = Chips.withData(CellType.MLC, 1);
        Pcm pcm = pcmOf(chips);
        pcm.write(3, 8, data, 0);
        pcm.write(4, 1, data, 4200);
        byte[] expected = ByteBuffer.wrap(Arrays.copyOf(data, 4096))
                .put(512, data, 4200, 512)
                .array();

        byte[] found = new byte[4096];
        pcm.read(3, 8, found, 0);
        assertThat(found).isEqualTo(expected);
        pcm.read(4, 1, found, 7);
        assertThat(Arrays.copyOfRange(found, 7, 519)).isEqualTo(Arrays.copyOfRange(data, 4200, 4712));
        assertThat(Raw.bytes(chips.file, chips.layout.pcmOffset() + 3 * 512, 4096))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachSectorCountsItsWritesAndNotItsReads(boolean withData) throws IOException {
        Pcm pcm = pcmOf(withData ? Chips.withData(CellType.MLC, 1) : Chips.withoutData(1));
        pcm.write(1, 3, data, 0);
        pcm.write(3, 2, data, 0);
        pcm.read(0, 6, data, 0);
        assertThat(IntStream.range(0, 6).mapToLong(pcm::writes).toArray()).containsExactly(0, 1, 1, 2, 1, 0);
    }

    private static Pcm pcmOf(Chips chips) {
        return new Pcm(chips.geometry, chips.store.region(Chips.PCM_WRITES), chips.store.pcm());
    }
}

package dev.dreamdisk.model.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.model.image.Raw;
import dev.dreamdisk.model.store.ImageStore;
import dev.dreamdisk.model.store.Region;
import dev.dreamdisk.model.store.Store;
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
    void aSectorReadsAsItWasLastWritten() throws IOException {
        Chips chips = Chips.withData(CellType.MLC, 1);
        Pcm pcm = pcmOf(chips);
        pcm.write(3, 8, data, 0);
        pcm.discard(4, 1);
        pcm.write(4, 1, data, 4200);
        byte[] expected = ByteBuffer.wrap(Arrays.copyOf(data, 4096))
                .put(512, data, 4200, 512)
                .array();

        byte[] found = new byte[4096];
        pcm.read(3, 8, found, 0);
        assertThat(found).isEqualTo(expected);
        pcm.read(4, 1, found, 7);
        assertThat(Arrays.copyOfRange(found, 7, 519)).isEqualTo(Arrays.copyOfRange(data, 4200, 4712));
    }

    /** Each extent of 4 sectors would keep one that stays, so the 16 sectors would need 16 extents and more, of the 20. */
    @Test
    void sectorsThatStayAreMovedTogetherAndComeBackAfterARestart() throws IOException {
        Chips chips = Chips.withData(CellType.MLC, 1);
        Pcm pcm = pcmOf(chips);
        for (int sector = 1; sector < 16; sector++) {
            pcm.write(sector, 1, data, sector);
            for (int time = 0; time < 3; time++) {
                pcm.write(0, 1, data, 0);
                pcm.discard(0, 1);
                chips.store.commit();
            }
        }

        Store restarted = new ImageStore(chips.file, chips.layout);
        Region words = restarted.region(Chips.PCM_WRITES);
        Pcm again = new Pcm(chips.geometry, words, restarted.pcm());
        byte[] found = new byte[512];
        for (int sector = 1; sector < 16; sector++) {
            again.hold(sector, "chips.img");
            again.read(sector, 1, found, 0);
            assertThat(found).isEqualTo(Arrays.copyOfRange(data, sector, sector + 512));
            assertThat(again.writes(sector)).isOne();
        }
        assertThat(IntStream.range(1, 16)
                        .mapToLong(sector -> ((words.get(sector) >>> 40) - 1) / 4)
                        .distinct())
                .as("one and a half times the 4 extents, the open one, and one that is yet to be cleaned")
                .hasSizeLessThanOrEqualTo(8);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachSectorCountsItsWritesAndNotItsReads(boolean withData) throws IOException {
        Pcm pcm = pcmOf(withData ? Chips.withData(CellType.MLC, 1) : Chips.withoutData(1));
        pcm.write(1, 3, data, 0);
        pcm.discard(3, 1);
        pcm.write(3, 2, data, 0);
        pcm.read(1, 4, data, 0);
        assertThat(IntStream.range(0, 6).mapToLong(pcm::writes).toArray()).containsExactly(0, 1, 1, 2, 1, 0);
    }

    private static Pcm pcmOf(Chips chips) {
        Pcm pcm = new Pcm(chips.geometry, chips.store.region(Chips.PCM_WRITES), chips.store.pcm());
        pcm.endLoading();
        return pcm;
    }
}

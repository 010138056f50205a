package dev.dreamdisk.model.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.model.image.CachedImage;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.ImageLayout.Extents;
import dev.dreamdisk.model.image.Raw;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The anchors, the directory and the table, against docs/development/image-format.md. */
class CheckpointTest {
    private final Stored image = new Stored(16);

    CheckpointTest() throws IOException {}

    @Test
    void theAnchorsCountCheckpointsAndWritersAndSayWhetherTheImageIsClosed() throws IOException {
        assertAnchors(0, 0, 0, 1, 1);
        ImageStore store = image.takeOver();
        assertAnchors(1, 1, 0, 0, 1);

        // A checkpoint begins with a sync, and each commit and its note take a sector of the journal.
        store.region(0).set(0, 1);
        store.checkpoint(false);
        assertAnchors(2, 1, 2, 0, 1);
        store.checkpoint(true);
        assertAnchors(3, 1, 2, 1, 1);
        assertThat(image.takeOver().checkpoints()).isEqualTo(4);
        assertAnchors(4, 2, 2, 0, 1);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void theValidAnchorWithTheHigherCountCounts(int copy) throws IOException {
        Raw.putSector(image.file, Stored.ANCHORS[1 - copy], 4, 1, 0, 1);
        Raw.putSector(image.file, Stored.ANCHORS[copy], 5, 1, 0, 1);
        assertThat(image.load().checkpoints()).isEqualTo(5);

        Raw.putWord(image.file, Stored.ANCHORS[copy], 2, -1);
        assertThat(image.load().checkpoints()).as("with an impossible start").isEqualTo(4);

        Raw.flipBit(image.file, Stored.ANCHORS[1 - copy]);
        Raw.assertDamaged(image::load, "both anchors");
    }

    @Test
    void aWordIsWrittenInItsChunkWhoseBitIsSetInTheDirectory() throws IOException {
        ImageStore store = image.takeOver();
        store.region(0).set(1, 11);
        // The second region starts at chunk 2, so this is word 4 of sector 2 of chunk 5.
        store.region(1).set(3 * 504 + 2 * 63 + 4, 22);
        store.checkpoint(false);

        assertThat(Raw.sector(image.file, Stored.DIRECTORY)).isEqualTo(Raw.padded(0b100001));
        assertThat(Raw.sector(image.file, Stored.TABLE)).isEqualTo(Raw.padded(0, 11));
        assertThat(Raw.sector(image.file, Stored.TABLE + 5 * 4096 + 2 * 512)).isEqualTo(Raw.padded(0, 0, 0, 0, 22));
        assertThat(Raw.bytes(image.file, Stored.TABLE + 4096, 4 * 4096)).containsOnly(0);
    }

    @Test
    void onlyChangedChunksAreWrittenAndTheDirectoryOnlyWhenItGrows() throws IOException {
        ImageStore store = image.takeOver();
        store.region(0).set(0, 1);
        store.region(1).set(0, 1);
        store.checkpoint(false);
        assertThat(store.region(1).isChanged(0)).isFalse();

        store.region(1).set(0, 2);
        image.file.calls.clear();
        store.checkpoint(false);
        assertThat(image.file.calls)
                .filteredOn(call -> !call.endsWith("+512") && !call.equals("sync"))
                .containsExactly("write " + (Stored.TABLE + 2 * 4096) + "+4096");
        assertThat(image.file.calls).doesNotContain("write " + Stored.DIRECTORY + "+512");
    }

    @Test
    void aFullTableComesBack() throws IOException {
        ImageStore store = image.takeOver();
        long[] words = new Random(1).longs(Stored.SECOND_REGION_WORDS).toArray();
        Region region = store.region(1);
        for (int index = 0; index < words.length; index++) {
            region.setQuietly(index, words[index]);
        }
        store.checkpoint(true);

        Region loaded = image.loadSynced().region(1);
        assertThat(LongStream.range(0, words.length).map(loaded::get).toArray()).isEqualTo(words);
    }

    @Test
    void aChunkWithoutItsBitIsZerosWhateverTheFileHolds() throws IOException {
        image.file.write(Stored.TABLE, ByteBuffer.wrap(Raw.random(1, 4096)));
        assertThat(image.load().region(0).nextNonZero(0, 600)).isEqualTo(600);
    }

    @Test
    void chunk4032IsTheFirstBitOfTheDirectorysSecondSector() throws IOException {
        ImageLayout layout = new ImageLayout(List.of(4033L * 504), 8192, Extents.NONE, Extents.NONE, 0);
        CachedImage file = new CachedImage();
        ImageStore.format(file, layout);
        ImageStore store = new ImageStore(file, layout);
        store.takeOver();
        store.region(0).set(4032 * 504, 7);
        store.checkpoint(true);

        assertThat(Raw.sector(file, Stored.DIRECTORY)).containsOnly(0);
        assertThat(Raw.sector(file, Stored.DIRECTORY + 512)).isEqualTo(Raw.padded(1));
        assertThat(new ImageStore(file, layout).region(0).get(4032 * 504)).isEqualTo(7);
    }

    @Test
    void aDamagedDirectoryIsRefused() throws IOException {
        Raw.flipBit(image.file, Stored.DIRECTORY);
        Raw.assertDamaged(image::load, "sector 0 of its checkpoint's directory");
    }

    @Test
    void aDamagedChunkIsRefusedWithItsPlace() throws IOException {
        ImageStore store = image.takeOver();
        store.region(1).set(0, 1);
        store.region(1).set(504, 1);
        store.checkpoint(true);
        long sector = Stored.TABLE + 3 * 4096 + 7 * 512;
        Raw.flipBit(image.file, sector + 9);
        Raw.assertDamaged(image::load, "fails its checksum at byte " + sector + ";");
    }

    private void assertAnchors(long... words) throws IOException {
        for (long offset : Stored.ANCHORS) {
            assertThat(Raw.sector(image.file.afterPowerCut(() -> false), offset))
                    .isEqualTo(Raw.padded(words));
        }
    }
}

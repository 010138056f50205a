package dev.dreamdisk.model.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.ImageLayout.Extents;
import dev.dreamdisk.model.image.MemoryImage;
import dev.dreamdisk.model.image.Raw;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImageStoreTest {
    private final Stored image = new Stored(16);

    ImageStoreTest() throws IOException {}

    @Test
    void aNewImageHasItsFullLengthAndAnEmptyTableOnTheDisk() throws IOException {
        assertThat(image.file.size()).isEqualTo(image.nandOffset + (1 << 20));
        assertThat(image.loadSynced().region(0).nextNonZero(0, 600)).isEqualTo(600);
    }

    @Test
    void anImageThatIsCutShortIsRefused() {
        MemoryImage file = new MemoryImage();
        file.write(image.file.size() - 2, ByteBuffer.allocate(1));
        Raw.assertDamaged(
                () -> new ImageStore(file, image.layout), "to " + file.size() + " of its " + image.file.size());
    }

    @Test
    void nothingIsCommittedBeforeTheTakeOverOrAfterTheLastCheckpoint() throws IOException {
        ImageStore store = image.load();
        assertThatIllegalStateException().isThrownBy(store::commit);
        assertThat(image.file.calls).isEmpty();

        store.takeOver();
        store.checkpoint(true);
        assertThatIllegalStateException().isThrownBy(store::sync);
    }

    @Test
    void takingOverAgainWritesNothingUnlessTheImageWasClosed() throws IOException {
        ImageStore store = image.takeOver();
        store.takeOver();
        assertThat(image.file.calls).isEmpty();

        store.checkpoint(true);
        store.takeOver();
        store.region(0).set(0, 1);
        store.commit();
        assertThat(image.load().region(0).get(0)).isEqualTo(1);
    }

    @Test
    void changesFromBeforeTheTakeOverAreSavedByItAndNotByTheJournal() throws IOException {
        ImageStore store = image.load();
        store.region(0).set(0, 1);
        store.takeOver();
        store.commit();
        assertThat(store.journalSectorsWritten()).isZero();
        assertThat(image.loadSynced().region(0).get(0)).isEqualTo(1);
    }

    @Test
    void aCommitSurvivesTheProcessAndASyncSurvivesThePower() throws IOException {
        ImageStore store = image.takeOver();
        store.region(0).set(0, 1);
        assertThat(image.load().region(0).get(0)).isZero();

        store.commit();
        assertThat(image.load().region(0).get(0)).isEqualTo(1);
        assertThat(image.file.calls).doesNotContain("sync");

        store.sync();
        assertThat(image.loadSynced().region(0).get(0)).isEqualTo(1);
    }

    @Test
    void anImageFromBeforeTheSlackIsReadAsItIsAndLengthenedByItsFirstWriter() throws IOException {
        ImageLayout withSlack = new Stored(16, new Extents(1 << 18, 4, 2)).layout;
        Raw.assertDamaged(() -> new ImageStore(image.file, withSlack), "cut short");

        for (long anchor : Stored.ANCHORS) {
            Raw.putWord(image.file, anchor, 4, 0);
        }
        ImageStore store = new ImageStore(image.file, withSlack);
        assertThat(image.file.size()).isEqualTo(image.nandOffset + (4 << 18));
        store.takeOver();
        assertThat(image.file.afterPowerCut(() -> false).size()).isEqualTo(image.nandOffset + (6 << 18));
    }

    @Test
    void aQuietChangeIsSavedOnlyByACheckpoint() throws IOException {
        ImageStore store = image.takeOver();
        store.region(0).setQuietly(0, 1);
        store.sync();
        assertThat(image.load().region(0).get(0)).isZero();

        store.checkpoint(false);
        assertThat(image.loadSynced().region(0).get(0)).isEqualTo(1);
    }

    /** An eighth of 16 sectors of 60 words is 120. */
    @ParameterizedTest
    @CsvSource({"16, 120", "16384, 65536"})
    void itWantsACommitPastAnEighthOfTheJournalOr65536Words(int journalSectors, int words) throws IOException {
        ImageStore store = new Stored(journalSectors).takeOver();
        store.region(0).set(0, 1);
        assertThat(store.wantsCommit(words - 2)).isFalse();
        assertThat(store.wantsCommit(words - 1)).isTrue();
    }

    @Test
    void itWantsACheckpointWheneverMoreThanHalfOfTheJournalIsInUse() throws IOException {
        ImageStore store = image.takeOver();
        for (int round = 0; round < 2; round++) {
            for (int sector = 1; sector <= 9; sector++) {
                assertThat(store.wantsCheckpoint()).isFalse();
                store.region(0).set(0, sector);
                store.commit();
            }
            assertThat(store.wantsCheckpoint()).isTrue();
            store.checkpoint(false);
        }
    }

    @Test
    void itStartsASyncWheneverMoreThan128MiBOfDataAreUnsynced() throws IOException {
        Stored large = new Stored(256);
        ImageStore store = large.takeOver();
        large.file.keepsWrites = false;
        byte[] quarterMib = new byte[1 << 18];
        for (int round = 0; round < 2; round++) {
            for (int write = 0; write < 512; write++) {
                store.nand().write(0, quarterMib, 0, quarterMib.length);
            }
            store.commit();
            assertThat(large.file.calls).doesNotContain("sync");

            store.pcm().write(0, new long[1]);
            store.commit();
            assertThat(large.file.calls).containsOnlyOnce("sync");
            large.file.calls.clear();
        }
    }

    @Test
    void verifyNamesEachFaultAndWritesNothing() throws IOException {
        ImageStore store = image.takeOver();
        store.region(0).set(0, 1);
        store.checkpoint(false);
        assertThat(Stored.faults(store)).isEmpty();

        for (long offset : new long[] {8192, Stored.ANCHORS[0], Stored.TABLE, Stored.JOURNAL, image.pcmOffset - 1}) {
            Raw.flipBit(image.file, offset);
        }
        image.file.calls.clear();
        assertThat(Stored.faults(store))
                .satisfiesExactlyInAnyOrder(
                        fault -> assertThat(fault).startsWith("superblock: copy 1 fails"),
                        fault -> assertThat(fault).startsWith("checkpoint: anchor 0 fails"),
                        fault -> assertThat(fault).startsWith("checkpoint: ").contains("at byte " + Stored.TABLE),
                        fault -> assertThat(fault).startsWith("journal: 2 of its sectors"));
        assertThat(image.file.calls).isEmpty();
    }

    @Test
    void theNextWriterMendsADamagedAnchor() throws IOException {
        Raw.flipBit(image.file, Stored.ANCHORS[1]);
        assertThat(Stored.faults(image.load())).hasSize(1);
        assertThat(Stored.faults(image.takeOver())).isEmpty();
    }
}

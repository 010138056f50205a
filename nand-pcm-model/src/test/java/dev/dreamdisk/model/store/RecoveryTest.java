package dev.dreamdisk.model.store;

import static dev.dreamdisk.model.store.Stored.guardRecord;
import static dev.dreamdisk.model.store.Stored.setRecord;
import static dev.dreamdisk.model.store.Stored.shape;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.model.image.Raw;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Journals forged from docs/development/image-format.md. Each starts two sectors before the end of a ring of 16. */
class RecoveryTest {
    private static final long EPOCH = 3;
    private static final long START = 30;

    private final Stored image = new Stored(16);
    private final byte[] data = Raw.random(1, 512);

    RecoveryTest() throws IOException {
        Raw.putSector(image.file, Stored.ANCHORS[0], 1, EPOCH, START, 0);
    }

    @Test
    void commitsAreAppliedInOrderAndNothingIsWritten() throws IOException {
        commit(30, 0, setRecord(3, 0), 1, 2, 3);
        commit(31, 0, setRecord(1, 1), 20);
        commit(32, 0, setRecord(1, 2), 30, setRecord(1, 0), 10);
        image.file.calls.clear();

        assertThat(firstWords()).containsExactly(10, 20, 30);
        assertThat(image.load().journalSectorsWritten()).isEqualTo(33);
        assertThat(image.file.calls).isEmpty();
    }

    @Test
    void aCommitCountsOnlyOnceItsLastSectorIsThere() throws IOException {
        Raw.putSector(image.file, image.journalPlace(30), 30, 0, shape(EPOCH, false, 2), setRecord(2, 0), 1);
        assertThat(firstWords()).containsExactly(0, 0, 0);
        assertThat(image.load().journalSectorsWritten()).isEqualTo(30);

        commit(31, 0, 2);
        assertThat(firstWords()).containsExactly(1, 2, 0);
    }

    @Test
    void aGapEndsTheJournalWhateverLiesBeyondIt() throws IOException {
        commit(30, 0, setRecord(1, 0), 1);
        commit(32, 0, setRecord(1, 2), 3);
        Raw.flipBit(image.file, image.journalPlace(33));
        assertThat(firstWords()).containsExactly(1, 0, 0);
    }

    @Test
    void aSectorOfTheLastLapOrOfAnEarlierWriterIsVoid() throws IOException {
        commit(30 - 16, 0, setRecord(1, 0), 1);
        assertThat(firstWords()).containsExactly(0, 0, 0);

        Raw.putSector(image.file, image.journalPlace(30), 30, 0, shape(EPOCH - 1, true, 2), setRecord(1, 0), 1);
        assertThat(firstWords()).containsExactly(0, 0, 0);
    }

    @Test
    void theJournalOfAClosedImageIsNotRead() throws IOException {
        Raw.putWord(image.file, Stored.ANCHORS[0], 3, 1);
        commit(30, 0, setRecord(1, 0), 1);
        assertThat(firstWords()).containsExactly(0, 0, 0);
    }

    @Test
    void theFirstUnsyncedCommitWhoseDataIsMissingEndsTheJournal() throws IOException {
        commit(30, 0, setRecord(1, 0), 1);
        commit(31, 31, setRecord(1, 1), 2, guardRecord(data), image.nandOffset);
        commit(32, 31, setRecord(1, 2), 3);
        assertThat(firstWords()).containsExactly(1, 0, 0);

        image.file.write(image.nandOffset, ByteBuffer.wrap(data));
        assertThat(firstWords()).containsExactly(1, 2, 3);
    }

    @Test
    void aSyncedCommitCountsThoughItsDataHasSinceBeenReplaced() throws IOException {
        commit(30, 0, setRecord(1, 0), 1, guardRecord(data), image.nandOffset);
        commit(31, 31);
        assertThat(firstWords()).containsExactly(1, 0, 0);
    }

    @Test
    void aCommitWhoseDataIsMissingCountsAlongWithALaterOneThatReleasesIt() throws IOException {
        long release = 3L << 62 | 4096L << 32;
        commit(30, 0, setRecord(1, 0), 1, guardRecord(data), image.nandOffset + 512);
        commit(31, 0, setRecord(1, 1), 2, release, image.nandOffset + 4096);
        assertThat(firstWords()).as("another extent").containsExactly(0, 0, 0);

        commit(32, 0, setRecord(1, 2), 3, release, image.nandOffset);
        assertThat(firstWords()).containsExactly(1, 2, 3);

        commit(32, 0, setRecord(1, 2), 3, guardRecord(data), image.pcmOffset, release, image.nandOffset);
        assertThat(firstWords()).as("the releasing commit lacks its own data").containsExactly(0, 0, 0);
    }

    @Test
    void theLongestGuardMayEndWhereTheFileDoes() throws IOException {
        byte[] zeros = new byte[256 << 10];
        commit(30, 0, guardRecord(zeros), image.file.size() - zeros.length, setRecord(1, 0), 1);
        assertThat(firstWords()).containsExactly(1, 0, 0);
    }

    @Test
    void aBadSectorWhereTheJournalGoesOnIsDamage() throws IOException {
        commit(30, 0);
        commit(31, 0);
        Raw.flipBit(image.file, image.journalPlace(31) + 100);
        Raw.assertDamaged(image::load, "sector 15 of its journal fails its checksum");
    }

    @Test
    void aSyncedSectorThatIsGoneIsDamage() throws IOException {
        commit(30, 0);
        commit(32, 31);
        assertThat(image.load().journalSectorsWritten()).isEqualTo(31);

        commit(32, 32);
        Raw.assertDamaged(image::load, "sector 15 of its journal was synced, and is gone");
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 31})
    void aRecordThatIsCutShortIsDamageSyncedOrNot(long synced) throws IOException {
        commit(30, 0, setRecord(1, 0), 1, setRecord(2, 5), 1);
        commit(31, synced);
        Raw.assertDamaged(image::load, "a record of its journal is cut short");
    }

    @Test
    void aWordOutsideTheTableIsDamage() throws IOException {
        commit(30, 0, setRecord(1, 42 * 504 - 1), 7);
        assertThat(image.load().region(1).get(Stored.SECOND_REGION_WORDS - 1)).isEqualTo(7);

        commit(30, 0, setRecord(2, 42 * 504 - 1), 7, 8);
        Raw.assertDamaged(image::load, "a word outside the table");
    }

    @Test
    void aGuardThatNoWriterCouldHaveMadeIsDamage() throws IOException {
        long[][] guards = {
            {guardRecord(data), Stored.TABLE},
            {guardRecord(data), image.file.size() - 511},
            {guardRecord(new byte[(256 << 10) + 8]), image.nandOffset}
        };
        for (long[] guard : guards) {
            commit(30, 0, guard);
            Raw.assertDamaged(image::load, "names data outside the file");
        }
    }

    @Test
    void theNextWriterWritesAgainWhatRecoveryReliedOnAndWasNotSynced() throws IOException {
        image.file.write(image.nandOffset, ByteBuffer.wrap(data));
        image.file.write(image.pcmOffset, ByteBuffer.wrap(data));
        commit(30, 0, guardRecord(data), image.pcmOffset);
        commit(31, 31, guardRecord(data), image.nandOffset);
        commit(32, 31);
        commit(33, 31);
        image.file.calls.clear();

        image.load().takeOver();
        assertThat(image.file.calls.subList(0, image.file.calls.indexOf("sync")))
                .containsExactlyInAnyOrder(
                        "write " + image.nandOffset + "+512",
                        "write " + image.journalPlace(31) + "+512",
                        "write " + image.journalPlace(32) + "+1024");
    }

    /** Writes the sector that ends a commit. */
    private void commit(long sequence, long synced, long... records) throws IOException {
        LongStream header = LongStream.of(sequence, synced, shape(EPOCH, true, records.length));
        long[] words = LongStream.concat(header, LongStream.of(records)).toArray();
        Raw.putSector(image.file, image.journalPlace(sequence), words);
    }

    private long[] firstWords() throws IOException {
        return LongStream.range(0, 3).map(image.load().region(0)::get).toArray();
    }
}

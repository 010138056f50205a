package dev.dreamdisk.model.store;

import static dev.dreamdisk.model.store.Stored.guardRecord;
import static dev.dreamdisk.model.store.Stored.setRecord;
import static dev.dreamdisk.model.store.Stored.shape;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.dreamdisk.model.image.Raw;
import java.io.IOException;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What commits write, against docs/development/image-format.md. */
class JournalTest {
    private final Stored image = new Stored(16);
    private final ImageStore store = image.takeOver();

    JournalTest() throws IOException {}

    @Test
    void neighbouringWordsShareARecordWhoseIndexCountsFromTheTablesStart() throws IOException {
        store.region(0).set(5, 50);
        store.region(0).set(6, 60);
        store.region(1).set(7, 70);
        store.commit();
        assertThat(image.journalSector(0))
                .isEqualTo(Raw.padded(0, 0, shape(1, true, 5), setRecord(2, 5), 50, 60, setRecord(1, 1008 + 7), 70));
    }

    @Test
    void aCommitWritesItsDataFirstAndGuardsIt() throws IOException {
        byte[] sector = Raw.random(1, 512);
        byte[] cells = Raw.random(2, 64);
        store.pcm().write(1024, sector, 0, 512);
        store.nand().write(8, cells, 0, 64);
        store.commit();

        long pcmAt = image.pcmOffset + 1024;
        long nandAt = image.nandOffset + 8;
        assertThat(image.file.calls)
                .containsExactly(
                        "write " + pcmAt + "+3072", "write " + nandAt + "+4088", "write " + Stored.JOURNAL + "+512");
        assertThat(image.journalSector(0))
                .isEqualTo(Raw.padded(0, 0, shape(1, true, 4), guardRecord(sector), pcmAt, guardRecord(cells), nandAt));
    }

    @Test
    void aGuardBetweenTwoNeighboursEndsTheirRecord() throws IOException {
        store.region(0).set(0, 1);
        store.pcm().write(0, new long[1]);
        store.pcm().write(512, new long[1]);
        store.region(0).set(1, 2);
        store.commit();
        assertThat(image.load().region(0).get(1)).isEqualTo(2);
    }

    @Test
    void aRecordRunsOnIntoTheNextSectorAndOnlyTheLastEndsTheCommit() throws IOException {
        setRun(store, 61, 1);
        store.commit();
        assertThat(image.journalSector(0))
                .startsWith(0, 0, shape(1, false, 60), setRecord(61, 1008), 1)
                .endsWith(59);
        assertThat(image.journalSector(1)).isEqualTo(Raw.padded(1, 0, shape(1, true, 2), 60, 61));
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "59, 1", "60, 2", "119, 2", "959, 16"})
    void aCommitTakesASectorForEach60Words(int values, int sectors) throws IOException {
        setRun(store, values, 1);
        store.commit();
        assertThat(store.journalSectorsWritten()).isEqualTo(sectors);
    }

    @Test
    void aSyncIsFollowedByANoteOfWhatItCovered() throws IOException {
        store.region(0).set(0, 1);
        store.sync();
        assertThat(image.file.calls)
                .containsExactly(
                        "write " + image.journalPlace(0) + "+512", "sync", "write " + image.journalPlace(1) + "+512");
        assertThat(image.journalSector(1)).isEqualTo(Raw.padded(1, 1, shape(1, true, 0)));
    }

    @Test
    void aCommitWrapsRoundTheRing() throws IOException {
        setRun(store, 13 * 60 - 1, 1);
        store.checkpoint(false);
        setRun(store, 4 * 60 - 1, 1000);
        store.commit();

        // The first commit and the note of its sync took sectors 0 to 13.
        for (long sequence = 14; sequence < 18; sequence++) {
            assertThat(image.journalSector(sequence)).startsWith(sequence, 14, shape(1, sequence == 17, 60));
        }
        assertThat(Raw.bytes(image.file, image.pcmOffset, 1024)).containsOnly(0);
        assertRun(image.load(), 4 * 60 - 1, 1000);
    }

    @Test
    void aCommitThatWouldOverwriteTheJournalsStartIsRefused() throws IOException {
        setRun(store, 15 * 60 - 1, 1);
        store.commit();
        setRun(store, 60, 1000);
        assertThatIllegalStateException().isThrownBy(store::commit).withMessageContaining("2 sectors does not fit");
        assertRun(image.load(), 15 * 60 - 1, 1);
    }

    @Test
    void aCommitOfHundredsOfSectorsComesBack() throws IOException {
        Stored large = new Stored(400);
        ImageStore writer = large.takeOver();
        setRun(writer, Stored.SECOND_REGION_WORDS, 1);
        writer.commit();
        assertRun(large.load(), Stored.SECOND_REGION_WORDS, 1);
    }

    @Test
    void aCommitMayGuardAThousandSeparateWrites() throws IOException {
        Stored large = new Stored(400);
        ImageStore writer = large.takeOver();
        for (int write = 0; write < 1000; write++) {
            writer.nand().write(16L * write, new long[] {write});
        }
        setRun(writer, 1, 7);
        writer.commit();
        // 2,002 words at 60 a sector.
        assertThat(writer.journalSectorsWritten()).isEqualTo(34);
        assertRun(large.load(), 1, 7);
    }

    private static void setRun(Store target, int words, long firstValue) {
        Region region = target.region(1);
        for (int index = 0; index < words; index++) {
            region.set(index, firstValue + index);
        }
    }

    private static void assertRun(Store loaded, int words, long firstValue) {
        assertThat(LongStream.range(0, words).map(loaded.region(1)::get).toArray())
                .isEqualTo(LongStream.range(firstValue, firstValue + words).toArray());
    }
}

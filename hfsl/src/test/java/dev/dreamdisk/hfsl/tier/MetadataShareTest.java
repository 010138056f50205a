package dev.dreamdisk.hfsl.tier;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.api.Location.Medium;
import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.layout.DiskLayout;
import dev.dreamdisk.hfsl.layout.Structure;
import dev.dreamdisk.hfsl.stats.Counter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** PCM has 1,024 pages. Eviction starts at 896, metadata may keep 768, and a journal 672 of those. */
class MetadataShareTest {
    private static final long PAGE = 4096;
    private static final int TABLES = 2000;
    private static final int DATA = 8000;

    private Hfsl drive;
    private int journalPages;
    private int head;

    @Test
    void aJournalThatFitsNeverReachesNand() throws IOException {
        start("auto", 600);
        for (int file = 0; file < 3000; file++) {
            write(DATA + file, 1);
            commit(6);
        }
        assertThat(inPcm(TABLES, 600)).isEqualTo(600);
        assertThat(nandPages()).isBetween(3000L - 296, 3000L - 290);
    }

    @Test
    void aJournalThatCannotFitKeepsOnePartAndLeavesTheRestTheirRoom() throws IOException {
        start("auto", 3000);
        write(DATA, 1);
        for (int commit = 0; commit < 1000; commit++) {
            commit(6);
            write(10 + commit / 500 * 2, 2);
        }
        assertThat(inPcm(TABLES, 3000)).isEqualTo(670);
        assertThat(inPcm(10, 4) + inPcm(DATA, 1)).isEqualTo(5);
        assertThat(nandPages()).isEqualTo(2 * (3000 - 670));
    }

    /** The 8,000 pages that go to NAND pay for 160 of metadata. */
    @Test
    void dataIsEvictedBeforeOlderMetadata() throws IOException {
        start("auto", 0);
        write(0, 100);
        write(DATA, 8000);
        Drives.writePages(drive, DATA - 50, 50, Hint.METADATA);
        for (int page = 0; page < 3000; page++) {
            write(DATA + page, 1);
        }
        assertThat(inPcm(0, 100) + inPcm(DATA - 50, 50)).isEqualTo(150);
        assertThat(inPcm(DATA, 2000)).isZero();
    }

    @Test
    void tablesThatAreNoLongerWrittenGiveWayToTheJournal() throws IOException {
        start("auto", 600);
        write(0, TABLES);
        assertThat(inPcm(0, TABLES)).isEqualTo(768);
        for (int commit = 0; commit < 500; commit++) {
            commit(6);
        }
        assertThat(inPcm(TABLES, 600)).isEqualTo(600);
    }

    /** A file of 850 pages just fits in PCM, as do 200 and the commit blocks of 2,048; one of 1,000 just fails to. */
    @ParameterizedTest
    @CsvSource({
        "850, 512, 32, true",
        "850, 2048, 32, true",
        "700, 512, 32, false",
        "700, 2048, 4, true",
        "200, 2048, 4, false",
        "1000, 2048, 32, false",
        "6000, 1024, 32, false"
    })
    void atNoTimeHasNandTakenThreePercentMore(int filePages, int journal, int writesPerCommit, boolean inOrder)
            throws IOException {
        List<Long> off = overwrite("off", filePages, journal, writesPerCommit, inOrder);
        List<Long> auto = overwrite("auto", filePages, journal, writesPerCommit, inOrder);
        for (int sample = 0; sample < off.size(); sample++) {
            assertThat((double) auto.get(sample)).as("sample " + sample).isLessThan(1.03 * off.get(sample));
        }
    }

    /** As after mkfs. Without the layout NAND takes the tables, and nothing else. */
    @Test
    void tablesThatWereWrittenOnceMakeWayForAFileThatFits() throws IOException {
        start("auto", 0);
        write(0, 700);
        for (int page = 0; page < 3 * 850; page++) {
            write(DATA + page % 850, 1);
        }
        assertThat(nandPages()).isLessThan(721);
    }

    @Test
    void aJournalEarnsItsRoomInAFullPcm() throws IOException {
        start("auto", 600);
        for (int page = 0; page < 3000; page++) {
            write(DATA + page, 1);
            if (page >= 1000) {
                commit(6);
            }
        }
        assertThat(inPcm(TABLES, 600)).isEqualTo(600);
    }

    @Test
    void whatIsNoLongerMetadataLeavesFirst() throws IOException {
        start("auto", 0);
        write(DATA, 1);
        write(0, 700);
        drive.assume(DiskLayout.EMPTY);
        for (int page = 1; page < 895; page++) {
            write(DATA + page, 1);
        }
        write(DATA + 1, 1);
        assertThat(inPcm(DATA, 895)).isEqualTo(895);
    }

    @Test
    void pinnedPagesComeOutOfTheShare() throws IOException {
        start("auto pin=0-2M", 3000);
        write(0, 512);
        write(TABLES, 3000);
        assertThat(inPcm(0, 512)).isEqualTo(512);
        assertThat(inPcm(TABLES, 3000)).isEqualTo(224);
    }

    @ParameterizedTest
    @ValueSource(strings = {"off", "auto pcm_mode=off"})
    void itCanBeTurnedOff(String settings) throws IOException {
        start(settings, 600);
        commit(6);
        assertThat(Drives.count(drive, Counter.PCM_SECTORS_WRITTEN)).isZero();
    }

    /** The pages that NAND has taken, after every 100 writes to a file. */
    private List<Long> overwrite(String mode, int filePages, int journal, int writesPerCommit, boolean inOrder)
            throws IOException {
        start(mode, journal);
        write(DATA, filePages);
        for (int commit = 0; commit < 60; commit++) {
            commit(6);
            commit(1);
        }
        SplittableRandom random = new SplittableRandom(1);
        List<Long> samples = new ArrayList<>();
        for (int write = 0; write < 12_000; write++) {
            write(DATA + (inOrder ? write % filePages : random.nextInt(filePages)), 1);
            if (write % writesPerCommit == 0) {
                commit(2);
                commit(1);
            }
            if (write % 100 == 0) {
                samples.add(Drives.count(drive, Counter.PAGES_WRITTEN));
            }
        }
        return samples;
    }

    private void start(String settings, int journal) throws IOException {
        drive = Drives.withoutData("size=64M pcm_size=4M metadata=" + settings, 1);
        journalPages = journal;
        head = 0;
        drive.assume(new DiskLayout(List.of(new DiskLayout.Volume(
                "ext4",
                0,
                drive.sizeBytes(),
                List.of(
                        new DiskLayout.Area(0, TABLES * PAGE, Structure.INODE_TABLE),
                        new DiskLayout.Area(TABLES * PAGE, (TABLES + journal) * PAGE, Structure.JOURNAL))))));
    }

    private void commit(int pages) throws IOException {
        head = head + pages > journalPages ? 0 : head;
        write(TABLES + head, pages);
        head += pages;
    }

    private void write(int first, int pages) throws IOException {
        Drives.writePages(drive, first, pages, Hint.NONE);
    }

    private long nandPages() throws IOException {
        drive.drain();
        return Drives.count(drive, Counter.PAGES_WRITTEN);
    }

    private int inPcm(int first, int pages) throws IOException {
        int count = 0;
        for (int page = first; page < first + pages; page++) {
            count += Drives.locatePage(drive, page).medium() == Medium.PCM ? 1 : 0;
        }
        return count;
    }
}

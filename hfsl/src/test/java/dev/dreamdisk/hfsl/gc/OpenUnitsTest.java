package dev.dreamdisk.hfsl.gc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.api.Location;
import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import java.io.IOException;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OpenUnitsTest {
    private static final int PAGE_BYTES = 4096;
    private static final int UNIT_PAGES = 48;
    private static final String CARD = "profile=microsd-basic size=3M allocation_unit=192K small_write_buffer=0 ";

    @ParameterizedTest
    @ValueSource(strings = {"0", "56K"})
    void writesInOrderCopyNothing(String buffer) throws IOException {
        Hfsl card = fullCard("small_write_buffer=" + buffer);
        Drives.writePages(card, 0, Drives.pages(card), Hint.NONE);
        assertThat(mergedPages(card)).isZero();
    }

    /** Of 12 writes, each to the next page of one of some units in turn, every one past the open units closes another. */
    @ParameterizedTest
    @CsvSource({"1, 1, 0", "1, 2, 11", "2, 2, 0", "2, 3, 10", "5, 5, 0", "5, 6, 7"})
    void oneUnitTooManyCostsAUnitAWrite(int openUnits, int units, int closed) throws IOException {
        Hfsl card = fullCard("open_units=" + openUnits);
        for (int write = 0; write < 12; write++) {
            Drives.writePage(card, write % units * UNIT_PAGES + write / units);
        }
        assertThat(mergedPages(card)).isEqualTo(closed * (UNIT_PAGES - 1));
    }

    /**
     * Each of 14 closed units takes 20 writes in turn, and its buffer holds 4 pages. So 4 writes of a page open it, or all 20
     * larger ones. A write of a whole further unit closes it again, and copies nothing itself.
     */
    @ParameterizedTest
    @CsvSource({"512, 4", "4096, 4", "8192, 20"})
    void aSmallWriteOpensItsUnitOnlyWhenTheBufferIsFull(int bytes, int openings) throws IOException {
        Hfsl card = fullCard("open_units=1 small_write_buffer=16K");
        for (int write = 0; write < 14 * 20; write++) {
            card.write((write % 14 * UNIT_PAGES + 1L) * PAGE_BYTES, bytes, null, null, Hint.NONE, false);
            Drives.writePages(card, 15 * UNIT_PAGES, UNIT_PAGES, Hint.NONE);
        }
        int copied = UNIT_PAGES - Math.max(1, bytes / PAGE_BYTES);
        assertThat(mergedPages(card)).isEqualTo(14L * openings * copied);
    }

    /** A card that forgot its buffer at each restart would copy nothing. One in five of the 600 writes opens a unit. */
    @Test
    void restartsDoNotMakeSmallWritesFree() throws IOException {
        Hfsl card = fullCard("open_units=1 small_write_buffer=16K");
        int restarts = 20;
        for (int restart = 0; restart < restarts; restart++) {
            card.age(0, 0);
            for (int write = 0; write < 30; write++) {
                Drives.writePage(card, write % 15 * UNIT_PAGES + 1);
            }
        }
        assertThat(mergedPages(card) / (UNIT_PAGES - 1.0)).isCloseTo(120 - restarts, withinPercentage(25));
    }

    @Test
    void theUnitWrittenLongestAgoCloses() throws IOException {
        Hfsl card = fullCard("");
        for (int page : new int[] {0, UNIT_PAGES, 1, 2 * UNIT_PAGES, 2}) {
            Drives.writePage(card, page);
        }
        assertThat(mergedPages(card)).isEqualTo(UNIT_PAGES - 1);
    }

    @Test
    void aPageThatIsRewrittenFillsItsUnitsLog() throws IOException {
        Hfsl card = fullCard("");
        for (int write = 0; write < 3 * UNIT_PAGES + 1; write++) {
            Drives.writePage(card, 7);
        }
        assertThat(mergedPages(card)).isEqualTo(3 * (UNIT_PAGES - 1));
    }

    @Test
    void aUnitWithHolesCostsAsMuchAndKeepsThem() throws IOException {
        Hfsl card = Drives.withoutData(CARD + "open_units=1", 1);
        Drives.writePage(card, 0);
        Drives.writePage(card, UNIT_PAGES);
        assertThat(mergedPages(card)).isEqualTo(UNIT_PAGES - 1);
        assertThat(Drives.locatePage(card, 1).medium())
                .isEqualTo(Drives.locatePage(card, 3 * UNIT_PAGES).medium());
    }

    @Test
    void theCopiesMoveTheDataAndAreNoPartOfTheHosts() throws IOException {
        Hfsl card = Drives.inMemory(Drives.settings(CARD + "open_units=1"));
        byte[] data = Drives.data(new SplittableRandom(1), UNIT_PAGES * PAGE_BYTES, 1);
        Drives.write(card, 0, data);
        Location before = Drives.locatePage(card, 20);
        Drives.write(card, 0, Drives.read(card, 0, PAGE_BYTES));
        Drives.write(card, data.length, new byte[PAGE_BYTES]);
        card.flush();
        assertThat(Drives.locatePage(card, 20).wordline()).isNotEqualTo(before.wordline());
        assertThat(Drives.read(card, 0, data.length)).isEqualTo(data);
        Counters total = card.status().total();
        assertThat(total.hostDataBytes()).isEqualTo((UNIT_PAGES + 2) * PAGE_BYTES);
        assertThat(total.get(Counter.GC_BYTES)).isZero();
        Drives.assertClean(card);
    }

    private static Hfsl fullCard(String settings) throws IOException {
        Hfsl card = Drives.withoutData(CARD + settings, 1);
        Drives.writePages(card, 0, Drives.pages(card), Hint.NONE);
        return card;
    }

    private static long mergedPages(Hfsl card) throws IOException {
        card.flush();
        return Drives.count(card, Counter.MERGE_BYTES) / PAGE_BYTES;
    }
}

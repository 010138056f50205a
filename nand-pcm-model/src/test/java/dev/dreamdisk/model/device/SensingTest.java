package dev.dreamdisk.model.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.dream.wordline.Zone;
import dev.dreamdisk.model.device.Sensing.Verdict;
import dev.dreamdisk.model.image.Raw;
import dev.dreamdisk.model.wear.CellType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SensingTest {
    private final Chips chips = Chips.withData(CellType.MLC, 2);
    private final Nand nand = chips.nand();
    private final Sensing sensing = nand.newSensing();

    SensingTest() throws IOException {}

    @Test
    void pagesComeBackInAnyOrderFromOneWordlineAfterAnother() throws IOException {
        nand.program(2, Chips.pages(Coding.DREAM2, 1001, 2002, 3003), 0);
        nand.program(3, Chips.pages(Coding.BDC, 4096, 77), 0);

        nand.read(2, Chips.ALL_PAGES, 0, sensing);
        assertThat(sensing.recordsWhole()).isTrue();
        assertThat(sensing.content().coding()).isEqualTo(Coding.DREAM2);
        assertPage(sensing, 2, 3003);
        assertPage(sensing, 0, 1001);
        assertPage(sensing, 1, 2002);

        nand.read(3, Chips.ALL_PAGES, 0, sensing);
        assertThat(sensing.content().slots()).isEqualTo(2);
        assertPage(sensing, 1, 77);
        assertPage(sensing, 0, 4096);
        assertThat(sensing.decode(2, 102)).as("a slot of the wordline before").isEqualTo(Verdict.DAMAGED);
        assertThat(sensing.decode(1, 100)).as("another page").isEqualTo(Verdict.DAMAGED);
    }

    @Test
    void itShowsTheCellsThatWereProgrammed() throws IOException {
        nand.program(0, Chips.pages(Coding.DREAM1, 1024), 0);
        nand.read(0, Chips.ALL_PAGES, 0, sensing);
        assertThat(sensing.levelCounts()).isEqualTo(chips.programs.get(0).levelCounts());
        assertThat(sensing.zones()).startsWith(new Zone("user", 0, 24_576, 0), new Zone("user", 24_576, 8192, 1));
    }

    @Test
    void withoutDataThereIsAVerdictAndNoCells() throws IOException {
        Chips empty = Chips.withoutData(1);
        Nand counting = empty.nand(1, true, 30);
        Sensing result = counting.newSensing();
        empty.fill(counting, 0, 0);
        counting.read(0, Chips.ALL_PAGES, 0, result);
        assertThat(result.decode(0, 100)).isEqualTo(Verdict.GOOD);
        assertThat(result.hasRealParity()).isFalse();
        assertThat(result.zones()).isEmpty();
        assertThat(result.levelCounts()).containsOnly(0);

        empty.ledger.age(20_000);
        counting.read(0, Chips.ALL_PAGES, 0, result);
        assertThat(result.decode(0, 100)).isEqualTo(Verdict.UNCORRECTABLE);
    }

    /** The cycles give 34 errors a codeword on average, so a wordline's worst lies on either side of 40. */
    @ParameterizedTest
    @CsvSource({"MLC, false, 6000", "MLC, true, 6000", "SLC, true, 200000"})
    void aWordlineIsLostExactlyWhenACodewordHasMoreErrorsThanTheEccBits(CellType cell, boolean bch, int cycles)
            throws IOException {
        Chips worn = Chips.withData(cell, 32);
        Nand chip = worn.nand(1, bch, 30);
        Sensing result = chip.newSensing();
        worn.ledger.age(cycles);
        worn.fill(chip, 0, 0);
        List<Integer> worsts = new ArrayList<>();
        for (int wordline = 0; wordline < 32; wordline++) {
            chip.read(wordline, Chips.ALL_PAGES, 0, result);
            int worst = IntStream.range(0, 4 * cell.planes())
                    .map(result::rawErrors)
                    .max()
                    .orElseThrow();
            worsts.add(worst);
            assertThat(result.worstCodewordErrors()).isEqualTo(worst);
            assertThat(result.hasRealParity()).isEqualTo(bch);
            assertThat(result.verdict()).isEqualTo(worst <= 40 ? Verdict.GOOD : Verdict.UNCORRECTABLE);
            assertThat(result.decode(0, 100)).isEqualTo(result.verdict());
        }
        assertThat(worsts).contains(40, 41);
    }

    @Test
    void aWordlineWithFillerForParityIsNotPutThroughTheDecoder() throws IOException {
        chips.ledger.age(3000);
        chips.fill(nand, 0, 0);
        Nand decoding = chips.nand(1, true, 30);
        Sensing sensing = decoding.newSensing();
        decoding.read(0, Chips.ALL_PAGES, 0, sensing);
        assertThat(sensing.effort().rawErrors()).isPositive();
        assertPage(sensing, 0, 4096);
    }

    @Test
    void aWrongBitInTheFileDamagesItsPageAlone() throws IOException {
        chips.fill(nand, 0, 0);
        Raw.flipBit(chips.file, chips.offsetOf(1) + 100);
        nand.read(1, Chips.ALL_PAGES, 0, sensing);
        assertThat(sensing.decode(0, 100)).isEqualTo(Verdict.DAMAGED);
        assertPage(sensing, 1, 4096);
    }

    @ParameterizedTest
    @CsvSource({"40, GOOD", "41, DAMAGED"})
    void realParityMendsTheFileAsFarAsItCanAndTheRestIsNotWear(int wrongBits, Verdict verdict) throws IOException {
        Nand bch = chips.nand(1, true, 30);
        chips.fill(bch, 0, 0);
        for (int bit = 0; bit < wrongBits; bit++) {
            Raw.flipBit(chips.file, chips.offsetOf(0) + 4912 + 3 * 512 + bit);
        }
        Sensing sensing = bch.newSensing();
        bch.read(0, Chips.ALL_PAGES, 0, sensing);
        assertThat(sensing.verdict()).isEqualTo(verdict);
        assertThat(sensing.decode(1, 101)).isEqualTo(verdict);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theCellsOfAnotherWordlineOrOfAnEarlierCycleAreDamage(boolean earlierCycle) throws IOException {
        chips.fill(nand, 0, 0);
        byte[] cells = Raw.bytes(chips.file, chips.offsetOf(earlierCycle ? 0 : 1), 2 * 4912);
        if (earlierCycle) {
            nand.erase(0);
            chips.fill(nand, 0, 0);
        }
        nand.read(0, Chips.ALL_PAGES, 0, sensing);
        assertPage(sensing, 0, 4096);

        chips.file.write(chips.offsetOf(0), ByteBuffer.wrap(cells));
        nand.read(0, Chips.ALL_PAGES, 0, sensing);
        assertThat(sensing.recordsWhole()).isFalse();
        assertThat(sensing.decode(0, 100)).isEqualTo(Verdict.DAMAGED);
    }

    private static void assertPage(Sensing result, int slot, int length) throws IOException {
        assertThat(result.decode(slot, 100 + slot)).isEqualTo(Verdict.GOOD);
        int from = result.content().offset(slot);
        assertThat(Arrays.copyOfRange(result.content().payload(), from, from + length))
                .isEqualTo(Raw.random(slot, length));
    }
}

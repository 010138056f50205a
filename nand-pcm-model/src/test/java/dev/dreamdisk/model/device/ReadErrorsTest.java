package dev.dreamdisk.model.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The error rates that reads meet, counted over a block of 16.8 million bits. RberTest derives the values. */
class ReadErrorsTest {
    private static final int WORDLINES = 256;
    private static final double YEAR_SECONDS = 31_557_600;

    /** 6.6e-3 (10,000 / 8,000)^1.71. */
    private static final double WEAR_AT_10000 = 9.6663e-3;

    private final Chips chips = Chips.withoutData(WORDLINES);

    ReadErrorsTest() throws IOException {}

    /** 6.26e-13 * 10,000^1.76 * 10,000^0.47 = 5.2068e-4. Each codeword keeps its luck, so the rise has little noise. */
    @Test
    void readsOfOneWordlineDisturbItsWholeBlockAndNoOther() throws IOException {
        Nand nand = chips.nand();
        chips.ledger.age(9999);
        chips.fill(nand, 0, 0);
        chips.fill(nand, 1, 0);
        double neighbour = countedRber(nand, 0, 0);
        double before = countedRber(nand, 1, 0);
        assertThat(before).isCloseTo(WEAR_AT_10000, withinPercentage(1));

        read(nand, WORDLINES + 5, 10_000);
        assertThat(countedRber(nand, 1, 0) - before).isCloseTo(5.2068e-4, withinPercentage(2));
        assertThat(countedRber(nand, 0, 0)).isEqualTo(neighbour);
    }

    @Test
    void anEraseUndoesReadDisturbAndInspectingCausesNone() throws IOException {
        Nand nand = chips.nand();
        chips.ledger.age(9998);
        chips.fill(nand, 1, 0);
        read(nand, WORDLINES, 10_000);
        nand.erase(1);
        chips.fill(nand, 1, 0);

        double fresh = countedRber(nand, 1, 0);
        assertThat(fresh).isCloseTo(WEAR_AT_10000, withinPercentage(1));
        assertThat(countedRber(nand, 1, 0)).isEqualTo(fresh);
    }

    /** A year adds (acceleration)^0.54 times the wear errors: 0.00981^0.54, 1, 24.73^0.54 and 643.1^0.54. */
    @ParameterizedTest
    @CsvSource({"0, 1.0823", "30, 2", "55, 6.6537", "85, 33.846"})
    void dataGathersErrorsSinceItsProgramAndFasterWhenHot(double celsius, double factor) throws IOException {
        Nand nand = chips.nand(1, false, celsius);
        chips.ledger.age(7999);
        chips.fill(nand, 1, 5 * YEAR_SECONDS);
        assertThat(countedRber(nand, 1, 5 * YEAR_SECONDS)).isCloseTo(6.6e-3, withinPercentage(1));
        assertThat(countedRber(nand, 1, 6 * YEAR_SECONDS)).isCloseTo(6.6e-3 * factor, withinPercentage(1));
    }

    @Test
    void theWearRateThatAReadReportsLeavesOutAgeAndReads() throws IOException {
        Nand nand = chips.nand();
        chips.ledger.age(9999);
        chips.fill(nand, 0, 0);
        read(nand, 0, 100);
        Sensing sensing = nand.newSensing();
        nand.read(0, Chips.ALL_PAGES, YEAR_SECONDS, sensing);
        assertThat(sensing.wearRber()).isCloseTo(WEAR_AT_10000, withinPercentage(0.01));
    }

    private static void read(Nand nand, int wordline, int times) throws IOException {
        Sensing sensing = nand.newSensing();
        for (int read = 0; read < times; read++) {
            nand.read(wordline, Chips.ALL_PAGES, 0, sensing);
        }
    }

    private static double countedRber(Nand nand, int block, double nowSeconds) throws IOException {
        Sensing sensing = nand.newSensing();
        double errors = 0;
        for (int index = 0; index < WORDLINES; index++) {
            nand.inspect(block * WORDLINES + index, Chips.ALL_PAGES, nowSeconds, sensing);
            errors += sensing.effort().rawErrors();
        }
        return errors / (WORDLINES * 65_536);
    }
}

package dev.dreamdisk.dream.wordline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodebookTest {
    private static final int WORDS = 512;

    private final Codebook[] books = Codebook.load();
    private final Workspace work = new Workspace(WORDS, 2);

    /**
     * The first book's lengths begin 2, 4, 4, so its canonical prefixes begin 00, 0100, 0101. They name the ranks 0, 1
     * and 2: no cell raised, the group's last cell at level 1, and the one before it.
     */
    @ParameterizedTest
    @CsvSource({"00000000, 16, ff", "22222222, 32, 7f", "aaaaaaaa, 32, bf"})
    void prefixesAreCanonicalAndReadLowestBitFirst(String hexBits, int bitsTaken, String lsbByte) {
        work.stream[0] = Long.parseLong(hexBits, 16);
        work.streamToBytes(1);
        assertThat(Shaper.encodeWord(0, work, 0, 0)).isEqualTo(bitsTaken);
        assertThat(work.msb[0]).isEqualTo(-1);
        assertThat(work.lsb[0]).isEqualTo(Long.parseUnsignedLong(lsbByte.repeat(8), 16));
    }

    @Test
    void eachBookIsDenserThanTheOneBefore() {
        assertThat(Arrays.stream(books).map(book -> book.scaledWordBits))
                .hasSize((int) Codebook.prefixLengths().lines().count())
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @Test
    void everyBookGivesItsBitsBack() {
        for (int book = 0; book <= Shaper.FULL; book++) {
            int bits = encodeRandomBits(book);
            long[] original = Arrays.copyOf(work.stream, bits / 64);
            Arrays.fill(work.bytes, (byte) 0);
            int position = 0;
            for (int word = 0; word < WORDS; word++) {
                position = Shaper.decodeWord(book, work, position, word);
            }
            Arrays.fill(work.stream, 0);
            work.bytesToStream(0, bits / 64);
            assertThat(position).isEqualTo(bits);
            assertThat(Arrays.copyOf(work.stream, bits / 64)).isEqualTo(original);
        }
    }

    /** The margins are about four standard errors of a mean over 512 words. */
    @Test
    void everyBookKnowsTheRateAndTheLevelsThatRandomBitsGiveIt() {
        Cells cells = new Cells(Coded.SHAPE);
        for (int index = 0; index < books.length; index++) {
            Codebook book = books[index];
            double wordBits = (double) encodeRandomBits(index) / WORDS;
            assertThat((double) book.scaledWordBits / Codebook.RATE_SCALE).isCloseTo(wordBits, within(1.5));

            System.arraycopy(work.msb, 0, cells.msb(), 0, WORDS);
            System.arraycopy(work.lsb, 0, cells.lsb(), 0, WORDS);
            long[] counts = new long[4];
            cells.countUserLevels(counts);
            double[] counted = Arrays.stream(counts)
                    .mapToDouble(count -> (double) count / WORDS)
                    .toArray();
            assertThat(book.wordLevels).containsExactly(counted, within(0.7));
        }
    }

    private int encodeRandomBits(int book) {
        Random random = new Random(1);
        Arrays.setAll(work.stream, index -> random.nextLong());
        work.streamToBytes(work.stream.length);
        int position = 0;
        for (int word = 0; word < WORDS; word++) {
            position = Shaper.encodeWord(book, work, position, word);
        }
        return position;
    }
}

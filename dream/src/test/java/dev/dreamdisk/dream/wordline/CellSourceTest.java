package dev.dreamdisk.dream.wordline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Decoding fetches what it needs, and little more. */
class CellSourceTest {
    private final Coded coded = new Coded();
    private final WordlineCodec reader = new WordlineCodec(Coded.SHAPE);
    private final byte[] decoded = new byte[coded.payload.length];
    private int fetchedWords;

    private final CellSource<RuntimeException> counting = (page, from, target, at, words) -> {
        fetchedWords += words;
        coded.cells.read(page, from, target, at, words);
    };

    /** Each wordline differs from the last, so a word that was not fetched would be a wrong one. */
    @ParameterizedTest
    @EnumSource
    void anyRangeIsRestoredByItself(Coding coding) {
        SplittableRandom random = new SplittableRandom(1);
        for (int cycle = 0; cycle < 400; cycle++) {
            int bytes = 1 + random.nextInt(8192);
            int from = random.nextInt(bytes);
            int to = 1 + random.nextInt(from, bytes);
            int header = 1 + random.nextInt(600);
            coded.encode(coding, bytes / 8192.0, cycle);

            Arrays.fill(decoded, (byte) 0);
            assertThat(reader.decodeOob(counting, 1, cycle, 600 - header, decoded))
                    .isEqualTo(600);
            assertThat(Arrays.mismatch(decoded, 0, header, coded.payload, 0, header))
                    .isNegative();
            reader.decodeUser(counting, 1, cycle, from, to, decoded);
            assertThat(Arrays.mismatch(decoded, from, to, coded.payload, from, to))
                    .isNegative();
        }
    }

    /**
     * A wordline has 1,228 words. At ratio 0.5 a page's 256 words of data are in as many words of the LSB plane. At 0.75
     * every three of its 384 are in two words of each plane. A full wordline has a page in each plane.
     */
    @ParameterizedTest
    @CsvSource({"PLAIN, 0.5, 256", "DREAM1, 0.5, 256", "DREAM2, 0.5, 256", "DREAM2, 0.75, 512", "DREAM2, 1, 512"})
    void onePageTakesOnlyItsOwnCells(Coding coding, double ratio, int words) {
        coded.encode(coding, ratio, 3);
        reader.decodeOob(counting, 1, 3, 600, decoded);
        assertThat(fetchedWords).as("the trailer").isEqualTo(2);
        reader.decodeUser(counting, 1, 3, 0, (int) (ratio * 4096), decoded);
        assertThat(fetchedWords).isEqualTo(2 + words);
    }
}

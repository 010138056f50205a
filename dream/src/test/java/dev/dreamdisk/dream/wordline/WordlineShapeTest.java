package dev.dreamdisk.dream.wordline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WordlineShapeTest {
    /** A fifth of the page's words, rounded down; metadata gets the pairs of words that the trailer leaves. */
    @ParameterizedTest
    @CsvSource({"2048, 2, 408, 800", "4096, 2, 816, 1600", "4096, 1, 816, 800", "2048, 1, 408, 384"})
    void theOobIsAFifthOfThePageAndHoldsTheTrailerFirst(int pageBytes, int planes, int oobBytes, int metadataBytes) {
        WordlineShape shape = new WordlineShape(pageBytes, planes);
        assertThat(shape.oobBytes()).isEqualTo(oobBytes);
        assertThat(shape.maxMetadataBytes()).isEqualTo(metadataBytes);
    }

    @ParameterizedTest
    @CsvSource({
        "1024, 2, 208, a page is",
        "32768, 2, 6552, a page is",
        "6144, 2, 1224, a page is",
        "4096, 0, 816, 1 or 2 planes",
        "4096, 3, 816, 1 or 2 planes",
        "4096, 2, 408, the OOB is",
        "4096, 2, 2056, the OOB is",
        "4096, 2, 820, the OOB is"
    })
    void anImpossibleShapeIsRefused(int pageBytes, int planes, int oobBytes, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new WordlineShape(pageBytes, planes, oobBytes))
                .withMessageContaining(message);
    }
}

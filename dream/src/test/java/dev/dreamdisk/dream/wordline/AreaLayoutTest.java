package dev.dreamdisk.dream.wordline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A word of the trailer, against docs/development/image-format.md. The area has 512 words in each plane. */
class AreaLayoutTest {
    private final AreaLayout layout = new AreaLayout(512, 2);

    @Test
    void codingsHaveTheNumbersOfTheFormat() {
        assertThat(IntStream.range(0, 8).mapToObj(id -> String.valueOf(Coding.ofId(id))))
                .containsExactly("PLAIN", "DREAM1", "DREAM2", "DREAM4", "DREAM8", "BDC", "SHAPED", "null");
    }

    @Test
    void theFieldsLieWhereTheFormatSays() {
        // 2.5 bits for each pair of cells: half of the pairs hold 2, and half 3.
        layout.plan(Coding.DREAM2, 5120, 0);
        assertThat(layout.pack() & (1L << 42) - 1).isEqualTo(2 | 5120 << 4 | 2 << 20 | 3 << 25 | 256L << 30);
    }

    @Test
    void anyWrongBitIsNoticed() {
        layout.plan(Coding.DREAM2, 5120, 0);
        long word = layout.pack();
        assertThat(layout.unpack(word)).isTrue();
        assertThat(IntStream.range(0, 64)).noneMatch(bit -> layout.unpack(word ^ 1L << bit));
    }

    @ParameterizedTest
    @CsvSource({
        "PLAIN,  8192, 0, 0, 0,   true",
        "PLAIN,  8193, 0, 0, 0,   false",
        "SHAPED, 100,  0, 0, 512, true",
        "SHAPED, 100,  0, 0, 513, false",
        "DREAM2, 5120, 2, 4, 256, true",
        "DREAM2, 5120, 2, 5, 256, false", // Two cells hold at most four bits.
        "DREAM2, 5120, 5, 3, 256, false",
        "DREAM2, 5000, 2, 3, 255, false", // Half a stripe.
        "DREAM2, 5121, 2, 3, 256, false", // More than the zones hold.
        "BDC,    4800, 0, 0, 88,  true",
        "BDC,    4800, 0, 0, 87,  false", // The second page is longer than a plane.
        "BDC,    800,  0, 0, 101, false" // The first page is longer than both.
    })
    void aWordWithARightCheckCountsOnlyIfItCanBeDecoded(
            Coding coding, int bytes, int lowType, int highType, int splitWords, boolean accepted) {
        layout.coding = coding;
        layout.bytes = bytes;
        layout.lowType = lowType;
        layout.highType = highType;
        layout.splitWords = splitWords;
        assertThat(new AreaLayout(512, 2).unpack(layout.pack())).isEqualTo(accepted);
    }

    @Test
    void slcCellsTakeOnlyPlainCoding() {
        AreaLayout slc = new AreaLayout(512, 1);
        layout.plan(Coding.DREAM2, 100, 0);
        assertThat(slc.unpack(layout.pack())).isFalse();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> slc.plan(Coding.DREAM2, 100, 0))
                .withMessageContaining("only plain");
    }

    @Test
    void moreBytesThanTheAreaHoldsAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> layout.plan(Coding.PLAIN, 8193, 0))
                .withMessage("8193 bytes do not fit an area of 8192");
    }
}

package dev.dreamdisk.dream.wordline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class GrayMapTest {
    static final String TLC = "111 011 001 000 010 110 100 101";
    static final String QLC = "1111 1110 1100 1101 1001 1000 1010 1011 0011 0010 0000 0001 0101 0100 0110 0111";

    @ParameterizedTest
    @CsvSource({TLC + ", 0 1 2 1 0 1 2", QLC + ", 3 2 3 1 3 2 3 0 3 2 3 1 3 2 3"})
    void eachBoundaryBelongsToThePageWhoseBitChangesThere(String levels, String pages) {
        GrayMap map = GrayMap.parse(levels);
        assertThat(IntStream.range(0, map.levels() - 1).mapToObj(level -> "" + map.pageAbove(level)))
                .containsExactly(pages.split(" "));
        assertThat(map.names()).containsExactly(levels.split(" "));
    }

    @ParameterizedTest
    @CsvSource({
        "11 00 01 10, more than one bit",
        "11 01 11 01, no bits of its own",
        "11 01 00, one of 3 levels",
        "11 01 00 1, one of 4 levels",
        "11 01 00 12, one of 4 levels"
    })
    void whatIsNoGrayMapIsRefused(String levels, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> GrayMap.parse(levels))
                .withMessageContaining(cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {TLC, QLC})
    void aCellsLevelIsItsBitInEachPage(String levels) {
        String[] names = levels.split(" ");
        Cells cells = new Cells(new WordlineShape(2048, GrayMap.parse(levels), 256));
        long[] expected = new long[names.length];
        SplittableRandom random = new SplittableRandom(1);
        for (int cell = 0; cell < 8 * (2048 + 256); cell++) {
            assertThat(cells.level(cell)).isZero();
            // Uneven, so that no two levels have the same count.
            int level = Math.min(random.nextInt(names.length), random.nextInt(names.length));
            cells.setLevel(cell, level);
            expected[level]++;
            StringBuilder bits = new StringBuilder();
            for (int page = 0; page < names[0].length(); page++) {
                bits.append(cells.plane(page)[cell / 64] >>> cell % 64 & 1);
            }
            assertThat(bits).hasToString(names[level]);
        }
        long[] counted = new long[names.length];
        cells.countLevels(counted);
        assertThat(counted).isEqualTo(expected);
    }

    /** A full QLC wordline has 65,536 bytes, which is one more than MLC's trailer can say. */
    @ParameterizedTest
    @CsvSource({TLC + ", PLAIN, 49152", TLC + ", DREAM1, 20001", QLC + ", PLAIN, 65536", QLC + ", DREAM1, 100"})
    void aWordlineComesBackWholeAndUsesEveryLevelAlikeHoweverLittleItHolds(String levels, Coding coding, int bytes) {
        WordlineShape shape = new WordlineShape(16_384, GrayMap.parse(levels), 2208);
        byte[] payload = new byte[bytes + WordlineShape.SLACK_BYTES];
        Arrays.fill(payload, 0, bytes / 2, (byte) 7);
        byte[] metadata = new byte[shape.maxMetadataBytes() + WordlineShape.SLACK_BYTES];
        new SplittableRandom(2).nextBytes(metadata);
        Cells cells = new Cells(shape);
        WordlineCodec codec = new WordlineCodec(shape);
        codec.encodeUser(coding, payload, bytes, 0, 5, 9, cells);
        codec.encodeOob(metadata, shape.maxMetadataBytes(), 5, 9, cells);

        WordlineCodec reader = new WordlineCodec(shape);
        byte[] records = new byte[metadata.length];
        byte[] back = new byte[payload.length];
        assertThat(reader.decodeOob(cells, 5, 9, records)).isEqualTo(shape.maxMetadataBytes());
        reader.decodeUser(cells, 5, 9, 0, bytes, back);
        assertThat(reader.payloadBytes()).isEqualTo(bytes);
        assertThat(reader.coding()).isEqualTo(coding);
        assertThat(Arrays.mismatch(back, 0, bytes, payload, 0, bytes)).isEqualTo(-1);
        assertThat(Arrays.mismatch(records, metadata)).isGreaterThanOrEqualTo(shape.maxMetadataBytes());

        long[] counted = new long[shape.map().levels()];
        long[] forecast = new long[counted.length];
        cells.countLevels(counted);
        new LevelForecast(shape).addExpectedLevels(coding, bytes, 0, 100, forecast);
        long even = 8 * (16_384 + 2208) / counted.length;
        assertThat(forecast).containsOnly(even);
        assertThat(Arrays.stream(counted)).allSatisfy(count -> assertThat(count).isCloseTo(even, withinPercentage(4)));
    }

    @ParameterizedTest
    @EnumSource(
            names = {"PLAIN", "DREAM1"},
            mode = EnumSource.Mode.EXCLUDE)
    void theLevelCodesAreForMlcAlone(Coding coding) {
        WordlineShape shape = new WordlineShape(2048, GrayMap.parse(TLC), 256);
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        new WordlineCodec(shape).encodeUser(coding, new byte[128], 64, 32, 1, 1, new Cells(shape)));
    }
}

package dev.dreamdisk.dream.wordline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LevelCounterTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void itAgreesWithALookAtEachCellWhereverErasedRunsLie(int planes) {
        GrayMap map = new GrayMap(IntStream.range(0, 1 << planes)
                .map(level -> level ^ level >> 1)
                .boxed()
                .toList());
        WordlineShape shape = new WordlineShape(2048, map, 408);
        SplittableRandom random = new SplittableRandom(planes);
        Cells cells = new Cells(shape);
        for (int trial = 0; trial < 30; trial++) {
            for (int page = 0; page < planes; page++) {
                long[] plane = cells.plane(page);
                Arrays.setAll(plane, word -> random.nextLong());
                for (int run = 0; run < trial % 6; run++) {
                    int from = Math.max(0, random.nextInt(-40, plane.length));
                    Arrays.fill(plane, from, Math.min(plane.length, from + (1 << random.nextInt(10))), -1L);
                }
            }
            long[] expected = new long[1 << planes];
            IntStream.range(0, 64 * shape.planeWords()).forEach(cell -> expected[cells.level(cell)]++);
            long[] counted = new long[1 << planes];
            cells.countLevels(counted);
            assertThat(counted).isEqualTo(expected);
        }
    }
}

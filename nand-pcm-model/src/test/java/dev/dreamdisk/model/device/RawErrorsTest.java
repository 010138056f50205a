package dev.dreamdisk.model.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.dream.wordline.Cells;
import dev.dreamdisk.dream.wordline.WordlineShape;
import dev.dreamdisk.model.wear.KeyedRandom;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RawErrorsTest {
    private final Geometry geometry = new Geometry(new WordlineShape(4096, 2), 4096, 4, 2, 1, 8, 1, 40, 0);
    private final RawErrors errors = new RawErrors(geometry);
    private final Cells cells = new Cells(geometry.shape());

    /** Images keep their keys, so the hash cannot change. The JDK's generator adds a constant and then applies it. */
    @Test
    void theHashIsThatOfSplitMix64() {
        assertThat(KeyedRandom.mix(7 + 0x9E3779B97F4A7C15L)).isEqualTo(new SplittableRandom(7).nextLong());
    }

    /** Mean n p and variance n p (1 - p) for n = 8,192, each to four standard errors of 8,000 codewords. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-4, 0.004, 0.06, 0.3})
    void theErrorsOfACodewordAreBinomial(double rber) {
        SummaryStatistics counts = new SummaryStatistics();
        for (int cycle = 0; cycle < 1000; cycle++) {
            Arrays.stream(draw(7, cycle, rber)).forEach(counts::addValue);
        }
        double variance = 8192 * rber * (1 - rber);
        assertThat(counts.getMean()).isCloseTo(8192 * rber, within(4 * Math.sqrt(variance / 8000)));
        assertThat(counts.getVariance()).isCloseTo(variance, withinPercentage(8));
    }

    @Test
    void eachWordlineAndCycleHasItsOwnErrors() {
        int[] counts = draw(7, 3, 0.01);
        assertThat(draw(8, 3, 0.01)).isNotEqualTo(counts);
        assertThat(draw(7, 4, 0.01)).isNotEqualTo(counts);
        assertThat(draw(7, 3, 0.01)).isEqualTo(counts);
        assertThat(errors.total()).isEqualTo(Arrays.stream(counts).sum());
        assertThat(errors.worst()).isEqualTo(Arrays.stream(counts).max().orElseThrow());
        assertThat(draw(7, 3, 0)).containsOnly(0);
    }

    @ParameterizedTest
    @CsvSource({"0, 1e-12, 1", "3, 0.2, 2"})
    void cellsThatCannotMoveTheUsualWayMoveTheOtherAndStayInTheirCodeword(int level, double wearRber, int moved) {
        IntStream.range(0, 32_768).forEach(cell -> cells.setLevel(cell, level));
        int[] counts = draw(7, 3, 0.2);
        errors.displace(cells, wearRber);
        for (int codeword = 0; codeword < 8; codeword++) {
            assertThat(IntStream.range(4096 * codeword, 4096 * (codeword + 1))
                            .filter(cell -> cells.level(cell) == moved)
                            .count())
                    .isEqualTo(counts[codeword]);
        }
    }

    @Test
    void moreErrorsThanCellsMoveEachCellOnce() {
        draw(7, 3, 0.55);
        errors.displace(cells, 0.55);
        long[] levels = new long[4];
        cells.countLevels(levels);
        assertThat(levels).containsExactly(8 * 816, 32_768, 0, 0);
    }

    @Test
    void errorsPersistAndGrowUntilTheNextCycle() {
        int[] before = new int[geometry.codewords()];
        for (double rber = 1e-5; rber < 0.3; rber *= 1.3) {
            draw(7, 3, rber);
            for (int codeword = 0; codeword < before.length; codeword++) {
                assertThat(errors.count(codeword)).isGreaterThanOrEqualTo(before[codeword]);
                before[codeword] = errors.count(codeword);
            }
        }
        assertThat(before[0]).isGreaterThan(1000);
    }

    @ParameterizedTest
    @CsvSource({"0.004, 1, 0, 0, 0.7", "1e-12, -1, 2, 3, 0.9"})
    void eachErrorMovesOneCellOneLevelInTheReportedDirection(
            double wearRber, int step, int fromLevel, int toLevel, double share) {
        int moved = 0;
        int typical = 0;
        for (int cycle = 0; cycle < 20; cycle++) {
            IntStream.range(0, 32_768).forEach(cell -> cells.setLevel(cell, cell % 4));
            draw(7, cycle, 0.004);
            errors.displace(cells, wearRber);
            int[] changed = IntStream.range(0, 32_768)
                    .filter(cell -> cells.level(cell) != cell % 4)
                    .toArray();
            assertThat(Arrays.stream(changed))
                    .hasSize(errors.total())
                    .allMatch(cell -> cells.level(cell) == cell % 4 + step);
            moved += changed.length;
            typical += (int) Arrays.stream(changed)
                    .filter(cell -> cell % 4 >= fromLevel && cell % 4 <= toLevel)
                    .count();
        }
        assertThat((double) typical / moved).isCloseTo(share, within(0.03));
    }

    private int[] draw(long key, long cycle, double rber) {
        errors.start(key, cycle);
        errors.draw(0, 8, rber);
        return IntStream.range(0, 8).map(errors::count).toArray();
    }
}

package dev.dreamdisk.model.wear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VariationTest {
    private static final int BLOCKS = 5000;

    /** Each bound is over four standard errors. */
    @ParameterizedTest
    @ValueSource(ints = {4, 16})
    void factorsAreLogNormalWithAMeanOfOne(int wordlinesPerBlock) {
        Variation variation = new Variation(0.38, 1, wordlinesPerBlock);
        double[] factors = IntStream.range(0, BLOCKS * wordlinesPerBlock)
                .mapToDouble(variation::factor)
                .toArray();
        DescriptiveStatistics logs =
                new DescriptiveStatistics(Arrays.stream(factors).map(Math::log).toArray());
        assertThat(Arrays.stream(factors).average().orElseThrow()).isCloseTo(1, within(0.012));
        assertThat(logs.getStandardDeviation()).isCloseTo(0.38, within(0.008));
        assertThat(logs.getSkewness()).isCloseTo(0, within(0.07));
    }

    @Test
    void aBlocksExtremesAreThoseOfItsWordlines() {
        Variation variation = new Variation(0.2, 7, 8);
        int worse = 0;
        for (int block = 0; block < BLOCKS; block++) {
            DoubleSummaryStatistics factors = IntStream.range(8 * block, 8 * block + 8)
                    .mapToDouble(variation::factor)
                    .summaryStatistics();
            assertThat(variation.worstFactor(block)).isCloseTo(factors.getMax(), within(1e-9));
            assertThat(variation.bestFactor(block)).isCloseTo(factors.getMin(), within(1e-9));
            worse += factors.getMax() > variation.worstFactorOfWeakest(0.2) ? 1 : 0;
        }
        assertThat(worse).isCloseTo(BLOCKS / 5, within(120));
    }

    @Test
    void theSeedChoosesTheWordlines() {
        assertThat(new Variation(0.2, 1, 8).factor(3)).isNotEqualTo(new Variation(0.2, 2, 8).factor(3));
        assertThat(new Variation(0, 1, 8).factor(3)).isEqualTo(1);
    }
}

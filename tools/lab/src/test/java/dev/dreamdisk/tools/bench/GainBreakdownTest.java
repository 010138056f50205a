package dev.dreamdisk.tools.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.tools.replay.PageData;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What the manual credits each gain to. A program of damage d costs d^(1/1.71), and uncoded data has 7.305. */
@Tag("long")
class GainBreakdownTest {
    /** One bit a cell leaves the two lowest levels, whose mean is 1.84, and no code for two cells can do better. */
    @Test
    void atHalfTheSizeTheGainIsAllCompressions() {
        GainBreakdown causes = GainBreakdown.of(meter(0.5), Lifetime.settings("dream2"));
        assertThat(causes.compression()).isCloseTo(Math.pow(7.305 / 1.84, 1 / 1.71), withinPercentage(2));
        assertThat(causes.coding()).isCloseTo(1, withinPercentage(0.5));
    }

    /** Ye et al. give 4.58 and 3.22 for three bits in two cells. The out-of-band cells, a sixth of all, gain nothing. */
    @Test
    void atThreeQuartersDreamAddsAFifth() {
        GainBreakdown causes = GainBreakdown.of(meter(0.75), Lifetime.settings("dream2"));
        assertThat(causes.coding())
                .isCloseTo(Math.pow((5 * 4.58 + 1.84) / (5 * 3.22 + 1.84), 1 / 1.71), withinPercentage(2));
    }

    private static LifeMeter meter(double ratio) {
        return new LifeMeter("16M", PageData.ofRatio(ratio), LifeMeter.Pattern.SEQUENTIAL);
    }
}

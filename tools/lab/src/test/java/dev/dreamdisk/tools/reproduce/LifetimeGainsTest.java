package dev.dreamdisk.tools.reproduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.model.wear.Chip;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The counted gains against the paper's formula, with each area's damage worked out from the four levels. */
class LifetimeGainsTest {
    private static final Chip CHIP = Settings.of().wearModel().chip();
    private static final LifetimeGains OVER_BDC = new LifetimeGains(CHIP, Coding.BDC);
    private static final LifetimeGains OVER_PLAIN_METADATA = new LifetimeGains(CHIP, Coding.PLAIN);

    /**
     * At a ratio of 0.5 half of bdc's user cells have 1 or 2.68 and half 1 or 7.34, and all of DREAM-2's 1 or 2.68. There
     * are 512 words of them, and 102 out of band: one of random bits for the trailer, and 101 for 52, 103 or 154 words of
     * metadata. DREAM-2 pairs 100 of those and leaves one erased.
     */
    @ParameterizedTest
    @CsvSource({"5, 2.032, 1.437", "10, 3.090, 1.923", "15, 5.261, 3.542"})
    void theGainFollowsFromTheDamageOfBothAreas(int percent, double bdcMetadata, double dreamMetadata) {
        double dream = 512 * 1.84 + 100 * dreamMetadata + 1 + 7.305;
        assertThat(OVER_BDC.at(5, percent))
                .isCloseTo(gain(512 * 3.005 + 101 * bdcMetadata + 7.305, dream), within(0.003));
        assertThat(OVER_PLAIN_METADATA.at(5, percent)).isCloseTo(gain(512 * 3.005 + 102 * 7.305, dream), within(0.003));
    }

    @Test
    void theGainFallsWithMetadataOnlyIfTheBaselineWastesItsFreeCells() {
        assertThat(OVER_BDC.fallsWithMetadata()).isFalse();
        assertThat(OVER_PLAIN_METADATA.fallsWithMetadata()).isTrue();
    }

    @Test
    void levelZeroOneTakesAQuarterOfTheCellsThatBothPagesUse() {
        assertThat(LevelCounts.user(Coding.BDC, 0.6).highestShare()).isCloseTo(0.2 / 4, within(0.002));
        assertThat(LevelCounts.user(Coding.DREAM2, 0.7).highestShare()).isZero();
    }

    private static double gain(double baselineDamage, double dreamDamage) {
        return Math.pow(baselineDamage / dreamDamage, 1 / 1.71) - 1;
    }
}

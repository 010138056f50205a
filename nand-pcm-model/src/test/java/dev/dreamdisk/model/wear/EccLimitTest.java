package dev.dreamdisk.model.wear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EccLimitTest {
    /** Sums the binomial distribution's tail term by term, for a codeword of 8,192 data and 14 t parity bits. */
    @ParameterizedTest
    @CsvSource({"1, 1e-15", "8, 1e-12", "40, 1e-15", "100, 1e-17"})
    void atTheLimitCodewordsFailAsOftenAsTheTargetAllows(int eccBits, double uber) {
        double rber = EccLimit.rber(8192 + 14 * eccBits, eccBits, uber);
        int bits = 8192 + 14 * eccBits;
        double chance = Math.pow(1 - rber, bits);
        double fails = 0;
        for (int errors = 1; errors <= bits; errors++) {
            chance *= (bits - errors + 1.0) / errors * rber / (1 - rber);
            fails += errors > eccBits ? chance : 0;
        }
        assertThat(fails / 8192).isCloseTo(uber, withinPercentage(0.01));
    }
}

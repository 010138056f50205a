package dev.dreamdisk.dream.wordline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The choice of zones, for any size of group and stripe. */
class DreamCodeTest {
    private static final int WORDS = 2048;
    private static final double[] LEVEL_DAMAGE = {1, 2.68, 7.34, 18.2};

    /** Plans, and codes nothing. */
    private static final class Planner extends DreamCode {
        Planner(int groupCells, int stripeWords) {
            super(new Combinations(groupCells), stripeWords);
        }

        @Override
        void encodeZone(int type, Workspace work, int position, int fromWord, int toWord) {
            throw new UnsupportedOperationException();
        }

        @Override
        void decodeZone(int type, Workspace work, int position, int fromWord, int toWord) {
            throw new UnsupportedOperationException();
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "2, 2", "4, 1", "8, 1"})
    void thePlanIsWithinAStripeOfTheBestMixOfAnyTwoTypes(int groupCells, int stripeWords) {
        Planner planner = new Planner(groupCells, stripeWords);
        double[] typeDamage = typeDamage(groupCells);
        double groups = 64.0 * WORDS / groupCells;
        AreaLayout layout = new AreaLayout(WORDS, 2);
        for (int bytes = 0; bytes <= 16 * WORDS; bytes += 217) {
            layout.bytes = bytes;
            planner.plan(layout, 0);
            double[] cells = new double[4];
            planner.expect(layout, cells);
            double extra = IntStream.range(1, 4)
                    .mapToDouble(level -> cells[level] * (LEVEL_DAMAGE[level] - 1))
                    .sum();

            assertThat(planner.accepts(layout)).isTrue();
            assertThat(1 + extra / (64 * WORDS))
                    .as("%d bytes", bytes)
                    .isBetween(
                            bestMix(typeDamage, 8 * bytes / groups) - 1e-9,
                            bestMix(typeDamage, 8 * (bytes + 16 * stripeWords) / groups) + 1e-9);
        }
    }

    /** Table 1's types do 1, 1.42, 1.84, 3.215 and 7.305 a cell. The first three lie on a line: a tie. */
    @ParameterizedTest
    @CsvSource({"4096, 0, 1", "12288, 1, 2", "20480, 2, 3", "28672, 3, 4"})
    void pairsOfCellsMixNeighbouringTypesEvenWhereOthersWouldDoAsWell(int bytes, int lowType, int highType) {
        AreaLayout layout = new AreaLayout(WORDS, 2);
        layout.bytes = bytes;
        new Planner(2, 2).plan(layout, 0);
        assertThat(new int[] {layout.lowType, layout.highType, layout.splitWords})
                .containsExactly(lowType, highType, WORDS / 2);
    }

    /** For each i, the mean damage of a cell over the 2^i least damaging of all 4^m combinations. */
    private static double[] typeDamage(int groupCells) {
        double[] sums = new double[1 << 2 * groupCells];
        for (int digits = 0; digits < sums.length; digits++) {
            for (int cell = 0; cell < groupCells; cell++) {
                sums[digits] += LEVEL_DAMAGE[digits >> 2 * cell & 3];
            }
        }
        Arrays.sort(sums);
        return IntStream.rangeClosed(0, 2 * groupCells)
                .mapToDouble(type -> Arrays.stream(sums, 0, 1 << type).sum() / (groupCells << type))
                .toArray();
    }

    private static double bestMix(double[] typeDamage, double groupBits) {
        double best = typeDamage[typeDamage.length - 1];
        for (int low = 0; low <= groupBits; low++) {
            for (int high = (int) groupBits + 1; high < typeDamage.length; high++) {
                double share = (groupBits - low) / (high - low);
                best = Math.min(best, (1 - share) * typeDamage[low] + share * typeDamage[high]);
            }
        }
        return best;
    }
}

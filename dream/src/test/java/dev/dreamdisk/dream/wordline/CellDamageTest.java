package dev.dreamdisk.dream.wordline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The damage of each code, counted from cells. */
class CellDamageTest {
    private final Coded coded = new Coded();

    @ParameterizedTest
    @CsvSource({
        "DREAM1, 1.504, 1.840, 4.026, 6.212",
        "DREAM2, 1.504, 1.840, 2.940, 5.669",
        "DREAM4, 1.399, 1.834, 2.853, 5.160",
        "DREAM8, 1.337, 1.783, 2.703, 4.786",
        "PLAIN,  7.305, 7.305, 7.305, 7.305"
    })
    void isWhatTheoryGives(Coding coding, double at3, double at5, double at7, double at9) {
        Map.of(0.3, at3, 0.5, at5, 0.7, at7, 0.9, at9)
                .forEach((ratio, expected) ->
                        assertThat(coded.userDamage(coding, ratio, 50)).isCloseTo(expected, withinPercentage(1.5)));
    }

    @ParameterizedTest
    @CsvSource({"DREAM1, 1", "DREAM2, 2", "DREAM4, 4", "DREAM8, 8"})
    void zonesAreAsGoodAsALinearSolvers(Coding coding, int groupCells) {
        Combinations combinations = new Combinations(groupCells);
        double[] damage = IntStream.rangeClosed(0, 2 * groupCells)
                .mapToDouble(bits -> CellDamage.mean(combinations.countLevels(0, 1 << bits)))
                .toArray();
        double[] bits =
                IntStream.rangeClosed(0, 2 * groupCells).asDoubleStream().toArray();
        double[] ones = Arrays.stream(bits).map(ignored -> 1).toArray();
        for (double ratio = 0.02; ratio < 1; ratio += 0.04) {
            LinearConstraintSet constraints = new LinearConstraintSet(
                    new LinearConstraint(ones, Relationship.EQ, 1),
                    new LinearConstraint(bits, Relationship.GEQ, 2 * groupCells * ratio));
            double optimum = new SimplexSolver()
                    .optimize(new LinearObjectiveFunction(damage, 0), constraints, new NonNegativeConstraint(true))
                    .getValue();
            assertThat(coded.userDamage(coding, ratio, 30)).isCloseTo(optimum, withinPercentage(0.7));
        }
    }

    @Test
    void shapingComesWithinFivePercentOfTheBound() {
        assertThat(DoubleStream.of(0.3, 0.7, 0.9).map(ratio -> Math.rint(1000 * bound(ratio))))
                .containsExactly(1244.0, 2367.0, 4097.0);
        double worst = 0;
        for (int percent = 20; percent <= 95; percent++) {
            worst = Math.max(worst, coded.userDamage(Coding.SHAPED, percent / 100.0, 40) / bound(percent / 100.0));
        }
        assertThat(worst).isBetween(1.0, 1.05);
    }

    @Test
    void theCodebooksAreThoseThatTheirDesignGives() {
        assertThat(Codebook.prefixLengths()).isEqualTo(CodebookDesign.allBooks());
    }

    @Tag("long")
    @ParameterizedTest
    @EnumSource(Coding.class)
    void overManyCyclesEveryCellGetsTheSameShare(Coding coding) {
        int cycles = 4096;
        double[] damage = new double[Coded.SHAPE.userWords() * Long.SIZE];
        for (int cycle = 0; cycle < cycles; cycle++) {
            Cells cells = coded.encode(coding, 0.6, cycle);
            for (int cell = 0; cell < damage.length; cell += 7) {
                damage[cell] += CellDamage.of(cells.level(cell));
            }
        }
        DoubleSummaryStatistics shares =
                Arrays.stream(damage).filter(sum -> sum > 0).summaryStatistics();
        assertThat(shares.getMax() / shares.getAverage()).isLessThan(1.12);
        assertThat(shares.getMin() / shares.getAverage()).isGreaterThan(0.88);
    }

    @ParameterizedTest
    @EnumSource(Coding.class)
    void theForecastForRunsWithoutDataAgrees(Coding coding) {
        for (double ratio = 0.05; ratio <= 1; ratio += 0.1) {
            long[] counted = new long[4];
            long[] expected = new long[4];
            for (int cycle = 0; cycle < 40; cycle++) {
                coded.encode(coding, ratio, cycle).countLevels(counted);
            }
            int bytes = (int) (ratio * Coded.SHAPE.payloadBytes());
            new LevelForecast(Coded.SHAPE).addExpectedLevels(coding, bytes, bytes / 2, 600, expected);
            assertThat(CellDamage.mean(expected)).isCloseTo(CellDamage.mean(counted), withinPercentage(1));
        }
    }

    /** The least mean damage at this share of two bits a cell: level i has probability e^(-lambda damage_i). */
    private static double bound(double ratio) {
        double lambda = new BrentSolver()
                .solve(
                        200,
                        guess -> Arrays.stream(shares(guess))
                                        .map(p -> -p * Math.log(p) / Math.log(2))
                                        .sum()
                                - 2 * ratio,
                        1e-6,
                        10);
        return IntStream.range(0, 4)
                .mapToDouble(level -> shares(lambda)[level] * CellDamage.of(level))
                .sum();
    }

    private static double[] shares(double lambda) {
        double[] weights = IntStream.range(0, 4)
                .mapToDouble(level -> Math.exp(-lambda * CellDamage.of(level)))
                .toArray();
        return Arrays.stream(weights)
                .map(weight -> weight / Arrays.stream(weights).sum())
                .toArray();
    }
}

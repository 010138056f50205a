package dev.dreamdisk.hfsl.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.api.BlockView;
import dev.dreamdisk.hfsl.api.Hint;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamPoliciesTest {
    @Test
    void dacGoesUpWithEachWriteAndDownWithEachMove() {
        FakeHistory dac = new FakeHistory("dac", 4);
        assertThat(IntStream.generate(() -> dac.write(1)).limit(7)).containsExactly(0, 1, 2, 3, 4, 5, 5);
        assertThat(IntStream.generate(() -> dac.move(1)).limit(6)).containsExactly(4, 3, 2, 1, 0, 0);
    }

    /** Sixteen blocks of the first stream lived 100 writes on average. The others' do not count. */
    @ParameterizedTest
    @CsvSource({"99, 0, 3", "100, 1, 3", "399, 1, 3", "400, 1, 4", "1599, 1, 4", "1600, 1, 5"})
    void sepBitComparesAgesWithTheLifespanOfItsFirstStream(int age, int written, int moved) {
        FakeHistory sepBit = new FakeHistory("sepbit", 10_000);
        sepBit.reclaim(8, 0, 50);
        sepBit.reclaim(5, 1, 9999);
        sepBit.reclaim(8, 0, 150);
        assertThat(sepBit.write(7)).isOne();
        sepBit.pass(age);
        assertThat(sepBit.move(7)).isEqualTo(moved);
        sepBit.write(8);
        sepBit.pass(age - 1);
        assertThat(sepBit.write(8)).isEqualTo(written);
        assertThat(sepBit.move(8)).isEqualTo(written == 0 ? 2 : 3);
    }

    @Test
    void sqrtAgeIsRoomGainedPerMoveTimesTheRootOfTheAge() {
        assertThat(new SqrtAgeGc().score(new FakeHistory.Block(0, 0.2, 99))).isCloseTo(4 * 10, within(1e-9));
    }

    /** Searches for the stay that costs least at the price that the score names, where pages die at a steady rate. */
    @ParameterizedTest
    @CsvSource({"0.1, 500", "0.5, 1000", "0.9, 40000"})
    void marginalNamesThePriceAtWhichNowIsTheBestTimeToCollect(double valid, int age) {
        double price = 1 / new MarginalCostGc().score(new FakeHistory.Block(3, valid, age - 1));
        ToDoubleFunction<Integer> cost = stay -> {
            double survivors = Math.pow(valid, (double) stay / age);
            return (price * stay + survivors) / (1 - survivors);
        };
        assertThat(IntStream.range(1, 2 * age).boxed().min(Comparator.comparingDouble(cost)))
                .contains(age);
    }

    /** Both blocks are half valid at age 1000, but one has been so since 500. */
    @Test
    void marginalTakesABlockSoonerOnceItsPagesStopDying() {
        MarginalCostGc stalled = new MarginalCostGc();
        MarginalCostGc dying = new MarginalCostGc();
        stalled.score(new FakeHistory.Block(0, 0.5, 500));
        dying.score(new FakeHistory.Block(0, 0.7, 500));
        assertThat(stalled.score(new FakeHistory.Block(1, 0.5, 1000)))
                .isCloseTo(1.5 * dying.score(new FakeHistory.Block(1, 0.5, 1000)), withinPercentage(2));
    }

    @Test
    void marginalWaitsLongerForABlockWhoseStreamDiesFast() {
        MarginalCostGc same = new MarginalCostGc();
        MarginalCostGc other = new MarginalCostGc();
        same.score(new FakeHistory.Block(0, 0.5, 10));
        other.score(new FakeHistory.Block(1, 0.5, 10));
        BlockView block = new FakeHistory.Block(0, 0.5, 1000);
        assertThat(same.score(block)).isLessThan(0.8 * other.score(block));
    }

    /** The pages die at 3 a drive, where it expects about 0.7. Without counts it keeps to 3 / (2 * 100). */
    @Test
    void aLifeTableLearnsARateFarFromTheOneThatItExpects() {
        LifeTable table = new LifeTable(2);
        SplittableRandom random = new SplittableRandom(1);
        for (int page = 0; page < 200_000; page++) {
            double life = random.nextExponential() / 3;
            table.noteDeath(life);
            for (double age = random.nextDouble(); age < life; age++) {
                table.noteAlive(age);
            }
        }
        table.update(1);
        assertThat(-Math.log(table.survival(0.2, 0.3))).isCloseTo(0.9, withinPercentage(3));
        assertThat(new LifeTable(100)).satisfies(fresh -> {
            fresh.update(1);
            assertThat(fresh.survival(0.2, 0.3)).isCloseTo(1 - 0.3 * 3 / 200, within(1e-4));
        });
    }

    /** Sort 1 saves 2 moves on each of its 3 pages in a stream of its own. */
    @ParameterizedTest
    @CsvSource({"5.9, 4", "6.1, 2"})
    void aStreamIsKeptOnlyIfItSavesItsRent(double rent, int stream) {
        StreamAssignment assignment = new StreamAssignment(2);
        for (int each = 0; each < StreamAssignment.STREAMS; each++) {
            assignment.setCost(0, each, each == 2 ? 1 : 50);
            assignment.setCost(1, each, each == 4 ? 1 : each == 2 ? 3 : 50);
        }
        IntStream.of(0, 0, 0, 0, 1, 1, 1).forEach(assignment::serve);
        assignment.revise(rent, 1);
        assertThat(List.of(assignment.serve(0), assignment.serve(1))).containsExactly(2, stream);
    }

    @Test
    void pagesOfARunShareAGroupUnlessTheyDifferMuch() {
        RewriteClassifier habits = new RewriteClassifier(10_000);
        int first = habits.noteWrite(4095, 0.1, Hint.NONE);
        assertThat(RewriteClassifier.usualInterval(first)).isBetween(0.1 / 1.3, 0.1 * 1.3);
        assertThat(habits.noteWrite(4096, 0.17, Hint.NONE)).isEqualTo(first);
        assertThat(habits.noteWrite(4097, 1, Hint.NONE)).isGreaterThan(first);
        assertThat(habits.noteWrite(9, 0.17, Hint.NONE)).isGreaterThan(first);
        habits.noteTrim(4095, 0.1);
        assertThat(List.of(habits.groupOf(4095), habits.groupOf(4096)))
                .containsExactly(RewriteClassifier.UNKNOWN, first);
    }

    @Test
    void whatIsWrittenAfterATrimIsExpectedToLiveAsLongAsWhatWasTrimmed() {
        RewriteClassifier habits = new RewriteClassifier(100);
        for (int page : new int[] {10, 20}) {
            habits.noteWrite(page, -1, Hint.NONE);
            habits.noteTrim(page, page == 10 ? 0.05 : 1);
        }
        assertThat(RewriteClassifier.usualInterval(habits.noteWrite(10, -1, Hint.NONE)))
                .isBetween(0.05 / 1.3, 0.05 * 1.3);
        assertThat(RewriteClassifier.usualInterval(habits.noteWrite(20, -1, Hint.NONE)))
                .isBetween(1 / 1.3, 1.3);
    }

    @Test
    void adaptiveGivesLongerStaysToColderPagesAndMovedOnesStreamsOfTheirOwn() {
        FakeHistory adaptive = new FakeHistory("adaptive", 8192);
        IntStream.range(0, 8192).forEach(adaptive::write);
        SplittableRandom random = new SplittableRandom(1);
        for (int write = 0; write < 60_000; write++) {
            adaptive.write(write % 10 > 0 ? random.nextInt(256) : random.nextInt(256, 8192));
        }
        int hot = adaptive.write(100);
        assertThat(adaptive.write(5000)).isGreaterThan(hot).isLessThan(8);
        assertThat(adaptive.write(102, Hint.COLD)).isGreaterThan(hot);
        assertThat(adaptive.move(6000)).isBetween(8, 15);
    }
}

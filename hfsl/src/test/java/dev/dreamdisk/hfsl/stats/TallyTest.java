package dev.dreamdisk.hfsl.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TallyTest {
    private static final long[] NO_CELLS = new long[4];

    private final Tally tally = new Tally();

    @ParameterizedTest
    @CsvSource({"0.1, 1000", "0.5, 5000", "0.9, 9000", "0.99, 9900", "0.999, 9990"})
    void ofLatenciesFrom1To10000MicrosecondsAQuantileIsItsShareOf10000(double quantile, double micros) {
        for (int latency = 1; latency <= 10_000; latency++) {
            tally.addRequest(RequestKind.WRITE, latency * 1e-6);
        }
        assertThat(tally.latencyMicros(true, quantile)).isCloseTo(micros, withinPercentage(3.2));
        assertThat(tally.latencyMicros(false, quantile)).isZero();
    }

    /** A bucket holds latency + 1: the sixteenths of an octave here are 100 to 104 and 4864 to 5120. */
    @Test
    void oneSlowReadInAHundredShowsOnlyAboveThe99thPercentile() {
        for (int read = 0; read < 100; read++) {
            tally.addRequest(RequestKind.READ, read == 37 ? 5000e-6 : 100e-6);
        }
        assertThat(tally.latencyMicros(false, 0)).isEqualTo(101);
        assertThat(tally.latencyMicros(false, 0.99)).isEqualTo(101);
        assertThat(tally.latencyMicros(false, 0.991)).isEqualTo(4991);
        assertThat(tally.latencyMicros(true, 1)).isZero();
    }

    /** A bucket holds latency + 1: here 832 to 864, and 2176 to 2304. */
    @Test
    void noRequestTookLongerThanItsBucketSays() {
        DoubleStream.of(850, 840, 2300).forEach(micros -> tally.addRequest(RequestKind.WRITE, micros * 1e-6));
        assertThat(tally.latencyCounts(true)).containsExactly(Map.entry(863.0, 2L), Map.entry(2300.0, 1L));
        assertThat(tally.latencyCounts(false)).isEmpty();
        tally.addRequest(RequestKind.READ, 5000);
        assertThat(tally.latencyCounts(false)).containsExactly(Map.entry(5e9, 1L));
    }

    @Test
    void noLatencyIsZeroAndAnEndlessOneStaysAmongItsKind() {
        tally.addRequest(RequestKind.READ, 0);
        tally.addRequest(RequestKind.READ, 1e11);
        assertThat(tally.latencyMicros(false, 0.5)).isZero();
        assertThat(tally.latencyMicros(false, 1)).isCloseTo(1L << 50, withinPercentage(3));
        assertThat(tally.latencyMicros(true, 1)).isZero();
    }

    /** 20,000 waits of 1 to 20,000 hours sum to more than a long holds in sixteenths of a microsecond. */
    @Test
    void theWaitsOfALongBacklogKeepTheirMeanAndQuantiles() {
        IntStream.rangeClosed(1, 20_000).forEach(hours -> tally.addRequest(RequestKind.WRITE, 3600.0 * hours));
        assertThat(tally.meanLatencyMicros(RequestKind.WRITE)).isCloseTo(10_000.5 * 3600e6, withinPercentage(1e-6));
        assertThat(tally.latencyMicros(true, 0.5)).isCloseTo(10_000 * 3600e6, withinPercentage(3.2));
        assertThat(tally.latencyMicros(true, 0.99)).isCloseTo(19_800 * 3600e6, withinPercentage(3.2));
    }

    /** Preconditioning a large drive makes such a sum, as all its writes come at once. */
    @Test
    void aFullSumBeforeTheMarkHidesNoLatencyAfterIt() {
        tally.addRequest(RequestKind.WRITE, 1e12);
        tally.addRequest(RequestKind.WRITE, 1e5);
        tally.noteMark();
        Tally atMark = new Tally();
        IntStream.range(0, Tally.WORDS).forEach(word -> atMark.word(word, tally.word(word)));
        tally.addRequest(RequestKind.WRITE, 25e-6);
        assertThat(tally.since(atMark).meanLatencyMicros(RequestKind.WRITE)).isEqualTo(25);
        assertThat(tally.since(atMark).latencyMicros(true, 1)).isCloseTo(25, withinPercentage(3.2));
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0",
        "0.99, 0",
        "1, 1",
        "9.9, 1",
        "10, 2",
        "99, 2",
        "100, 3",
        "999, 3",
        "1000, 4",
        "9999, 4",
        "10000, 5",
        "86399, 5",
        "86400, 6",
        "604799, 6",
        "604800, 7",
        "1e9, 7"
    })
    void aGapIsCountedInTheFirstBucketThatEndsAboveIt(double seconds, int bucket) {
        tally.addProgram(NO_CELLS, 1, seconds);
        long[] expected = new long[8];
        expected[bucket] = 1;
        assertThat(tally.gapCounts()).isEqualTo(expected);
    }

    @Test
    void programsAddUpAndAFirstOneHasNoGap() {
        tally.addProgram(new long[] {1, 2, 3, 4}, 0.25, -1);
        tally.addProgram(new long[] {10, 20, 30, 40}, 1.5, -1);
        assertThat(tally.levelCounts(4)).containsExactly(11, 22, 33, 44);
        assertThat(tally.stress()).isEqualTo(1.75);
        assertThat(tally.get(Counter.WORDLINES_PROGRAMMED)).isEqualTo(2);
        assertThat(tally.gapCounts()).containsOnly(0);
    }

    @Test
    void ratiosHaveNeutralValuesUntilThereIsSomethingToDivide() {
        assertThat(tally.writeAmplification(4096)).isZero();
        assertThat(tally.compressionRatio(4096)).isOne();
        assertThat(tally.channelUse(0)).isZero();
        tally.add(Counter.HOST_BYTES_WRITTEN, 8192);
        tally.add(Counter.PAGES_WRITTEN, 5);
        tally.add(Counter.BYTES_STORED, 5120);
        tally.addElapsed(2);
        tally.addBusy(1, 0.5);
        tally.addBusy(2, 3);
        assertThat(tally.writeAmplification(4096)).isEqualTo(2.5);
        assertThat(tally.compressionRatio(4096)).isEqualTo(0.25);
        assertThat(IntStream.range(0, 3).mapToObj(tally::channelUse)).containsExactly(0.0, 0.25, 1.0);
    }

    @Test
    void aSpanIsADifferenceThatNeverFallsBelowZero() {
        tally.add(Counter.ERASES, 3);
        tally.seconds(1.5);
        Tally earlier = tally.copy();
        tally.add(Counter.ERASES, 4);
        tally.seconds(4);
        assertThat(tally.since(earlier).get(Counter.ERASES)).isEqualTo(4);
        assertThat(tally.since(earlier).seconds()).isEqualTo(2.5);
        assertThat(earlier.since(tally).get(Counter.ERASES)).isZero();
    }

    @Test
    void eachCounterHasItsOwnWordKeyAndLabel() {
        assertThat(Counter.values())
                .extracting(Counter::id)
                .doesNotHaveDuplicates()
                .allMatch(id -> id < 37 || id == 46 || id == 47);
        assertThat(Counter.values())
                .extracting(counter -> counter.group() + counter.key())
                .doesNotHaveDuplicates();
        assertThat(Counter.values()).extracting(Counter::label).doesNotHaveDuplicates();
        assertThat(Counter.values())
                .extracting(Counter::group)
                .containsOnly("host", "nand", "pcm", "errors", "slc", "timing");
    }

    /** At room = -ln(x) / (1 - x) a victim's live share is x, and the amplification 1 / (1 - x). */
    @ParameterizedTest
    @ValueSource(doubles = {0.2, 0.5, 0.9})
    void uniformAmplificationSolvesItsEquation(double live) {
        assertThat(Amplification.ofUniformWrites(-Math.log(live) / (1 - live)))
                .isCloseTo(1 / (1 - live), withinPercentage(0.01));
    }
}

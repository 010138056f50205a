package dev.dreamdisk.hfsl.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.api.RequestKind;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CountersTest {
    private static final long[] NO_CELLS = new long[4];

    private final Counters counters = new Counters();

    @ParameterizedTest
    @CsvSource({"0.1, 1000", "0.5, 5000", "0.9, 9000", "0.99, 9900", "0.999, 9990"})
    void ofLatenciesFrom1To10000MicrosecondsAQuantileIsItsShareOf10000(double quantile, double micros) {
        for (int latency = 1; latency <= 10_000; latency++) {
            counters.addRequest(RequestKind.WRITE, latency * 1e-6);
        }
        assertThat(counters.latencyMicros(true, quantile)).isCloseTo(micros, withinPercentage(3.2));
        assertThat(counters.latencyMicros(false, quantile)).isZero();
    }

    /** A bucket holds latency + 1: the sixteenths of an octave here are 100 to 104 and 4864 to 5120. */
    @Test
    void oneSlowReadInAHundredShowsOnlyAboveThe99thPercentile() {
        for (int read = 0; read < 100; read++) {
            counters.addRequest(RequestKind.READ, read == 37 ? 5000e-6 : 100e-6);
        }
        assertThat(counters.latencyMicros(false, 0)).isEqualTo(101);
        assertThat(counters.latencyMicros(false, 0.99)).isEqualTo(101);
        assertThat(counters.latencyMicros(false, 0.991)).isEqualTo(4991);
        assertThat(counters.latencyMicros(true, 1)).isZero();
    }

    /** A bucket holds latency + 1: here 832 to 864, and 2176 to 2304. */
    @Test
    void noRequestTookLongerThanItsBucketSays() {
        DoubleStream.of(850, 840, 2300).forEach(micros -> counters.addRequest(RequestKind.WRITE, micros * 1e-6));
        assertThat(counters.latencyCounts(true)).containsExactly(Map.entry(863.0, 2L), Map.entry(2300.0, 1L));
        assertThat(counters.latencyCounts(false)).isEmpty();
        counters.addRequest(RequestKind.READ, 5000);
        assertThat(counters.latencyCounts(false)).containsExactly(Map.entry(5e9, 1L));
    }

    @Test
    void noLatencyIsZeroAndAnEndlessOneStaysAmongItsKind() {
        counters.addRequest(RequestKind.READ, 0);
        counters.addRequest(RequestKind.READ, 1e11);
        assertThat(counters.latencyMicros(false, 0.5)).isZero();
        assertThat(counters.latencyMicros(false, 1)).isCloseTo(1L << 50, withinPercentage(3));
        assertThat(counters.latencyMicros(true, 1)).isZero();
    }

    /** 20,000 waits of 1 to 20,000 hours sum to more than a long holds in sixteenths of a microsecond. */
    @Test
    void theWaitsOfALongBacklogKeepTheirMeanAndQuantiles() {
        IntStream.rangeClosed(1, 20_000).forEach(hours -> counters.addRequest(RequestKind.WRITE, 3600.0 * hours));
        assertThat(counters.meanLatencyMicros(RequestKind.WRITE)).isCloseTo(10_000.5 * 3600e6, withinPercentage(1e-6));
        assertThat(counters.latencyMicros(true, 0.5)).isCloseTo(10_000 * 3600e6, withinPercentage(3.2));
        assertThat(counters.latencyMicros(true, 0.99)).isCloseTo(19_800 * 3600e6, withinPercentage(3.2));
    }

    /** Preconditioning a large drive makes such a sum, as all its writes come at once. */
    @Test
    void aFullSumBeforeTheMarkHidesNoLatencyAfterIt() {
        counters.addRequest(RequestKind.WRITE, 1e12);
        counters.addRequest(RequestKind.WRITE, 1e5);
        counters.noteMark();
        Counters atMark = new Counters();
        IntStream.range(0, Counters.WORDS).forEach(word -> atMark.word(word, counters.word(word)));
        counters.addRequest(RequestKind.WRITE, 25e-6);
        assertThat(counters.since(atMark).meanLatencyMicros(RequestKind.WRITE)).isEqualTo(25);
        assertThat(counters.since(atMark).latencyMicros(true, 1)).isCloseTo(25, withinPercentage(3.2));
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
        counters.addProgram(NO_CELLS, 1, seconds);
        long[] expected = new long[8];
        expected[bucket] = 1;
        assertThat(counters.gapCounts()).isEqualTo(expected);
    }

    @Test
    void programsAddUpAndAFirstOneHasNoGap() {
        counters.addProgram(new long[] {1, 2, 3, 4}, 0.25, -1);
        counters.addProgram(new long[] {10, 20, 30, 40}, 1.5, -1);
        assertThat(counters.levelCounts(4)).containsExactly(11, 22, 33, 44);
        assertThat(counters.stress()).isEqualTo(1.75);
        assertThat(counters.get(Counter.WORDLINES_PROGRAMMED)).isEqualTo(2);
        assertThat(counters.gapCounts()).containsOnly(0);
    }

    @Test
    void ratiosHaveNeutralValuesUntilThereIsSomethingToDivide() {
        assertThat(counters.writeAmplification(4096)).isZero();
        assertThat(counters.compressionRatio(4096)).isOne();
        assertThat(counters.channelUse(0)).isZero();
        counters.add(Counter.HOST_BYTES_WRITTEN, 8192);
        counters.add(Counter.PAGES_WRITTEN, 5);
        counters.add(Counter.BYTES_STORED, 5120);
        counters.addElapsed(2);
        counters.addBusy(1, 0.5);
        counters.addBusy(2, 3);
        assertThat(counters.writeAmplification(4096)).isEqualTo(2.5);
        assertThat(counters.compressionRatio(4096)).isEqualTo(0.25);
        assertThat(IntStream.range(0, 3).mapToObj(counters::channelUse)).containsExactly(0.0, 0.25, 1.0);
    }

    @Test
    void aSpanIsADifferenceThatNeverFallsBelowZero() {
        counters.add(Counter.ERASES, 3);
        counters.seconds(1.5);
        Counters earlier = counters.copy();
        counters.add(Counter.ERASES, 4);
        counters.seconds(4);
        assertThat(counters.since(earlier).get(Counter.ERASES)).isEqualTo(4);
        assertThat(counters.since(earlier).seconds()).isEqualTo(2.5);
        assertThat(earlier.since(counters).get(Counter.ERASES)).isZero();
    }

    @Test
    void eachCounterHasItsOwnWordKeyAndLabel() {
        assertThat(Counter.values())
                .extracting(Counter::id)
                .doesNotHaveDuplicates()
                .allMatch(id -> id < 37 || id == 46 || id == 47 || (id >= 1132 && id < Counters.WORDS));
        assertThat(Counter.values())
                .extracting(counter -> counter.group() + counter.key())
                .doesNotHaveDuplicates();
        assertThat(Counter.values()).extracting(Counter::label).doesNotHaveDuplicates();
        assertThat(Counter.values())
                .extracting(Counter::group)
                .containsOnly("host", "filesystem", "nand", "pcm", "errors", "slc", "timing");
    }

    /** At room = -ln(x) / (1 - x) a victim's live share is x, and the amplification 1 / (1 - x). */
    @ParameterizedTest
    @ValueSource(doubles = {0.2, 0.5, 0.9})
    void uniformAmplificationSolvesItsEquation(double live) {
        assertThat(Amplification.ofUniformWrites(-Math.log(live) / (1 - live)))
                .isCloseTo(1 / (1 - live), withinPercentage(0.01));
    }
}

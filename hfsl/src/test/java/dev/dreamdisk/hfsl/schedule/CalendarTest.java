package dev.dreamdisk.hfsl.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CalendarTest {
    private int now;

    /** Against a plain list of taken seconds, with work booked up to so far ahead of a present that moves. */
    @ParameterizedTest
    @ValueSource(ints = {10, 600, 50_000})
    void workGetsTheFirstGapThatItFits(int ahead) {
        SplittableRandom random = new SplittableRandom(1);
        Calendar calendar = Calendar.outOfOrder(() -> now);
        BitSet taken = new BitSet();
        for (int work = 0; work < 20_000; work++) {
            now += random.nextInt(11);
            int earliest = now + (random.nextInt(4) == 0 ? 0 : random.nextInt(ahead));
            int length = 1 + random.nextInt(8);
            int start = taken.nextClearBit(earliest);
            while (!taken.get(start, start + length).isEmpty()) {
                start = taken.nextClearBit(start + 1);
            }
            taken.set(start, start + length);
            assertThat(calendar.reserve(earliest, length)).isEqualTo(start);
        }
        assertThat(calendar.end()).isEqualTo(taken.length());
    }

    @Test
    void itKeepsEveryGapUntilThatHasPassed() {
        Calendar calendar = Calendar.outOfOrder(() -> now);
        IntStream.range(0, 100_000).forEach(span -> calendar.reserve(2 * span, 1));
        assertThat(calendar.reserve(0, 2)).isEqualTo(199_999);
        assertThat(calendar.reserve(0, 1)).isEqualTo(1);
        now = 199_990;
        calendar.reserve(300_000, 1);
        assertThat(calendar.gapCount()).isEqualTo(5);
        assertThat(calendar.reserve(now, 1)).isEqualTo(199_991);
    }

    @Test
    void theHeapGivesTimesInOrder() {
        double[] times =
                new SplittableRandom(1).ints(100, 0, 50).asDoubleStream().toArray();
        TimeHeap heap = new TimeHeap();
        Arrays.stream(times).forEach(heap::add);
        Arrays.sort(times);
        for (double time : times) {
            assertThat(heap.earliest()).isEqualTo(time);
            heap.remove();
        }
        assertThat(heap.size()).isZero();
    }
}

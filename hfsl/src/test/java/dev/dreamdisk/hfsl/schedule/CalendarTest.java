package dev.dreamdisk.hfsl.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CalendarTest {
    /** Against a plain list of taken seconds, with too few spans for any gap to be given up. */
    @Test
    void workGetsTheFirstGapThatItFits() {
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round < 50; round++) {
            Calendar calendar = Calendar.outOfOrder();
            BitSet taken = new BitSet();
            for (int work = 0; work < 120; work++) {
                int earliest = random.nextInt(600);
                int length = 1 + random.nextInt(8);
                int start = earliest;
                while (!taken.get(start, start + length).isEmpty()) {
                    start++;
                }
                taken.set(start, start + length);
                assertThat(calendar.reserve(earliest, length)).isEqualTo(start);
            }
            assertThat(calendar.end()).isEqualTo(taken.length());
        }
    }

    @Test
    void withManyGapsItGivesUpTheEarliestAndNeverBooksTwice() {
        Calendar calendar = Calendar.outOfOrder();
        IntStream.range(0, 129).forEach(span -> calendar.reserve(2 * span, 1));
        assertThat(calendar.reserve(0, 1)).isEqualTo(127);
    }

    @Test
    void theHeapGivesTimesInOrderWithTheirAmounts() {
        int[] amounts = new SplittableRandom(1).ints(100, 0, 50).toArray();
        TimeHeap heap = new TimeHeap();
        Arrays.stream(amounts).forEach(amount -> heap.add(amount / 8.0, amount));
        assertThat(IntStream.range(0, 100).map(next -> heap.remove()).toArray())
                .containsExactly(Arrays.stream(amounts).sorted().toArray());
    }
}

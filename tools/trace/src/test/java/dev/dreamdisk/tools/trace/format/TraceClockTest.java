package dev.dreamdisk.tools.trace.format;

import static dev.dreamdisk.tools.trace.Traces.line;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.dreamdisk.tools.trace.Order;
import dev.dreamdisk.tools.trace.line.ReadNotes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TraceClockTest {
    private static final long SECOND = 1_000_000_000L;
    private static final long HOUR = 3_600_000_000_000L;
    private static final long YEAR = 8760 * HOUR;

    private final ReadNotes notes = new ReadNotes();
    private final TraceClock clock = new TraceClock(notes, Order.GIVEN);

    @Test
    void itStartsAtZeroAndFollowsTheDifferences() throws IOException {
        assertThat(follow(700, 700, 750, 700 + HOUR)).containsExactly(0L, 0L, 50L, HOUR);
        assertThat(notes.list(false)).isEmpty();
    }

    @Test
    void fractionsCarry() throws IOException {
        assertThat(clock.moveTo(5, 750_000_000, SECOND, line(""))).isZero();
        assertThat(clock.moveTo(7, 250_000_001, SECOND, line(""))).isEqualTo(1_500_000_001L);
    }

    @Test
    void aLateLineNeitherTurnsItBackNorIsCountedTwice() throws IOException {
        assertThat(follow(0, 20 * SECOND, 10 * SECOND, 21 * SECOND))
                .containsExactly(0L, 20 * SECOND, 20 * SECOND, 21 * SECOND);
        assertThat(notes.list(false)).singleElement().asString().contains("steps back by up to 10 s");
    }

    @Test
    void aLongerStepBackIsANewStart() throws IOException {
        assertThat(follow(0, 20 * SECOND, 10 * SECOND - 1, 11 * SECOND - 1))
                .containsExactly(0L, 20 * SECOND, 20 * SECOND, 21 * SECOND);
        assertThat(notes.list(false)).singleElement().asString().contains("jumps back by more than 10 s");
    }

    @Test
    void oneStrayLineAddsNoTime() throws IOException {
        assertThat(follow(100 * SECOND, 20 * SECOND, 101 * SECOND)).containsExactly(0L, 0L, SECOND);
    }

    @Test
    void aPauseOfUpToAYearIsKept() throws IOException {
        assertThat(follow(0, HOUR, 2 * HOUR + 1, 2 * HOUR + 1 + YEAR)).endsWith(2 * HOUR + 1 + YEAR);
    }

    @Test
    void aClockThatIsSetOnceDoesNotRestTheDriveForYears() throws IOException {
        assertThat(follow(0, 5, 5 + YEAR + 1, 5 + YEAR + 3)).containsExactly(0L, 5L, 5L, 7L);
        assertThat(notes.list(false)).singleElement().asString().contains("more than a year");
    }

    /** 2^55 s are 2^64 times 5^9 ns, which a long would take for no step at all. */
    @Test
    void stepsThatOverflowKeepTheirDirection() throws IOException {
        for (long seconds : new long[] {0, 1L << 55, 0}) {
            assertThat(clock.moveTo(seconds, 0, SECOND, line(""))).isZero();
        }
        assertThat(String.join("\n", notes.list(false))).contains("more than a year", "jumps back");
    }

    @Test
    void aCenturyIsTheLimit() throws IOException {
        for (int year = 0; year <= 100; year++) {
            assertThat(follow(year * YEAR)).containsExactly(year * YEAR);
        }
        assertThatIOException().isThrownBy(() -> follow(100 * YEAR + 1)).withMessageContaining("100 years long");
    }

    private List<Long> follow(long... timestampsNanos) throws IOException {
        List<Long> times = new ArrayList<>();
        for (long timestamp : timestampsNanos) {
            times.add(clock.moveTo(timestamp, 0, 1, line("")));
        }
        return times;
    }
}

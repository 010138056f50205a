package dev.dreamdisk.tools.trace.load;

import static dev.dreamdisk.tools.trace.Traces.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.dreamdisk.tools.harness.Archives;
import dev.dreamdisk.tools.trace.Traces;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How long a trace lasts, and in what order it runs, when its lines or its clock are not in order. */
class TimelineTest {
    private static final long SECOND = 1_000_000_000;

    /** Each request's sector is its second. There are more than are sorted at once. */
    @Test
    void shuffledDatedRowsAreSorted() throws IOException {
        int rows = 70_001;
        StringBuilder text = new StringBuilder();
        for (long row = 0; row < rows; row++) {
            long second = (500 + row * 7919) % rows;
            text.append(1_600_000_000 + second).append(',').append(second).append(",8,1,7\n");
        }
        Traces.Reading trace = read(text.toString());
        assertThat(trace.requests())
                .isEqualTo(IntStream.range(0, rows)
                        .mapToObj(second -> "write 0:" + 512 * second + "+4096 @" + second)
                        .toList());
        assertThat(trace.notes()).contains("sorted by time");
    }

    @ParameterizedTest
    @CsvSource({"1600000000, '', 60", "1600000000, --order given, 120", "0, --order given, 120", "0, --order time, 60"})
    void rowsGroupedByVolumeShareAClockIfItShowsDates(long start, String option, long seconds) throws IOException {
        String rows = rows(0, start, 61) + rows(1, start, 61);
        assertThat((option.isEmpty() ? read(rows) : read(rows, option)).nanos())
                .isSorted()
                .endsWith(seconds * SECOND);
    }

    @ParameterizedTest
    @CsvSource({"9", "61"})
    void rowsThatStartAgainWithoutDatesAreTheUsersToOrder(int count) {
        assertThatIOException()
                .isThrownBy(() -> read(rows(0, 0, count) + rows(1, 0, count)))
                .withMessageContainingAll("--order time", "--order given");
    }

    @Test
    void aStrayDateAddsNoYears() throws IOException {
        assertThat(read(rows(0, 1_600_000_000, 9) + rows(0, 1_900_000_000, 1) + rows(0, 1_600_000_009, 9))
                        .nanos())
                .endsWith(17 * SECOND, 17 * SECOND);
    }

    @Test
    void aPauseThatIsNearlyAllOfATraceIsTheUsersToJudge() throws IOException {
        String rows = rows(0, 0, 21) + rows(0, 864_020, 21);
        assertThatIOException()
                .isThrownBy(() -> read(rows))
                .withMessageContainingAll("pause of 10 days", "40 s", "--max-pause 1h", "--max-pause 365d");
        assertThat(read(rows, "--max-pause 1h").nanos()).endsWith(40 * SECOND);
        assertThat(read(rows, "--max-pause 365d").nanos()).endsWith(864_040 * SECOND);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(rows, "--max-pause 366d"))
                .withMessageContaining("up to 365d");
    }

    @Test
    void aClockThatIsSetToADateWasAlsoSetBefore() throws IOException {
        Traces.Reading trace = read(rows(0, 0, 21) + rows(0, 864_020, 21) + rows(0, 1_400_000_000, 11));
        assertThat(trace.nanos()).endsWith(50 * SECOND);
        assertThat(trace.notes()).contains("a pause of 10 days left out", "--max-pause 365d");
    }

    @Test
    void oneFilesClockBeingSetTakesNoRestFromOthers() throws IOException {
        String boot = rows(0, 0, 21) + rows(0, 1_400_000_000, 1);
        byte[] files = Archives.tar(Map.of("a", Archives.text(boot), "b", Archives.text(rows(0, 864_020, 21))));
        assertThat(read(files).nanos()).endsWith(864_040 * SECOND);
    }

    @Test
    void aPauseBetweenDatesIsRestAndTheNoteHasARemedy() throws IOException {
        Traces.Reading trace = read(rows(0, 1_600_000_000, 21) + rows(0, 1_600_864_020, 21));
        assertThat(trace.nanos()).endsWith(864_040 * SECOND);
        assertThat(trace.notes()).contains("a pause of 10 days taken as rest", "--max-pause 1h");
    }

    @Test
    void piecesThatCountFromZeroRunInTurnAsAdvised() throws IOException {
        byte[] pieces = Archives.tar(Map.of("a", Archives.text(rows(0, 0, 3)), "b", Archives.text(rows(0, 0, 4))));
        assertThatIOException().isThrownBy(() -> read(pieces)).withMessageContainingAll("t/a", "t/b", "--order given");
        assertThat(read(pieces, "--order time").nanos()).endsWith(3 * SECOND);
        assertThat(read(pieces, "--order given").nanos())
                .map(nanos -> nanos / SECOND)
                .containsExactly(0L, 1L, 2L, 2L, 3L, 4L, 5L);
    }

    @Test
    void etwsPiecesStartWhenTheySay() throws IOException {
        String piece = """
                BeginHeader
                EndHeader
                OS Version: 6.0.6001, Events Lost: 0, Trace Start: %d, Trace Length: 300 sec
                DiskWrite, 1000, System (   4), 60, 0xfa80, 0x1000, 0x1000, 283, 2
                """;
        String early = piece.formatted(128_488_000_000_000_000L);
        String late = piece.formatted(128_488_003_000_000_000L);
        assertThat(read(Archives.tar(Map.of("a", Archives.text(late), "b", Archives.text(early))))
                        .nanos())
                .containsExactly(0L, 300 * SECOND);
        assertThat(read(early + late).nanos()).containsExactly(0L, 300 * SECOND);
    }

    /** SPC's rows, a second apart. */
    private static String rows(int device, long firstSecond, int count) {
        return LongStream.range(firstSecond, firstSecond + count)
                .mapToObj(second -> device + ",3,512,w," + second + ".0\n")
                .collect(Collectors.joining());
    }
}

package dev.dreamdisk.tools.trace.format;

import static dev.dreamdisk.tools.trace.Traces.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LineParserTest {
    /** In each row, @ stands for six digits of microseconds. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            app 42 [000] 0.@: block:block_rq_issue: 8,0 W 4096 () 16 + 8 [app] | ''                  | without --deltatime
            app-42 [000] 0.@: block_rq_issue: 8,0 W 4096 () 16 + 8 [app]       | ''                  | --order time
            8,0 1 1 0.@000 42 D W 16 + 8 [app]                                 | ''                  | --order time
            @ f write 0 4096                                                   | fio version 3 iolog | as its recorder wrote it
            """)
    void gapsAreNoClockButTheTimesOfSeveralCpusAre(String row, String head, String wayOut) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        for (int rows : new int[] {50, 1500}) {
            String gaps = trace(head, row, rows, index -> random.nextInt(9000));
            assertThatIOException().isThrownBy(() -> read(gaps)).withMessageContainingAll("no clock", wayOut);
            assertThat(read(trace(head, row, rows, index -> 100 * index + random.nextInt(400)))
                            .requests())
                    .hasSize(rows);
        }
    }

    @Test
    void linesThatAreOnlyOutOfOrderCanBeSorted() throws IOException {
        String shuffled = trace("", "8,0 1 1 0.@000 42 D W 16 + 8 [app]", 50, index -> index * 31 % 50);
        assertThatIOException().isThrownBy(() -> read(shuffled)).withMessageContaining("no clock");
        assertThat(read(shuffled, "--order time").nanos()).isSorted().endsWith(49_000L);
    }

    @Test
    void shortLogsThatFioAppendedEachHaveAClock() throws IOException {
        assertThat(read(trace("fio version 3 iolog", "@ f write 0 4096", 2, index -> index)
                                .repeat(9))
                        .requests())
                .hasSize(18);
    }

    private static String trace(String head, String row, int rows, IntUnaryOperator micros) {
        StringBuilder text = new StringBuilder(head + "\n");
        for (int index = 0; index < rows; index++) {
            String digits = String.valueOf(1_000_000 + micros.applyAsInt(index)).substring(1);
            text.append(row.replace("@", digits)).append('\n');
        }
        return text.toString();
    }
}

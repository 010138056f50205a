package dev.dreamdisk.tools.trace.format;

import static dev.dreamdisk.tools.trace.Traces.assertRefused;
import static dev.dreamdisk.tools.trace.Traces.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.Traces.Reading;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TracepointParserTest {
    private static final String ISSUE = "app-42 [000] ..... 5.000000: block_rq_issue: 8,0 WS 4096 () 16 + 8 [app]\n";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            FTRACE | a 1:2 b-42 (   40) [001] d..2 5.000000: block_rq_issue: 8,0 WFS 0 () 16 + 8 be,0,4 [a + b]
            FTRACE | app-42   0..... 5.000000: block_rq_issue:   8,0 WFS 4096 (2a 00 ..) 16 + 8 [app]
            FTRACE | app-42 [000] d..1 5.000000:   8,0    D WFS 16 + 8 [app]
            FTRACE | app-42 [000] 5.000000: block_bio_queue: 253,0 WFS 16 + 8 [app]
            PERF   | app 42/43 [000] 5.000000:     1 block:block_rq_issue: 8,0 WFS 4096 () 16 + 8 0x2,0,4 [app]
            PERF   | app 42 5.000000123: block:block_rq_issue: 8,0 WFS 4096 () 16 + 8 [app]
            """)
    void whatStandsAroundTheRequestDoesNotMatter(TraceFormat format, String line) throws IOException {
        Reading trace = read(line);
        assertThat(trace.format()).isEqualTo(format);
        assertThat(trace.requests()).containsExactly("write 0:8192+4096 @0 fua");
    }

    @Test
    void theFirstIssueMayComeLongAfterOtherEvents() throws IOException {
        String others = "CPU 7 is empty\n".repeat(200)
                + "<idle>-0 [000] 4.000000: block_rq_complete: 8,0 R () 0 + 8 [0]\n"
                + "sh-7 [000] 4.500000: tracing_mark_write: 1.0: block_rq_issue: 8,0 W 0 () 0 + 8\n".repeat(1500);
        assertThat(read(others + ISSUE + "\tffffffff8123 blk_mq_start_request+0x1 (vmlinux)\n")
                        .requests())
                .containsExactly("write 0:8192+4096 @0");
    }

    @Test
    void aRequeuedRequestCountsOnce() throws IOException {
        assertThat(read(ISSUE + "app-42 [000] 5.000000: block_rq_requeue: 8,0 WS () 16 + 8 [0]\n" + ISSUE)
                        .requests())
                .hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# entries-in-buffer/entries-written: 12/120   #P:2",
                "CPU:1 [LOST 9 EVENTS]",
                "CPU:0 [52 EVENTS DROPPED]"
            })
    void lostEventsAreReported(String line) throws IOException {
        assertThat(read(ISSUE + line).notes()).contains("line 2: the recorder says that it lost events");
        assertThat(read("# entries-in-buffer/entries-written: 12/12   #P:2\n" + ISSUE)
                        .notes())
                .doesNotContain("lost");
    }

    @Test
    void aClockThatCountsTicksNeedsAUnit() throws IOException {
        String trace = ISSUE.replace("5.000000", "5000") + ISSUE.replace("5.000000", "5250");
        assertRefused(trace, 1, "'5000' is not in seconds");
        assertThat(read(trace, "--units time=ns").nanos()).containsExactly(0L, 250L);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a-1 [000] 6.0: block_rq_issue: 8,0 WS 4096 () 16",
                "a-1 [000] 6.0: block_rq_issue: dev=0x800000 sector=16 nr_sector=8",
                "a-1 [000] block_rq_issue: 8,0 WS 4096 () 16 + 8 [a]"
            })
    void aBlockEventThatCannotBeReadIsNamed(String line) {
        assertRefused(ISSUE + line, 2, "expected TIME: EVENT:");
    }
}

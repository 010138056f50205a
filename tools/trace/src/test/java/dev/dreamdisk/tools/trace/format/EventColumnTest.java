package dev.dreamdisk.tools.trace.format;

import static dev.dreamdisk.tools.trace.Traces.assertRefused;
import static dev.dreamdisk.tools.trace.Traces.read;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EventColumnTest {
    private static final String TWICE = """
            time (s),phase,op,offset,size
            0,FIRST,w,0,512
            1,FIRST,w,512,512
            2,SECOND,w,0,512
            3,SECOND,w,512,512
            4,FIRST,r,0,512
            8,SECOND,r,0,512
            """;

    @ParameterizedTest
    @CsvSource({"D, C", "issue, complete", "block_rq_issue, block_rq_complete", "Start, End"})
    void aRequestWithTwoRowsCountsOnce(String issue, String completion) throws IOException {
        String trace = TWICE.replace("FIRST", issue).replace("SECOND", completion);
        assertThat(read(trace).requests()).containsExactly("write 0:0+512 @0", "write 0:512+512 @1", "read 0:0+512 @4");
        assertThat(read(trace).notes()).contains("assumed that column 2", "3 other events left out");
        assertThat(read(trace, "--event C").requests()).last().isEqualTo("read 0:0+512 @6");
    }

    @Test
    void unknownWordsThatPairRowsNeedAChoiceAndEitherAdviceWorks() throws IOException {
        assertRefused(TWICE, 2, "add --columns event=2 to count only the first, or --columns device=2 to count both");
        assertThat(read(TWICE, "--columns event=2").nanos()).containsExactly(0L, 1_000_000_000L, 4_000_000_000L);
        assertThat(read(TWICE, "--columns device=2").requests()).hasSize(6);
    }

    @Test
    void theDrivesCAndDAreNoEvents() throws IOException {
        assertThat(read("letter,op,offset,size\nC,w,0,512\nD,w,512,512\nC,r,4096,512\n")
                        .requests())
                .hasSize(3);
    }
}

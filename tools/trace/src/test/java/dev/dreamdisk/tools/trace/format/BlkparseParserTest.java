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

class BlkparseParserTest {
    private static final String FIRST = "8,0 0 1 0.000000000 42 D W 0 + 1 [app]\n";

    /** Each event takes its own time, so a request's time tells which one was counted. */
    private static final String TWO_REQUESTS = """
              8,0    1        1     0.000000000  4242  Q  WS 2048 + 8 [app]
              8,0    1        2     0.000001000  4242  G  WS 2048 + 8 [app]
              8,0    1        3     0.000002000  4242  P   N [app]
              8,0    1        4     0.000003000  4242  I  WS 2048 + 8 [app]
              8,0    1        5     0.000004000  4242 UT   N [app] 1
              8,0    1        6     0.000005000  4242  D  WS 2048 + 8 [app]
              8,0    1        7     0.000900000     0  C  WS 2048 + 8 [0]
              8,0    0        1     1.000000000  4243  Q   R 3 + 1 [Web Content]
              8,0    0        2     1.100003000  4243  I   R 3 + 1 [Web Content]
              8,0    0        3     1.200005000  4243  D   R 3 + 1 [Web Content]
              8,0    0        4     1.300900000     0  C   R 3 + 1 [0]
            """;

    @Test
    void aRequestCountsOnceWhenItIsIssued() throws IOException {
        Reading trace = read(TWO_REQUESTS);
        assertThat(trace.format()).isEqualTo(TraceFormat.BLKPARSE);
        assertThat(trace.requests()).containsExactly("write 0:1048576+4096 @0", "read 0:1536+512 @1.2");
        assertThat(trace.devices()).containsExactly("8,0");
        assertThat(trace.notes()).hasLineCount(1).contains("9 other events left out, as only D events");
    }

    @ParameterizedTest
    @CsvSource({"Q, 1", "i, 1.1", "D, 1.2", "C, 1.3"})
    void anotherEventMayBeChosen(String event, String seconds) throws IOException {
        assertThat(read(TWO_REQUESTS, "--event " + event).requests())
                .containsExactly("write 0:1048576+4096 @0", "read 0:1536+512 @" + seconds);
    }

    @ParameterizedTest
    @CsvSource({"D, 1", "DQ, 1.1", "DQI, 1.3"})
    void withoutIssueEventsTheEarliestKindCounts(String missing, String seconds) throws IOException {
        assertThat(read(TWO_REQUESTS.replaceAll(".*  [" + missing + "] .*\n", ""))
                        .requests())
                .containsExactly("write 0:1048576+4096 @0", "read 0:1536+512 @" + seconds);
    }

    @Test
    void issueEventsThatStartLateAreNotDroppedInSilence() throws IOException {
        String trace = "8,0 0 1 0.0 42 Q W 0 + 1 [app]\n".repeat(1500) + "8,0 0 2 45.0 42 D W 0 + 1 [app]\n";
        assertThat(read(trace).notes()).contains("D events start 45 s into the trace", "--event");
        assertThat(read(trace, "--event Q").requests()).hasSize(1500);
    }

    /** The letters are those of the kernel's blk_fill_rwbs. */
    @ParameterizedTest
    @CsvSource({
        "R 2 + 8 [app], read 0:1024+4096 @1",
        "RA 2 + 8 [app], read 0:1024+4096 @1",
        "WSM 2 + 8 [app], write 0:1024+4096 @1",
        "W 2 + 8, write 0:1024+4096 @1",
        "WF 2 + 8 [app], write 0:1024+4096 @1 fua",
        "FW 2 + 8 [app], write 0:1024+4096 @1 preflush",
        "FWFS 2 + 8 [app], write 0:1024+4096 @1 preflush fua",
        "DS 2 + 8 [app], trim 0:1024+4096 @1",
        "N 2 + 8 [app], trim 0:1024+4096 @1",
        "WZS 2 + 6291456 [app], trim 0:1024+3221225472 @1",
        "WZFS 2 + 8 [app], trim 0:1024+4096 @1 fua",
        "FN [app], flush 0:0+0 @1",
        "F [app], flush 0:0+0 @1",
        "FWS 2 [0], flush 0:0+0 @1",
        "FF 2 + 0 [app], flush 0:0+0 @1"
    })
    void theRwbsFieldGivesTheOperationAndItsFlags(String rest, String request) throws IOException {
        assertThat(read(FIRST + "8,0 0 2 1.0 42 D " + rest + "\n8,0 0 3 2.0 42 D W 0 + 1 [app]")
                        .requests())
                .containsExactly("write 0:0+512 @0", request, "write 0:0+512 @2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"N 0 [smartd]", "R 36 (12 00 00 00 24 00) [scsi_id]", "N (00 ..) [udisksd]", "W 8 + 0 [a]"})
    void aDeviceCommandIsCountedButIsNoRequest(String rest) throws IOException {
        Reading trace = read(FIRST + "8,0 0 2 1.0 42 D " + rest);
        assertThat(trace.requests()).containsExactly("write 0:0+512 @0");
        assertThat(trace.notes()).contains("line 2: left out as a device command");
    }

    @Test
    void aRequeuedRequestCountsOnceAndOnlyOnItsOwnDevice() throws IOException {
        Reading trace = read("""
                8,0 0 1 0.0 42 D W 16 + 8 [app]
                8,0 0 2 1.0 42 R W 16 + 8 [0]
                8,16 0 3 2.0 42 D W 16 + 8 [app]
                8,0 0 4 3.0 42 D W 24 + 8 [app]
                8,0 0 5 4.0 42 D W 16 + 8 [app]
                8,0 0 6 5.0 42 D W 16 + 8 [app]
                """);
        assertThat(trace.requests())
                .containsExactly(
                        "write 0:8192+4096 @0",
                        "write 1:8192+4096 @2",
                        "write 0:12288+4096 @3",
                        "write 0:8192+4096 @5");
        assertThat(trace.notes()).contains("1 requeued request issued again");
    }

    @Test
    void aRequeueHidesNoQueueEvent() throws IOException {
        String trace = "8,0 0 1 0.0 42 Q W 16 + 8 [a]\n8,0 0 2 1.0 42 R W 16 + 8 [0]\n8,0 0 3 2.0 42 Q W 16 + 8 [a]\n";
        assertThat(read(trace).requests()).hasSize(2);
    }

    @Test
    void aDeviceWithoutTheCountedEventIsNamed() throws IOException {
        Reading trace = read("253,0 0 1 0.0 42 Q W 0 + 1 [app]\n" + FIRST);
        assertThat(trace.requests()).containsExactly("write 1:0+512 @0");
        assertThat(trace.notes()).contains("no requests, for 253,0;");
    }

    @Test
    void theSummaryIsCountedAndLeftOut() throws IOException {
        Reading trace = read(FIRST + """
                CPU0 (sda):
                 Reads Queued:           0,        0KiB  Writes Queued:           1,        4KiB
                 Read depth:             0               Write depth:             1
                 IO unplugs:             1               Timer unplugs:           0

                Throughput (R/W): 0KiB/s / 4KiB/s
                Events (sda): 1 entries
                Skips: 0 forward (0 -   0.0%)
                """);
        assertThat(trace.requests()).containsExactly("write 0:0+512 @0");
        assertThat(trace.notes()).contains("7 lines, from line 2: left out as blkparse's summary");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "8,0 0 2 1.0 42 D | expected DEVICE",
                "8,0 0 2 1.0 42 D W | expected DEVICE",
                "8,0 0 2 1.0 42 D W 16 | expected DEVICE",
                "8,0 0 2 1.0 42 D W 16 + | expected DEVICE",
                "8,0 0 2 1.0 42 D W 16 8 [app] | expected DEVICE",
                "8,0 0 2 1.0 42 7 W 16 + 8 [app] | expected DEVICE",
                "8,0 0 2 1.0 42 _ W 16 + 8 [app] | expected DEVICE",
                "8,0 0 2 1.0 42 issue W 16 + 8 [app] | expected DEVICE",
                "sda 0 2 1.0 42 D W 16 + 8 [app] | expected DEVICE",
                "8,0 0 2 1.0 42 D X 16 + 8 [app] | the operation 'X'",
                "8,0 0 2 1.0 42 D W 1x + 8 [app] | the sector '1x'"
            })
    void aMalformedLineIsNamed(String line, String cause) {
        assertRefused(FIRST + line, 2, cause);
    }

    @Test
    void aRemapIsJustAnotherEvent() throws IOException {
        assertThat(read("8,0 0 1 0.0 42 A W 2048 + 1 <- (8,1) 0\n" + FIRST).requests())
                .containsExactly("write 0:0+512 @0");
    }

    /** The events are a second apart, and all of one sector. */
    @ParameterizedTest
    @CsvSource({"QRDC, 1, false", "DCRDC, 2, false", "QDCQRRDC, 2, false", "RDRDC, 1, true", "DDRRDDCC, 2, true"})
    void aRequeueUndoesOnlyAnIssueThatIsInFlight(String events, int requests, boolean repeated) throws IOException {
        StringBuilder text = new StringBuilder();
        for (int at = 0; at < events.length(); at++) {
            text.append("8,0 0 1 " + at + ".0 42 " + events.charAt(at) + " W 16 + 8 [app]\n");
        }
        Reading trace = read(text.toString());
        assertThat(trace.requests()).hasSize(requests);
        assertThat(trace.notes().contains("counted once")).isEqualTo(repeated);
    }
}

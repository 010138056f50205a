package dev.dreamdisk.tools.crash;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** In a run, '!' is a flush of the drive, ';' ends a line, and '|' parts two writes. */
class BufferingTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "!!!1;2;3;",
                "!put a 1;delete b;",
                "starting;!!!1;2;3;!done;",
                "!opened;!!!1;2;3;4;5;6;7;!closed;!done;",
                // Through grep, which writes each line by itself.
                "!!!saved 1;|saved 2;|saved 3;"
            })
    void linesThatAllComeAtTheEndWereHeldBack(String run) {
        assertThat(heldBack(run)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "!!!",
                "!!!done;",
                "!!!saved;|done;",
                "!!1;!!2;!!3;",
                "1;2;3;!!",
                "!!1;2;!!3;4;5;",
                "!!1;|2;|3;",
                "!1;!2;!3;!took 1 s;3 rows;0 errors;no retries;",
                "!!!!!![main 1a2b3c] first;| 1 file changed, 1 insertion(+);| create mode 100644 a;"
            })
    void promptLinesBatchesAndSummariesWereNot(String run) {
        assertThat(heldBack(run)).isFalse();
    }

    @Test
    void blocksAreToldFromBatchesThatAreAcknowledgedTogether() {
        String lines = "row 1234;".repeat(455);

        assertThat(heldBack(("!!" + lines + "r").repeat(3))).isTrue();
        assertThat(heldBack(("!".repeat(455) + lines).repeat(3))).isTrue();
        assertThat(heldBack(("!!" + lines).repeat(3))).isFalse();
    }

    @Test
    void anUpdateMayBeReportedInAFewLongLines() {
        String text = "x".repeat(600);

        assertThat(heldBack(("!!!!saved " + text + ";|" + text + ";").repeat(5)))
                .isFalse();
        assertThat(heldBack(("!!!!" + (text + ";").repeat(3)).repeat(5))).isTrue();
    }

    private static boolean heldBack(String run) {
        Buffering buffering = new Buffering();
        for (String burst : run.split("!", -1)) {
            for (String write : burst.split("\\|", -1)) {
                byte[] piece = write.replace(';', '\n').getBytes(UTF_8);
                buffering.printed(piece, piece.length);
            }
            buffering.endBurst();
        }
        return buffering.heldLinesBack();
    }
}

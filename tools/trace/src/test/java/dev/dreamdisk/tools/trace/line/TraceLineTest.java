package dev.dreamdisk.tools.trace.line;

import static dev.dreamdisk.tools.trace.Traces.line;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TraceLineTest {
    @ParameterizedTest
    @ValueSource(strings = {"", " \t\f", ",,,", ";;", "\"\",\"\"", " \u00a0,\u3000"})
    void anEmptyRowOfASpreadsheetIsBlank(String text) {
        assertThat(line(text).isBlank()).isTrue();
        assertThat(line(text + "0").isBlank()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"#", "# a", "\t # a", "% a", "// a", "; a", "```csv", "#### Part two", "#TRACE,v1"})
    void commentsComeInManyStyles(String text) {
        assertThat(line(text).isComment(false)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/", "/dev/sda add", "0 # a", "#N/A,8,512,w,0", "#DIV/0!;8", "#REF!\t8", "#####,8,512"})
    void aPathOrASpreadsheetsErrorIsNoComment(String text) {
        assertThat(line(text).isComment(false)).isFalse();
    }

    @Test
    void quotedTextIsShortAndCannotDriveATerminal() {
        assertThat(TraceLine.quote(" a\tb\033[2J\u202e ")).isEqualTo("'a b?[2J?'");
        assertThat(TraceLine.quote("x".repeat(60))).doesNotContain("...");
        assertThat(TraceLine.quote("x".repeat(5000))).hasSizeLessThan(80).endsWith("x...'");
    }
}

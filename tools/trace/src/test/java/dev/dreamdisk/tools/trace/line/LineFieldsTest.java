package dev.dreamdisk.tools.trace.line;

import static dev.dreamdisk.tools.trace.Traces.line;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LineFieldsTest {
    /** The cells are joined by slashes. Quotes are those of RFC 4180. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                ", | a,b,c | a/b/c",
                ", | `a , \tb\t ,c ` | a/b/c",
                ", | `,a,, ,b,, ` | /a///b",
                ", | \"a,b\", \"c\" | a,b/c",
                ", | \"say \"\"a,b\"\"\",\"\",c | say \"a,b\"//c",
                ", | 3\",5\" | 3\"/5\"",
                ", | \u00a0a\u00a0,b | a/b",
                "`\t` | `a\t\t b c` | a//b c",
                "` ` | `\ta \t b  c ` | a/b/c",
                "` ` | \"a b\" c \"d\" | a b/c/d"
            })
    void aLineIsCutAtSeparatorsOutsideQuotes(char separator, String text, String cells) {
        LineFields fields = LineFields.of(line(text), separator);
        assertThat(String.join("/", fields.texts())).isEqualTo(cells);
        assertThat(fields.hasOpenQuote()).isFalse();
    }

    @Test
    void theBoundsOfAFieldLeaveOutItsBlanksAndQuotes() {
        LineFields fields = LineFields.of(line("a, \"bc\"\t, ,"), ',');
        assertThat(List.of(fields.start(1), fields.end(1))).containsExactly(4, 6);
        assertThat(List.of(fields.count(), fields.filledCount())).containsExactly(4, 2);
        assertThat(fields.text(4)).isEmpty();
        assertThat(LineFields.of(line(",,"), ',').filledCount()).isZero();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                ", | a,b,c # d,e | a/b/c",
                ", | a,b #1,c | a/b #1/c",
                ", | a,b,c#1 | a/b/c#1",
                "' ' | a b c # d | a/b/c",
                "' ' | a b #c | a/b/#c"
            })
    void aCommentStartsOnlyAfterTheLastField(char separator, String text, String cells) {
        LineFields fields = new LineFields(separator);
        fields.split(line(text), 2);
        assertThat(String.join("/", fields.texts())).isEqualTo(cells);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a,\"b,c", "a,\"", "a,\"b\"\""})
    void anOpenQuoteIsReportedForItsLineAlone(String text) {
        LineFields fields = LineFields.of(line(text), ',');
        assertThat(fields.hasOpenQuote()).isTrue();
        assertThat(fields.length(1)).isNotNegative();
        fields.split(line("a"), 0);
        assertThat(fields.hasOpenQuote()).isFalse();
    }

    @Test
    void aRowMayBeWide() {
        LineFields fields = LineFields.of(line("x,".repeat(999) + "last"), ',');
        assertThat(fields.texts()).hasSize(1000).startsWith("x").endsWith("last");
    }

    @ParameterizedTest
    @CsvSource({"read, true", "ReAD, true", "real, false", "lead, false", "rea, false", "reads, false"})
    void aWordMatchesInAnyCase(String text, boolean matches) {
        assertThat(LineFields.of(line("1 " + text), ' ').is(1, "read")).isEqualTo(matches);
    }
}

package dev.dreamdisk.tools.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class CsvWriterTest {
    @Test
    void numbersAreNumbers() throws IOException {
        assertThat(row(-3, 2.50, 3e9, 1.25e-9, Double.NaN, null, "-40")).isEqualTo("-3,2.5,3000000000,1.25E-9,,,-40\n");
    }

    @Test
    void separatorsAndQuotesStayInTheirCell() throws IOException {
        assertThat(row("a,b", "say \"x\"", "two\nlines", "a;=1", "plain"))
                .isEqualTo("\"a,b\",\"say \"\"x\"\"\",\"two\nlines\",\"a;=1\",plain\n");
    }

    @Test
    void formulasStayText() throws IOException {
        assertThat(row("=1+1", "+x", "-1+1", "@SUM(A1)", " =1", "\tx"))
                .isEqualTo("'=1+1,'+x,'-1+1,'@SUM(A1),' =1,\"'\tx\"\n");
    }

    private static String row(Object... cells) throws IOException {
        StringBuilder out = new StringBuilder();
        new CsvWriter(out).row(cells);
        return out.toString();
    }
}

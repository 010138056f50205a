package dev.dreamdisk.tools.trace.format;

import static dev.dreamdisk.tools.trace.Traces.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.dreamdisk.tools.trace.Traces;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DamagedLinesTest {
    private static final String ROW = "1456135200.5,0.000806,W,4,8192,512\n";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1456135199.991456135200.5,0.000806,W,4,8192,512",
                "1456135200.5,0.0008,W,4,81456135200.5,0.000806,W,4,8192,512",
                "1456135200.5,0.000806,W,4,8192,5121456135200",
                "1456135200.5,0.0"
            })
    void aDamagedRowIsSkippedAndCountedOnlyIfAsked(String damaged) throws IOException {
        String rows = ROW + damaged + "\n" + ROW + damaged + "\n" + ROW;
        Traces.assertRefused(rows, 2, "--skip-damaged");
        Traces.Reading trace = read(rows, "--skip-damaged");
        assertThat(trace.requests()).hasSize(3).containsOnly("write 0:8192+512 @0");
        assertThat(trace.notes()).contains("2 lines, from line 2: left out as damaged");
    }

    @Test
    void aTenthIsTheMostThatIsSkipped() throws IOException {
        String damaged = "1456135200.5,0.0\n".repeat(11);
        assertThat(read(ROW.repeat(99) + damaged, "--skip-damaged").requests()).hasSize(99);
        assertThatIOException()
                .isThrownBy(() -> read(ROW.repeat(98) + damaged, "--skip-damaged"))
                .withMessageContainingAll("11 lines cannot be read", "line 99");
    }
}

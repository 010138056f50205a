package dev.dreamdisk.tools.view;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.tools.harness.StatusBuilder;
import dev.dreamdisk.tools.text.Terminal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WearTextTest {
    private static final Terminal COLOURED = new Terminal(true, true, false);

    private final StatusBuilder drive = new StatusBuilder("none");

    /** In ECMA-48, 32 is green, 33 yellow and 31 red. */
    @ParameterizedTest
    @CsvSource({"0.79, good, 32", "0.8, worn, 33", "1, failing, 31"})
    void healthHasTheColoursOfATrafficLight(double lifeUsed, String health, int colour) {
        drive.lifeUsed(lifeUsed);
        assertThat(screen(COLOURED)).contains("\033[1;" + colour + "m" + health + "\033[0m");
    }

    @Test
    void colourMovesNoColumn() {
        drive.lifeUsed(0.4);
        assertThat(screen(COLOURED).replaceAll("\033\\[[\\d;]+m", "")).isEqualTo(screen(Terminal.PLAIN));
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "0.4, 12", "1, 30", "2.5, 30"})
    void theBarOfLifeHasThirtyCells(double lifeUsed, int filled) {
        drive.lifeUsed(lifeUsed);
        assertThat(screen(Terminal.PLAIN)).contains("Life used  " + "#".repeat(filled) + ".".repeat(30 - filled) + " ");
    }

    private String screen(Terminal terminal) {
        return text(terminal).screen();
    }

    @ParameterizedTest
    @CsvSource({
        "0.25, 0, 0, 'The drive is in good health, and has used 25.0% of its life. Nothing has been written to it.'",
        "0.85, 0, 0, 'The drive is worn but works: it has used 85.0% of its life. Nothing has been written to it.'",
        "0.5, 3, 0, 'The drive is worn but works: it has used 50.0% of its life, and retired 3 of its blocks.'",
        "0.5, 0, 2, 'The drive is failing: it lost data in 2 of its page reads, and has used 50.0% of its life.'",
        "1.2, 0, 0, 'The drive is failing: it has used 120.0% of its life.'"
    })
    void itStartsWithTheAnswer(double lifeUsed, int retired, int lost, String answer) {
        drive.lifeUsed(lifeUsed).count(Counter.RETIRED_BLOCKS, retired).count(Counter.UNCORRECTABLE, lost);
        assertThat(text(Terminal.PLAIN).screen().replace('\n', ' ')).startsWith(answer);
    }

    @Test
    void inAnyHeightItFitsAndKeepsTheAnswer() {
        WearText text = text(Terminal.PLAIN);
        for (int rows = 1; rows < 60; rows++) {
            assertThat(text.screen("Now\n", rows).text().lines())
                    .hasSizeBetween(1, rows)
                    .first()
                    .asString()
                    .startsWith("The drive is");
        }
        assertThat(text.screen("Now\n", 22).text())
                .contains("Kind", "Life used", "Now", "Host", "Errors", "Blocks", "7 ")
                .doesNotContain("RBER");
        assertThat(text.screen("", 22).cut()).isTrue();
        assertThat(text.screen("", 60)).isEqualTo(new WearText.Screen(text.screen(), false));
    }

    private WearText text(Terminal terminal) {
        return new WearText("d.img", drive.build(), false, terminal);
    }
}

package dev.dreamdisk.tools.inspect;

import static org.assertj.core.api.Assertions.assertThat;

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
        return new WearText("d.img", drive.build(), false, terminal).screen();
    }
}

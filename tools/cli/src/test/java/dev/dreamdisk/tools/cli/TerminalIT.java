package dev.dreamdisk.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Dreamdisk;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Shell;
import dev.dreamdisk.tools.text.Human;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The built command on a pseudo-terminal, which util-linux's {@code script} provides. */
@Tag("long")
class TerminalIT {
    private static final String ESCAPE = "\033";
    private static final String BOLD_GREEN = ESCAPE + "[1;32m";
    private static final String RESET = ESCAPE + "[0m";

    private static final String SMALL = "stty rows 24 cols 80;";

    @TempDir
    Path directory;

    @BeforeEach
    void makeAnImageAndATrace() throws IOException {
        Require.tools("script");
        Cli.run("create", directory.resolve("d.img"), "--size=16M").ok();
        Files.writeString(directory.resolve("trace"), "0,0,8192,w,0\n");
    }

    /** By the convention of NO_COLOR, an empty value is as none. */
    @ParameterizedTest
    @CsvSource({"''", "NO_COLOR="})
    void aTerminalGetsColoursAndBlocks(String variables) throws Exception {
        assertThat(onTerminal(variables, "wear d.img")).contains(BOLD_GREEN + "good" + RESET, "░".repeat(30));
    }

    @Test
    void noColorTakesTheColoursAndLeavesTheBlocks() throws Exception {
        assertThat(onTerminal("NO_COLOR=1", "wear d.img"))
                .contains("good", "░".repeat(30))
                .doesNotContain(ESCAPE);
    }

    @ParameterizedTest
    @CsvSource({"TERM=dumb, wear d.img", "'', wear d.img | cat"})
    void aDumbTerminalOrAPipeGetsPlainAscii(String variables, String arguments) throws Exception {
        assertThat(onTerminal(variables, arguments))
                .contains("good", ".".repeat(30))
                .matches("[ -~\r\n]*");
    }

    @ParameterizedTest
    @CsvSource({"replay trace, Replaying 100%", "check d.img, Checking +\\d+%"})
    void aProgressBarIsDrawnBesideTheOutputAndThenWiped(String arguments, String bar) throws Exception {
        assertThat(onTerminal("", arguments + " --json >out")).containsPattern("\r" + bar + "[^\r]*\r {79}\r");
        assertThat(new ObjectMapper()
                        .readTree(directory.resolve("out").toFile())
                        .has("schema"))
                .isTrue();
    }

    @Test
    void aLogGetsNoProgressBar() throws Exception {
        assertThat(onTerminal("", "replay trace 2>log")).doesNotContain("Replaying");
        assertThat(directory.resolve("log")).content().startsWith("note: ").doesNotContain("Replaying", "\r");
    }

    @Test
    void wearFitsTwentyFourRowsUnlessAllIsAskedFor() throws Exception {
        String fitted = onTerminal(SMALL + " NO_COLOR=1", "wear d.img");
        assertThat(fitted).startsWith("The drive is in good health").contains("Blocks", "wear --all");
        assertThat(fitted.lines()).hasSizeLessThan(24).allMatch(line -> line.length() <= 80);
        assertThat(onTerminal(SMALL, "wear d.img --all")).contains("RBER").doesNotContain("wear --all");
    }

    /** The second key is Ctrl-C, whose signal is ignored if the tests were started in the background. */
    @ParameterizedTest
    @CsvSource({"113, 0", "3, 130"})
    void watchFitsTooAndAKeyEndsItWithTheTerminalAsItWas(int key, int status) throws Exception {
        String command = "trap : INT; " + SMALL + " stty -g >before; " + dreamdisk()
                + " wear d.img --watch --interval 0.1; echo status $?; stty -g >after";
        String shown = Shell.run(directory, "bash", "-c", """
                { until grep -qs Now typescript; do sleep 0.1; done; printf %s "$1"; until [ -s after ]; do sleep 0.1; done; } |
                  env --default-signal=INT TERM=xterm SHELL=/bin/sh script --quiet --flush --command "$0" typescript
                """, command, Character.toString(key))
                .ok()
                .out();
        assertThat(shown).contains("Press q to quit.", "status " + status);
        assertThat(shown.substring(0, shown.indexOf("status ")).split(ESCAPE + "\\[H", -1))
                .hasSizeGreaterThan(2)
                .allMatch(frame ->
                        frame.chars().filter(character -> character == '\n').count() < 24);
        assertThat(directory.resolve("after")).hasSameTextualContentAs(directory.resolve("before"));
    }

    /** As after su, when the terminal is another user's. Root has to give up its right to open any file. */
    @Test
    void wearFitsATerminalThatItCannotOpenAnew() throws Exception {
        String unprivileged = "$([ $(id -u) != 0 ] || echo setpriv --bounding-set=-dac_override,-dac_read_search)";
        assertThat(onTerminal(SMALL + " chmod 0 $(tty); " + unprivileged, "wear d.img"))
                .contains("wear --all");
    }

    private static String dreamdisk() {
        return Human.shellWord(Dreamdisk.command().get(0));
    }

    /** All that reached the terminal. Both arguments are shell text. */
    private String onTerminal(String variables, String arguments) throws IOException, InterruptedException {
        String command = variables + " " + dreamdisk() + " " + arguments;
        return Shell.run(
                        directory,
                        "env",
                        "--unset=NO_COLOR",
                        "TERM=xterm",
                        "LC_ALL=C.UTF-8",
                        "SHELL=/bin/sh",
                        "script",
                        "--quiet",
                        "--return",
                        "--command",
                        command,
                        "/dev/null")
                .ok()
                .out();
    }
}

package dev.dreamdisk.tools.text;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Dreamdisk;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The built command on a pseudo-terminal, which util-linux's {@code script} provides. */
class TerminalIT {
    private static final String ESCAPE = "\033";
    private static final String BOLD_GREEN = ESCAPE + "[1;32m";
    private static final String RESET = ESCAPE + "[0m";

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

    /** All that reached the terminal. Both arguments are shell text. */
    private String onTerminal(String variables, String arguments) throws IOException, InterruptedException {
        String command = variables + " " + Human.shellWord(Dreamdisk.command().get(0)) + " " + arguments;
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

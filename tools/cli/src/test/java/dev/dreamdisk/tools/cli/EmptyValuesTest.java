package dev.dreamdisk.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.harness.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.Model.OptionSpec;

class EmptyValuesTest {
    private static final List<String> MEANINGFUL = List.of("--attach", "--run", "--bind", "--device");

    @TempDir
    Path directory;

    @Test
    void everyOptionOfEveryCommandIsRefusedByItsName() {
        Main.commandLine().getSubcommands().forEach((name, command) -> {
            for (OptionSpec option : command.getCommandSpec().options()) {
                if (!option.usageHelp() && !option.versionHelp() && !MEANINGFUL.contains(option.longestName())) {
                    Stream<Object> paths = command.getCommandSpec().positionalParameters().stream()
                            .map(parameter -> directory.resolve("missing"));
                    Cli.run(Stream.concat(Stream.of(name, option.longestName() + "="), paths)
                                    .toArray())
                            .refused(2, option.longestName());
                }
            }
        });
        assertThat(directory).isEmptyDirectory();
    }

    @ParameterizedTest
    @CsvSource({"create, IMAGE", "wear, IMAGE", "replay, TRACE"})
    void soIsAPath(String command, String label) {
        Cli.run(command, "").refused(2, label + " is empty");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            serve --config|profile = ""|mine.toml: profile is empty
            serve --config|size = []|mine.toml: size is empty
            serve --config|read_only = ""|mine.toml: read_only is empty
            serve --config|port = ""|mine.toml: port is empty
            serve --config|tls = ""|mine.toml: tls is empty
            serve --config|set.coding = ""|mine.toml: coding cannot be ''
            create --profile|profile = ""|mine.toml: profile cannot be ''
            """)
    void aFileAndItsKeyAreNamed(String words, String line, String message) throws IOException {
        Path file = Files.writeString(directory.resolve("mine.toml"), line + "\n");
        Cli.run(words.split(" ")[0], directory.resolve("d.img"), words.split(" ")[1], file)
                .refused(2, message);
        assertThat(directory.resolve("d.img")).doesNotExist();
    }

    @Test
    void aValueThatIsOverruledDoesNoHarm() throws IOException {
        Cli.run("create", directory.resolve("d.img"), "--size=", "--size=16M").ok();
        Path file = Files.writeString(directory.resolve("mine.toml"), "profile = ''\n");
        assertThat(ConfigFile.expand(new String[] {"serve", "d.img", "--config=" + file, "--profile", "emmc"}))
                .endsWith("--profile", "emmc");
    }
}

package dev.dreamdisk.tools.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dreamdisk.hfsl.api.Drive;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Dreamdisk;
import dev.dreamdisk.tools.harness.Result;
import dev.dreamdisk.tools.harness.SampleData;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandsTest {
    /** It takes a second to make, so the tests share it and work on copies. */
    private static Path usedImage;

    @TempDir
    Path directory;

    @BeforeAll
    static void makeAUsedImage(@TempDir Path shared) throws IOException {
        usedImage = Cli.usedImage(shared.resolve("used.img"));
    }

    @ParameterizedTest
    @CsvSource({"1G, 1G", "1g, 1G", "1GiB, 1G", "1.5G, 1536M", "16M, 16M", "1T, 1T"})
    void sizesMayBeTypedInManyWays(String typed, String stored) {
        Cli.run("create", directory.resolve("d.img"), "--size", typed).ok();
        assertThat(Cli.run("set", directory.resolve("d.img")).ok().out()).startsWith("size=" + stored + "\n");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--size=15M | 16M to 1T",
                "--size=big | 16M to 1T",
                "--set=codeing=plain | did you mean coding",
                "--set=spare=9 | 0.01 to 2",
                "--set=ssw | KEY=VALUE",
                "--set=spare=NaN | 0.01 to 2",
                "--profile=tlc | no profile",
                "--set=gc=java.lang.String | must implement GcPolicy",
                "--frob | --help"
            })
    void badInputGetsOneLineAndCreatesNothing(String argument, String cause) {
        Cli.run("create", directory.resolve("d.img"), argument).refused(2, cause);
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void everyWayToADriveThatIsDeadAtBirthWarnsOfIt() throws IOException {
        Path dead = directory.resolve("dead.img");
        String warning = "wears out before it is full once";
        assertThat(Cli.run("create", dead, "--size", "16M", "--set", "ecc_bits=1")
                        .ok()
                        .err())
                .hasLineCount(1)
                .contains(warning, "ecc_bits");
        assertThat(Cli.run("set", dead, "retire=off").ok().err()).isEmpty();
        assertThat(Cli.run("set", dead, "retire=on").ok().err()).contains(warning);
        Path trace = Files.writeString(directory.resolve("t.csv"), "1,host,0,Write,0,4096,0\n");
        assertThat(Cli.run("replay", trace, "--set", "ecc_bits=1").ok().err().replaceAll("\\s+", " "))
                .contains(warning);
    }

    @Test
    void otherFilesAreRefusedAndLeftAlone() throws IOException {
        Path file = Files.write(directory.resolve("thesis"), SampleData.text(100_000));
        Cli.run("create", file).refused(1, "already exists");
        for (String command : List.of("wear", "set", "check", "forecast")) {
            Cli.run(command, file).refused(1, "not a dreamdisk image");
            Cli.run(command, directory).refused(1, "not a regular file");
            Cli.run(command, directory.resolve("missing")).refused(1, "no such file");
        }
        Cli.run("create", directory.resolve("d.img")).ok();
        Cli.run("report", directory.resolve("d.img"), "-o", file).refused(1, "not a report");
        assertThat(file).hasBinaryContent(SampleData.text(100_000));
    }

    @Test
    void aProfileFileBuildsOnAProfileAndNamesItsBadValues() throws IOException {
        Path profile = Files.writeString(
                directory.resolve("p.toml"), "\ufeff# mine\r\nProfile = \"dsal\"\r\n\r\n[pcm]\r\nSSW = \"1K\"");
        Cli.run("create", directory.resolve("d.img"), "--profile", profile, "--set", "channels=4")
                .ok();
        assertThat(Cli.run("set", directory.resolve("d.img")).out())
                .contains("page_size=2K\n", "ssw=1K\n", "\nchannels=4\n");
        Files.writeString(profile, "ssw = 0\nspare = 7\n");
        Cli.run("create", directory.resolve("e.img"), "--profile", profile).refused(2, "p.toml: spare cannot be");
    }

    @Test
    void textUnderDream2DoesLittleDamageAndIsNotInTheImage() throws IOException {
        byte[] text = SampleData.text(4 << 20);
        Map<String, Double> damage = new HashMap<>();
        for (String coding : List.of("plain", "dream2")) {
            Path image = directory.resolve(coding);
            try (Drive drive = Drive.create(image, Map.of("size", "16M", "coding", coding))) {
                drive.write(0, ByteBuffer.wrap(text), Hint.NONE);
            }
            damage.put(
                    coding,
                    Cli.run("wear", image, "--json")
                            .ok()
                            .json()
                            .at("/nand/mean_damage")
                            .asDouble());
            assertThat(new String(Files.readAllBytes(image), ISO_8859_1).contains("wordline "))
                    .isFalse();
        }
        assertThat(damage.get("plain")).isCloseTo(7.305, within(0.02));
        assertThat(damage.get("dream2")).isLessThan(2);
    }

    @Test
    void everyViewFits80ColumnsIsPlainAndLeavesTheImageAlone() throws IOException {
        Path image = Files.copy(usedImage, directory.resolve("d.img"));
        Cli.run("age", image, "--cycles", "1000000000", "--idle", "900y").ok();
        byte[] before = Files.readAllBytes(image);
        for (String words : List.of(
                "wear", "wear --wordline 9", "wear --locate 1M", "forecast --per-day 40GB", "forecast", "set --help")) {
            Object[] arguments =
                    Stream.concat(Stream.of(words.split(" ")), Stream.of(image)).toArray();
            assertThat(Cli.run(arguments).ok().out().lines())
                    .isNotEmpty()
                    .allMatch(line -> line.matches("[ -~]{0,80}"));
        }
        JsonNode check = Cli.run("check", image, "--json").ok().json();
        assertThat(check.get("file_damaged").asBoolean()).isFalse();
        assertThat(check.at("/findings/0/cause").asText()).isEqualTo("wear_out");
        assertThat(Arrays.mismatch(Files.readAllBytes(image), before)).isEqualTo(-1);
    }

    @Test
    void checkNamesTheAddressesOfDamageAndFails() throws IOException {
        Path image = Files.copy(usedImage, directory.resolve("d.img"));
        try (FileChannel file = FileChannel.open(image, StandardOpenOption.WRITE)) {
            file.write(ByteBuffer.allocate(1 << 20), file.size() / 2);
        }
        Result result = Cli.run("check", image);
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.out())
                .containsPattern("damage in nand, bytes \\d+ to \\d+")
                .contains("DAMAGED");
    }

    @Test
    void reproduceRefusesAMissingTrace() {
        Cli.run("reproduce", "--trace", directory.resolve("absent.csv")).refused(1, "absent.csv");
    }

    @Test
    void jsonKeepsEveryKeyThatWasReleased() throws IOException {
        Path image = Files.copy(usedImage, directory.resolve("d.img"));
        // Only a steady workload has a forecast.
        Path settled = Cli.settledImage(directory.resolve("settled.img"), Map.of("size", "16M"));
        Map<String, JsonNode> documents = new HashMap<>();
        for (String line : Files.readAllLines(Dreamdisk.ROOT.resolve("tools/cli/src/test/resources/json-keys.txt"))) {
            String[] sides = line.split(": ");
            JsonNode document = documents.get(sides[0]);
            if (document == null) {
                Path asked = sides[0].equals("forecast") ? settled : image;
                document = Cli.run(Stream.concat(Stream.of(sides[0].split(" ")), Stream.of(asked, "--json"))
                                .toArray())
                        .ok()
                        .json();
                documents.put(sides[0], document);
            }
            for (String key : sides[2].split(" ")) {
                assertThat(document.at(sides[1]).has(key))
                        .as("%s in %s", key, line)
                        .isTrue();
            }
        }
    }

    @Test
    void blocksSortAndMetricsAreWellFormed() throws IOException {
        Path image = Files.copy(usedImage, directory.resolve("a\"b.img"));
        List<String> rows = Cli.run("wear", image, "--blocks", "--csv", "--sort", "eff")
                .ok()
                .out()
                .lines()
                .toList();
        assertThat(rows.stream().skip(1).map(row -> -Double.parseDouble(row.split(",")[6])))
                .hasSize(384)
                .isSorted();
        Cli.run("wear", image, "--blocks", "--sort", "e").refused(2, "erases, pe_cycles");
        List<String> metrics = Cli.run("wear", image, "--prometheus")
                .ok()
                .out()
                .lines()
                .filter(line -> !line.startsWith("# "))
                .toList();
        assertThat(metrics)
                .doesNotHaveDuplicates()
                .allMatch(line ->
                        line.matches("dreamdisk_\\w+\\{image=\"[^\"]*a\\\\\"b.img\"(,\\w+=\"\\w+\")?} [-\\d.E]+"))
                .anyMatch(line -> line.matches("dreamdisk_host_writes_total.* 8000"));
    }

    @Test
    void withoutHistoryAForecastCannotTellAndOnlyItsJsonHasMarkedFiguresForUniformWrites() throws IOException {
        Path image = directory.resolve("d.img");
        Cli.run("create", image).ok();
        for (Result screen : List.of(Cli.run("forecast", image), Cli.run("forecast", image, "--per-day=40G"))) {
            assertThat(screen.ok().out())
                    .startsWith("Cannot tell yet")
                    .endsWith("\n    sudo dreamdisk measure --profile mlc --size 1G -- COMMAND\n")
                    .doesNotContain("year");
        }
        JsonNode json =
                Cli.run("forecast", image, "--per-day", "40G", "--json").ok().json();
        assertThat(json.get("enough_history").asBoolean()).isFalse();
        assertThat(json.get("ground").asText()).isEqualTo("none");
        assertThat(json.get("years_left").isNull()).isTrue();
        assertThat(json.has("recovery")).isFalse();
    }
}

package dev.dreamdisk.tools.cli.replay;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Result;
import dev.dreamdisk.tools.harness.SmallTrace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A sweep of four runs, in three parts: 1 and 4, 2, and 3. */
class PartsTest {
    private static Path trace;
    private static Path first;
    private static Path second;
    private static Path third;

    @TempDir
    static Path directory;

    @BeforeAll
    static void runTheParts() throws IOException {
        trace = Files.writeString(directory.resolve("trace"), SmallTrace.random(40));
        first = part("1/3", trace);
        second = part("2/3", trace);
        third = part("3/3", trace);
    }

    @Test
    void mergedPartsAreTheWholeSweepInEveryForm() throws IOException {
        Path page = directory.resolve("whole.html");
        Path series = directory.resolve("whole.csv");
        Result whole = replay(trace, "--json", "--report=" + page, "--series=" + series)
                .ok();
        assertThat(whole.json())
                .map(run -> run.at("/settings/ssw").asText() + " "
                        + run.at("/settings/coding").asText())
                .containsExactly("0 plain", "0 dream2", "1K plain", "1K dream2");
        assertThat(new ObjectMapper().readTree(first.toFile()))
                .map(run -> run.at("/run/sweep/number").asInt())
                .containsExactly(1, 4);

        Path mergedPage = directory.resolve("merged.html");
        Path mergedSeries = directory.resolve("merged.csv");
        assertThat(Cli.run("report", third, first, second, "--json", "-o", mergedPage, "--series", mergedSeries)
                        .ok()
                        .out())
                .isEqualTo(whole.out());
        assertThat(mergedPage).hasSameBinaryContentAs(page);
        assertThat(mergedSeries).hasSameBinaryContentAs(series);
        assertThat(Files.readAllLines(series))
                .hasSize(1 + 4 * 40)
                .last()
                .asString()
                .startsWith("4,40,1K,dream2,0.39,40,122880,");
        assertThat(Cli.run("report", third, first, second, "--csv").ok().out())
                .isEqualTo(replay(trace, "--csv").ok().out())
                .startsWith("ssw,coding,health,")
                .doesNotContain("run.", "series.", "latency_cdf", "settings", "notes");
    }

    @Test
    void aPartMayBeSplitFurtherAndRunElsewhere() throws IOException {
        Path elsewhere = Files.copy(trace, directory.resolve("copy"));
        Path respelled = Files.writeString(
                directory.resolve("respelled"),
                Cli.run(
                                "replay",
                                "--json",
                                "--set=SSW=0,1024",
                                "--set=coding=plain,dream2",
                                "--size=16MiB",
                                "--shard=4/6",
                                elsewhere)
                        .ok()
                        .out());
        Path empty = part("6/6", trace);
        assertThat(empty).hasContent("[ ]");
        assertThat(Cli.run("report", part("1/6", elsewhere), second, third, respelled, empty, "--json")
                        .ok()
                        .json())
                .hasSize(4);
        Cli.run("report", first, second, third, "--years=3", "--json").refused(2, "one image");
        assertThat(Cli.run("report", second, third, respelled, "--json").err())
                .contains("part 1/6 is missing, with run 1 of 4");
        Cli.run("report", empty, "--json").refused(1, "no runs");
    }

    @Test
    void aPartWithoutASeriesIsNamed() throws IOException {
        ArrayNode runs = (ArrayNode) new ObjectMapper().readTree(second.toFile());
        ((ObjectNode) runs.get(0)).remove("series");
        Path bare = Files.writeString(directory.resolve("bare"), runs.toString());
        String named = bare + " (part 2/3) has no series for run 2;";
        Path series = directory.resolve("some.csv");
        Result refused = Cli.run("report", first, bare, third, "--series", series);
        assertThat(refused.status()).isEqualTo(1);
        assertThat(refused.err()).contains(named);
        Cli.run("report", first, bare, third, "--series", series, "--partial").ok();
        assertThat(Files.readAllLines(series)).hasSize(1 + 3 * 40);
        Path page = directory.resolve("some.html");
        assertThat(Cli.run("report", first, bare, third, "-o", page).ok().err()).contains(named);
        assertThat(page).content().contains(named);
    }

    /** The second part is run 2, with ssw=0 and coding=dream2. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "sweep | {'values': ['1K', 'dream2']} | values is [1K, dream2], but run.options give run 2 [0, dream2]",
                "sweep | {'number': 3} | values is [0, dream2], but run.options give run 3 [1K, plain]",
                "sweep | {'keys': ['coding', 'ssw']} | keys is [coding, ssw], but run.options sweep [ssw, coding]",
                "sweep | {'runs': 2} | run.sweep.runs is 2, but run.options give 4",
                "run | {'shard': '1/3'} | run.shard is 1/3, but run 2 is in part 2/3",
                "settings | {'ssw': '1K'} | settings.ssw is 1K, but run.sweep.values has 0"
            })
    void aPartThatContradictsItselfIsRefused(String object, String changes, String cause) throws IOException {
        ObjectMapper mapper = new ObjectMapper();
        JsonNode runs = mapper.readTree(second.toFile());
        ((ObjectNode) runs.findValue(object)).setAll((ObjectNode) mapper.readTree(changes.replace('\'', '"')));
        Path changed = Files.writeString(directory.resolve("changed"), runs.toString());
        Cli.run("report", changed, "--json", "--partial").refused(1, changed.toString(), cause);
    }

    /** Both become 1M. */
    @Test
    void aSettingThatTheDriveRoundsIsNoContradiction() throws IOException {
        assertThat(Cli.run("replay", trace, "--set=pcm_size=1M,1028K", "--shard=2/2", "--json")
                        .ok()
                        .json()
                        .at("/0/settings/pcm_size")
                        .asText())
                .isEqualTo("1M");
    }

    /** It is cut in a key, in a word, where a value is due, and after its first run. */
    @ParameterizedTest
    @ValueSource(strings = {"\"heal", ": fal", "\"host\" : ", "\n}, "})
    void aFileWithAPartThatIsCutOffIsRefusedWhole(String end) throws IOException {
        String whole = Files.readString(first);
        String cut = whole.substring(0, whole.indexOf(end) + end.length());
        String sound = Files.readString(second);
        for (String text : List.of(cut, cut + sound, sound + cut, sound + "Killed\n")) {
            Path joined = Files.writeString(directory.resolve("joined"), text);
            Cli.run("report", joined, "--json", "--partial").refused(1, joined + ", line ", "not the JSON of results");
            assertThat(Cli.run("report", joined, third, "--json", "--partial")
                            .ok()
                            .json())
                    .map(run -> run.at("/run/sweep/number").asInt())
                    .containsExactly(3);
        }
    }

    @Test
    void wholePartsMayShareAFile() throws IOException {
        Path joined = Files.writeString(
                directory.resolve("all"), Files.readString(third) + Files.readString(first) + Files.readString(second));
        assertThat(Cli.run("report", joined, "--json").ok().json()).hasSize(4);
    }

    @Test
    void aPartOfAnotherSweepIsRefusedEvenIfItIsOutnumbered() throws IOException {
        Path otherOptions = part("2/3", trace, "--loops=2");
        Path otherTrace = part("2/3", Files.writeString(directory.resolve("other"), SmallTrace.random(41)));
        Path otherVersion = Files.writeString(
                directory.resolve("old"),
                Files.readString(second).replaceFirst("(\"version\" : )\"[^\"]*", "$1\"0.0.1"));
        Map.of(
                        otherOptions, "its options have --loops=2;",
                        otherTrace, "its inputs have trace with SHA-256 ",
                        otherVersion, "it is from version 0.0.1")
                .forEach((other, cause) -> Cli.run("report", first, other, third, "--json", "--partial")
                        .refused(1, other + " (part 2/3) does not belong with " + first + " (part 1/3): " + cause));
    }

    @Test
    void whatIsMissingOrDoubledIsNamedAndNothingIsWritten() throws IOException {
        Path copy = Files.copy(first, directory.resolve("again"));
        Path page = directory.resolve("partial.html");
        List<Object> words = new ArrayList<>(List.of("report", first, copy, "-o", page));
        Result refused = Cli.run(words.toArray());
        assertThat(refused.status()).isEqualTo(1);
        assertThat(page).doesNotExist();
        assertThat(refused.err())
                .hasLineCount(3)
                .contains(
                        copy + " (part 1/3) doubles " + first + " in runs 1, 4\n",
                        "parts 2/3, 3/3 are missing, with runs 2, 3 of 4\n",
                        "--partial");

        words.addAll(List.of("--partial", "--json"));
        Result partial = Cli.run(words.toArray()).ok();
        assertThat(partial.json()).hasSize(2);
        assertThat(partial.err()).contains("warning: parts 2/3, 3/3 are missing");
        assertThat(page).content().contains("Warning: parts 2/3, 3/3 are missing");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0/3", "4/3", "1/0", "2", "-1/3", "1/99999999999", "a/b"})
    void aShardCountsFromOne(String shard) {
        replay(trace, "--shard=" + shard).refused(2, "K from 1 to N");
    }

    private static Path part(String shard, Path input, String... options) throws IOException {
        List<String> words = new ArrayList<>(List.of("--json", "--series=/dev/null", "--shard=" + shard));
        words.addAll(List.of(options));
        return Files.writeString(
                Files.createTempFile(directory, "part", ".json"),
                replay(input, words.toArray(String[]::new)).ok().out());
    }

    private static Result replay(Path input, String... options) {
        return Cli.run(Stream.concat(
                        Stream.of("replay", input, "--size=16M", "--set=ssw=0,1K", "--set=coding=plain,dream2"),
                        Stream.of(options))
                .toArray());
    }
}

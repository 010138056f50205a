package dev.dreamdisk.tools.dist;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Dreamdisk;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Result;
import dev.dreamdisk.tools.harness.Shell;
import dev.dreamdisk.tools.harness.SmallTrace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways to run a sweep in parts, as the archive ships them. */
@Tag("long")
class SweepsIT {
    private static final String SWEEP = "--set=gc=greedy,cost-benefit";

    private static Path trace;
    private static JsonNode whole;

    @TempDir
    static Path directory;

    @BeforeAll
    static void unpackAndRunTheWholeSweep() throws Exception {
        Shell.run(
                        directory,
                        "bash",
                        "-ec",
                        "tar -xf \"$0\"/tools/target/dreamdisk-*.tar.gz --strip-components=1",
                        Dreamdisk.ROOT.toString())
                .ok();
        trace = Files.writeString(directory.resolve("trace.csv"), SmallTrace.random(40));
        whole = figures(Cli.run("replay", trace, SWEEP, "--json", "--series=/dev/null")
                .ok()
                .json());
    }

    @Test
    void theManualsParallelLineGivesTheWholeSweep() throws Exception {
        Require.tools("parallel");
        shell(manualsLine("| parallel "));
        assertThat(merged("parts.json")).isEqualTo(whole);
    }

    /** A task of the array is run as Slurm would run it. */
    @Test
    void theScriptsPartsMergeAndAFailedTaskLeavesNone() throws Exception {
        Require.tools("parallel");
        Files.copy(trace, directory.resolve("it's a trace"));
        shell("""
                sweeps=examples/sweeps
                SLURM_ARRAY_TASK_ID=2 $sweeps/slurm-array 2 'the parts' "it's a trace" $0
                touch 'the parts/part-1.json'
                if DREAMDISK=false SLURM_ARRAY_TASK_ID=1 $sweeps/slurm-array 2 'the parts' trace.csv $0; then exit 1; fi
                $sweeps/gnu-parallel 1 "it's a trace" $0 >both.json
                """);
        assertThat(directory.resolve("the parts/part-1.json")).doesNotExist();
        assertThat(merged("both.json")).isEqualTo(whole);
        assertThat(figures(new ObjectMapper()
                        .readTree(directory.resolve("the parts/part-2.json").toFile())))
                .containsExactly(whole.get(1));
    }

    @ParameterizedTest
    @CsvSource({
        "trace.csv --series s.csv, give 'dreamdisk report' --series",
        "trace.csv --report=r.html, --report is for the merged sweep",
        "--csv trace.csv, --csv is for the merged sweep",
        "trace.csv --shard 1/2, its own --shard",
        "trace.csv --requests r.csv, the same --requests file",
        "-, save it to a file",
        "trace.csv --sample=<(true), save it to a file"
    })
    void theScriptsRefuseWhatPartsCannotShare(String words, String advice) throws Exception {
        for (String script : List.of("gnu-parallel 2", "slurm-array 2 refused")) {
            Result refused = Shell.run(
                    directory,
                    "bash",
                    "-c",
                    "DREAMDISK=true SLURM_ARRAY_TASK_ID=1 examples/sweeps/" + script + " " + words);
            assertThat(refused.status()).isEqualTo(2);
            assertThat(refused.err()).hasLineCount(1).contains(advice);
        }
    }

    /** The shell only spells the command out, which saves starting a JVM. */
    @ParameterizedTest
    @ValueSource(strings = {"--series=/dev/null", "--pack"})
    void theManualsRecipeRepeatsAResult(String option) throws Exception {
        Require.tools("jq");
        String result = Cli.run("replay", trace, "--json", option).ok().out();
        Files.writeString(directory.resolve("result.json"), result);
        String words = Shell.run(
                        directory, "bash", "-ec", "dreamdisk() { printf '%s\\n' \"$@\"; }\n" + manualsLine("eval "))
                .ok()
                .out();
        assertThat(Cli.run(words.lines().toArray()).ok().out()).isEqualTo(result);
    }

    private static String manualsLine(String mark) throws IOException {
        return Files.readAllLines(directory.resolve("share/doc/dreamdisk/docs/reference/replay.md")).stream()
                .filter(line -> line.contains(mark))
                .findFirst()
                .orElseThrow();
    }

    private static void shell(String script) throws Exception {
        Shell.run(
                        directory,
                        "bash",
                        "-ec",
                        "unset DREAMDISK_LIB; export HOME=$PWD PATH=$PWD/bin:$PATH\n" + script,
                        SWEEP)
                .ok();
    }

    private static JsonNode merged(String... files) throws IOException {
        return figures(Cli.run(Stream.concat(
                                Stream.of("report", "--json"), Stream.of(files).map(directory::resolve))
                        .toArray())
                .ok()
                .json());
    }

    /** Without the paths, and the version, which only the jar knows. */
    private static JsonNode figures(JsonNode runs) {
        runs.forEach(run -> {
            ((ObjectNode) run).remove("run");
            run.withObject("/trace").remove("name");
        });
        return runs;
    }
}

package dev.dreamdisk.tools.cli.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Result;
import dev.dreamdisk.tools.harness.SmallTrace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SeriesTest {
    @TempDir
    Path directory;

    /** 2,000 pages are written in order and then read, at 100 a second, so a row is 20 requests and 0.2 s. */
    @Test
    void eachRowIsOfItsOwnSpan() throws IOException {
        String trace = IntStream.range(0, 4000)
                .mapToObj(index -> SmallTrace.line(index % 2000, index < 2000 ? 'w' : 'r', index))
                .collect(Collectors.joining());
        JsonNode end = replay(
                trace,
                "--profile=conventional",
                "--set=channels=1",
                "--set=wordlines_per_block=10",
                "--series=" + file());
        assertThat(column("requests"))
                .isEqualTo(IntStream.rangeClosed(1, 200)
                        .mapToObj(row -> 20.0 * row)
                        .toList());
        assertThat(column("seconds").get(49)).isCloseTo(9.99, within(1e-9));
        assertThat(column("host_bytes_written").get(49)).isEqualTo(1000 * 4096);
        assertThat(column("write_amplification").subList(0, 100)).containsOnly(1.0);
        for (String ofWrites : List.of("write_amplification", "write_latency_p99_us", "write_latency_mean_us")) {
            assertThat(column(ofWrites).subList(0, 100)).allMatch(value -> value > 0);
            assertThat(column(ofWrites).subList(100, 200)).allMatch(value -> value.isNaN());
        }
        assertThat(column("read_latency_p50_us").subList(0, 100)).allMatch(value -> value.isNaN());
        assertThat(column("cumulative_write_amplification").get(199)).isEqualTo(1);
        // A block holds 20 pages, so each row takes one.
        assertThat(column("free_blocks").get(9) - column("free_blocks").get(99)).isEqualTo(90);
        assertThat(column("wear_spread").subList(1, 200)).containsOnly(1.0);
        assertThat(column("pe_cycles_mean").get(199))
                .isCloseTo(1000 / end.at("/nand/wordlines").asDouble(), within(1e-9));

        // Half of the pages are a wordline's first, and no request waits for another.
        JsonNode reads = end.at("/latency_cdf/read");
        assertThat(reads.get("share")).map(JsonNode::asDouble).containsExactly(0.5, 1.0);
        assertThat((reads.at("/us/0").asDouble() + reads.at("/us/1").asDouble()) / 2)
                .isCloseTo(end.at("/timing/read_latency_us/mean").asDouble(), withinPercentage(6.25));
        assertThat(reads.at("/us/1")).isEqualTo(end.at("/timing/read_latency_us/max"));
    }

    /** With {@code command_us}, commands wait for their batch, which a careless look would dispatch. */
    @Test
    void samplingChangesNoResultAndTheSpansAddUpToIt() throws IOException {
        String trace = SmallTrace.random(1001);
        String[] options = {"--precondition", "--loops=9", "--depth=8", "--set=command_us=200", "--set=coding=plain"};
        JsonNode plain = replay(trace, options);
        ObjectNode sampled = (ObjectNode) replay(
                trace,
                Stream.concat(Stream.of(options), Stream.of("--series=" + file()))
                        .toArray(String[]::new));
        assertThat(sampled.remove("series").get("requests"))
                .map(JsonNode::asDouble)
                .isEqualTo(column("requests"));
        assertThat(sampled).isEqualTo(plain);

        List<Double> requests = column("requests");
        assertThat(requests).hasSizeBetween(100, 200).endsWith(9009.0);
        assertThat(IntStream.range(0, requests.size() - 1)
                        .mapToDouble(row -> requests.get(row) / (row + 1))
                        .distinct())
                .hasSize(1);
        List<Double> bytes = column("host_bytes_written");
        List<Double> amplification = column("write_amplification");
        assertThat(IntStream.range(0, bytes.size())
                        .mapToDouble(row ->
                                amplification.get(row) * (bytes.get(row) - (row == 0 ? 0 : bytes.get(row - 1))) / 4096)
                        .sum())
                .isCloseTo(plain.at("/nand/pages_written").asDouble(), within(1e-6));
    }

    /** Each row is one request, so its mean is that request's latency. */
    @Test
    void noQuantileLiesBelowTheLatencyThatItStandsFor() throws IOException {
        replay(SmallTrace.random(60), "--profile=conventional", "--series=" + file());
        List<Double> means = column("write_latency_mean_us");
        List<Double> tails = column("write_latency_p999_us");
        assertThat(IntStream.range(0, 60).filter(row -> row % 4 != 3))
                .allSatisfy(row -> assertThat(tails.get(row)).isBetween(means.get(row), 1.0625 * (means.get(row) + 1)));
    }

    @Test
    void aFileThatCannotBeWrittenIsNamed() throws IOException {
        Path input = Files.writeString(directory.resolve("trace"), SmallTrace.random(1));
        for (String option : List.of("--series", "--report")) {
            Result failed = Cli.run("replay", input, option, "/dev/full");
            assertThat(failed.status()).isEqualTo(1);
            assertThat(failed.err()).contains("cannot write /dev/full (");
        }
    }

    @Test
    void aSeriesReplacesOnlyAnother() throws IOException {
        String trace = SmallTrace.random(1);
        replay(trace, "--series=" + file());
        assertThat(replay(trace, "--series=" + file()).at("/latency_cdf/read/us"))
                .isEmpty();
        assertThat(column("requests")).containsExactly(1.0);
        Path input = directory.resolve("trace");
        Cli.run("replay", input, "--series", input).refused(1, "is not a series");
        assertThat(input).hasContent(trace);
        Cli.run("replay", input, "--series", directory.resolve("x"), "--report", directory.resolve("x"))
                .refused(2, "two names");
    }

    private JsonNode replay(String trace, String... options) throws IOException {
        Path input = Files.writeString(directory.resolve("trace"), trace);
        return Cli.run(Stream.concat(Stream.of("replay", input, "--json"), Stream.of(options))
                        .toArray())
                .ok()
                .json();
    }

    private Path file() {
        return directory.resolve("series.csv");
    }

    private List<Double> column(String name) throws IOException {
        List<String> rows = Files.readAllLines(file());
        int index = List.of(rows.get(0).split(",")).indexOf(name);
        return rows.stream()
                .skip(1)
                .map(row -> row.split(",", -1)[index])
                .map(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                .toList();
    }
}

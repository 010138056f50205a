package dev.dreamdisk.tools.cli.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Result;
import dev.dreamdisk.tools.harness.SmallTrace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RequestsTest {
    /** One die, which reads a page in 50 us and programs it in 500. The page takes 10 us on the bus. */
    private static final String ONE_DIE = "--profile=conventional --set=cell=slc --set=channels=1 --set=read_lsb_us=50"
            + " --set=program_lsb_us=500 --set=bus_mb_s=409.6";

    @TempDir
    Path directory;

    /** Packing moves the addresses, but a row has the trace's. The second read waits 40 us for the first. */
    @Test
    void eachRowIsOneRequestAsTheTraceHasIt() throws IOException {
        replay("""
                8,0 0 1 5.000000000 1 D R 80000 + 8 [a]
                8,0 0 2 5.000020000 1 D R 80000 + 8 [a]
                8,16 0 3 5.001000000 1 D FW 16 + 8 [a]
                8,0 0 4 5.002000000 1 D D 80000 + 16 [a]
                """, ONE_DIE + " --pack").ok();
        assertThat(file()).hasContent("""
                run,loop,request,device,operation,offset_bytes,size_bytes,arrival_s,latency_us
                1,1,1,"8,0",read,40960000,4096,0,60
                1,1,2,"8,0",read,40960000,4096,0.00002,100
                1,1,3,"8,16",flush,0,0,0.001,0
                1,1,3,"8,16",write,8192,4096,0.001,510
                1,1,4,"8,0",trim,40960000,8192,0.002,
                """);
    }

    /** Suspension and dispatches make requests end out of order. A quantile is printed as its bucket's middle. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "--loops=3 --depth=8 --profile=nvme --size=64M --set=write_cache=0",
                "--precondition --depth=8 --set=command_us=200 --profile=conventional"
            })
    void theRowsAreTheRequestsThatTheResultCounts(String options) throws IOException {
        String trace = SmallTrace.random(2000);
        JsonNode result = replay(trace, options).ok().json();
        List<Map<String, String>> rows = rows();
        assertThat(rows).hasSize(2000 * result.at("/trace/loops").asInt());
        assertThat(rows.get(rows.size() - 1))
                .containsEntry("request", "2000")
                .containsEntry("loop", result.at("/trace/loops").asText());
        assertThat(rows).map(row -> Double.valueOf(row.get("arrival_s"))).isSorted();
        assertThat(rows.get(0)).containsEntry("arrival_s", "0");
        for (String operation : List.of("read", "write")) {
            double[] sorted = latencies(rows, operation);
            JsonNode printed = result.at("/timing/" + operation + "_latency_us");
            assertThat(sorted).hasSize(result.at("/host/" + operation + "s").asInt());
            assertThat(Arrays.stream(sorted).average().orElseThrow())
                    .isCloseTo(printed.get("mean").asDouble(), within(0.04));
            Map.of("p50", 0.5, "p99", 0.99, "p999", 0.999, "max", 1.0)
                    .forEach((key, share) -> assertThat(1 + sorted[(int) Math.ceil(share * sorted.length) - 1])
                            .as("%s %s", operation, key)
                            .isCloseTo(1 + printed.get(key).asDouble(), withinPercentage(3.2)));
        }
        assertThat(Cli.run(words(options).toArray()).ok().json()).isEqualTo(result);
    }

    /** A loop writes the drive in order, in 1.28 s. Time counts from the last request that was left out. */
    @Test
    void theLoopsThatItTookToSettleAreLeftOut() throws IOException {
        String trace = IntStream.range(0, 128)
                .mapToObj(index -> SmallTrace.line(32 * index, 'w', index).replace(",4096,w", ",131072,w"))
                .collect(Collectors.joining());
        JsonNode result =
                replay(trace, "--until-settled --profile=conventional").ok().json();
        assertThat(rows())
                .hasSize(result.at("/host/writes").asInt())
                .hasSize(128 * result.at("/trace/loops").asInt());
        assertThat(rows().get(128))
                .containsEntry("loop", "2")
                .containsEntry("request", "1")
                .containsEntry("arrival_s", "1.29");
    }

    @Test
    void aSweepHasItsRunsInTurnAndAPartOnlyItsOwn() throws IOException {
        String trace = SmallTrace.line(0, 'r', 0) + SmallTrace.line(1, 'r', 1);
        String sweep = ONE_DIE.replace("read_lsb_us=50", "read_lsb_us=50,70,90");
        replay(trace, sweep).ok();
        assertThat(rows())
                .map(row -> row.get("run") + " " + row.get("read_lsb_us") + " " + row.get("latency_us"))
                .containsExactly("1 50 60", "1 50 60", "2 70 80", "2 70 80", "3 90 100", "3 90 100");
        replay(trace, sweep + " --shard=2/2").ok();
        assertThat(rows()).map(row -> row.get("run")).containsExactly("2", "2");
    }

    @Test
    void theRowsEndWhereTheDriveWoreOut() throws IOException {
        JsonNode result = replay(
                        SmallTrace.random(2000), "--until-worn-out --profile=conventional --set=rated_cycles=5")
                .ok()
                .json();
        List<Map<String, String>> rows = rows();
        int loops = result.at("/trace/loops").asInt();
        assertThat(rows.get(rows.size() - 1))
                .containsEntry("loop", "" + (loops + 1))
                .containsEntry("request", "" + (rows.size() - 2000 * loops));
        assertThat(rows)
                .filteredOn(row -> !row.get("latency_us").isEmpty())
                .hasSize(result.at("/host/writes").asInt()
                        + result.at("/host/reads").asInt());
    }

    @Test
    void itTakesThePlaceOfNothingButAnEarlierTable() throws IOException {
        String trace = SmallTrace.random(10);
        Files.writeString(file(), "notes");
        replay(trace, "--loops=1").refused(1, "is not a table of requests");
        assertThat(file()).hasContent("notes");

        Files.delete(file());
        replay(trace, "--series=" + file()).refused(2, "give two names");
        replay(trace, "--loops=1").ok();
        String table = Files.readString(file());
        replay("no trace", "--loops=1").refused(1);
        Cli.run("replay", file(), "--requests", file()).refused(2, "also an input");
        assertThat(file()).hasContent(table);
    }

    @Test
    void aFullDiskFailsTheCommandAfterItsResults() throws IOException {
        Path trace = Files.writeString(directory.resolve("t"), SmallTrace.random(10));
        Result failed = Cli.run("replay", trace, "--json", "--requests=/dev/full");
        assertThat(failed.status()).isEqualTo(1);
        assertThat(failed.err()).contains("cannot write /dev/full (");
        assertThat(failed.json().at("/trace/requests").asInt()).isEqualTo(10);
    }

    private Result replay(String trace, String options) throws IOException {
        Files.writeString(directory.resolve("t"), trace);
        return Cli.run(words(options + " --requests=" + file()).toArray());
    }

    private Stream<String> words(String options) {
        return Stream.of(("replay --json " + directory.resolve("t") + " " + options).split(" "));
    }

    private Path file() {
        return directory.resolve("requests.csv");
    }

    private List<Map<String, String>> rows() throws IOException {
        List<String[]> lines = Files.readAllLines(file()).stream()
                .map(line -> line.split(",", -1))
                .toList();
        return lines.stream()
                .skip(1)
                .map(cells -> IntStream.range(0, cells.length)
                        .boxed()
                        .collect(Collectors.toMap(column -> lines.get(0)[column], column -> cells[column])))
                .toList();
    }

    private static double[] latencies(List<Map<String, String>> rows, String operation) {
        return rows.stream()
                .filter(row -> row.get("operation").equals(operation))
                .mapToDouble(row -> Double.parseDouble(row.get("latency_us")))
                .sorted()
                .toArray();
    }
}

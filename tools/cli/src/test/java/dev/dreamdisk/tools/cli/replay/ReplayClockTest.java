package dev.dreamdisk.tools.cli.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dreamdisk.tools.harness.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayClockTest {
    @TempDir
    Path directory;

    /** Four requests span 30 s, so they are 10 s apart on average, and a loop starts every 40 s. */
    @ParameterizedTest
    @CsvSource({"1, 30", "2, 70", "5, 190"})
    void eachLoopStartsOneMeanIntervalAfterTheLast(int loops, double seconds) throws IOException {
        JsonNode end = replay("0,0,8192,w,500\n0,16,8192,w,501\n0,0,8192,r,502\n0,32,8192,w,530\n", "--loops=" + loops);
        assertThat(end.get("device_seconds").asDouble()).isCloseTo(seconds, within(0.002));
        assertThat(end.at("/trace/seconds").asDouble()).isCloseTo(30, within(1e-9));
        assertThat(end.at("/host/writes").asInt()).isEqualTo(3 * loops);
    }

    /**
     * Each second one of 16 MiB is overwritten, in order. A wordline is not reused before the host has come round, 16 s
     * later, and the 24 MiB of flash, reserves included, are all used within 100 s.
     */
    @Test
    void wordlinesRestFromOneLoopToTheNext() throws IOException {
        String trace = IntStream.range(0, 16)
                .mapToObj(second -> "0," + 2048 * second + ",1048576,w," + second + "\n")
                .collect(Collectors.joining());
        JsonNode end = replay(trace, "--loops=6", "--set=coding=plain", "--set=pcm_mode=off");
        JsonNode counts = end.at("/wear/recovery_gap_counts");
        assertThat(counts).map(count -> count.asLong() > 0).startsWith(false, false, true, false);
        // 96 MiB fill 12,288 wordlines, and each wordline's first program has no gap.
        assertThat(counts.get(2).asInt())
                .isEqualTo(12_288 - end.at("/nand/wordlines").asInt());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time (us),op,offset,size\n500000,w,0,512\n3000000,w,0,512\n",
                "time,op,offset,size\n1700000000000000,w,0,512\n1700000002500000,w,0,512\n",
                "fio version 3 iolog\n500000 f write 0 512\n3000000 f write 0 512\n",
                "fio version 2 iolog\nf write 0 512\nf wait 2500000 0\nf write 0 512\n"
            })
    void aMillionMicrosecondsOfATraceAreASecondOfTheDrive(String trace) throws IOException {
        assertThat(replay(trace).get("device_seconds").asDouble()).isCloseTo(2.5, within(0.002));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"op,offset,size\nw,0,512\nw,0,512\n", "fio version 2 iolog\nf write 0 512\nf write 0 512\n"})
    void aTraceWithoutTimesSaysAtWhichDepthItRuns(String trace) throws IOException {
        Path file = Files.writeString(directory.resolve("t"), trace);
        assertThat(Cli.run("replay", file).ok().out()).contains("no times, so replayed at depth 1;");
        assertThat(Cli.run("replay", file, "--depth=4").ok().out()).contains("no times, so replayed at depth 4;");
    }

    private JsonNode replay(String trace, String... options) throws IOException {
        Path file = Files.writeString(directory.resolve("t"), trace);
        return Cli.run(Stream.concat(Stream.of("replay", file, "--json"), Stream.of(options))
                        .toArray())
                .ok()
                .json();
    }
}

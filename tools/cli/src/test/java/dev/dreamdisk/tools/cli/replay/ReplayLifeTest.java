package dev.dreamdisk.tools.cli.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayLifeTest {
    @TempDir
    Path directory;

    /** Without levelling, the blocks under the other 8 MiB never wear, which takes two fifths off the life. */
    @Test
    void theLifeOfAShortReplayIsWhatTheDriveTakesUntilItWearsOut() throws IOException {
        JsonNode early = replay("--loops=60").json();
        assertThat(early.get("lifetime_settled").asBoolean()).isTrue();
        assertThat(early.get("lifetime_bytes").asDouble())
                .isCloseTo(
                        replay("--until-worn-out")
                                .json()
                                .at("/host/bytes_written")
                                .asDouble(),
                        withinPercentage(15));
    }

    @Test
    void oneThatIsTooShortSaysSo() throws IOException {
        Result result = replay("--loops=1");
        assertThat(result.json().get("lifetime_settled").asBoolean()).isFalse();
        assertThat(result.err()).contains("Life is not to be trusted yet");
    }

    private Result replay(String length) throws IOException {
        Path trace = Files.write(
                directory.resolve("t.spc"),
                IntStream.range(0, 128)
                        .mapToObj(row -> "0," + 128 * row + ",65536,w," + row + ".5")
                        .toList());
        return Cli.run(
                        "replay",
                        trace,
                        "--size=16M",
                        "--profile=conventional",
                        "--set=wear_leveling=none",
                        "--set=rated_cycles=200",
                        "--precondition",
                        "--json",
                        length)
                .ok();
    }
}

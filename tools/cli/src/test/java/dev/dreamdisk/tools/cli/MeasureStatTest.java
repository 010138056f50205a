package dev.dreamdisk.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MeasureStatTest {
    private static final String DRIVE = "--profile=conventional --size=16M --set=rated_cycles=40 --set=recovery=none";

    @TempDir
    Path directory;

    private Path before;
    private Path after;

    /** 4,096 writes of 4 KiB: the drive's size. */
    @BeforeEach
    void copyTheCounters() throws IOException {
        before = Files.writeString(directory.resolve("before"), "5 0 40 1 10 2 80 3 0 4 4\n");
        after = Files.writeString(directory.resolve("after"), "5 0 40 1 4106 2 32848 3 0 9 9\n");
    }

    @Tag("long")
    @Test
    void theRangeHoldsRealWearOutsOfTheSameCounts() throws IOException {
        JsonNode json = stat(DRIVE + " --for=24h --json").ok().json();
        assertThat(json.at("/life/bytes_per_day").asDouble()).isEqualTo(16 << 20);
        double low = json.at("/life/years_low").asDouble() * 365.25;
        double high = json.at("/life/years_high").asDouble() * 365.25;
        double inOrder = daysToWearOut(IntStream.range(0, 4096));
        double atRandom = daysToWearOut(new SplittableRandom(1).ints(16_384, 0, 4096));
        assertThat(inOrder).isBetween(0.7 * high, high);
        assertThat(atRandom).isBetween(low, 1.6 * low);
    }

    /** In order, the flash of 1.28 times the size takes about 40 cycles; at random, under half of that. */
    @Test
    void theGatePassesOnlyIfTheWholeRangeDoes() {
        assertThat(stat(DRIVE + " --for=24h --fail-under=5d").ok().out())
                .startsWith("Life ")
                .contains("16 MiB in 4,096 writes", "no flush");
        Result inRange = stat(DRIVE + " --for=24h --fail-under=45d");
        assertThat(inRange.status()).isEqualTo(1);
        assertThat(inRange.err()).contains("may be under --fail-under 45d");
    }

    /** Each 4 KiB is flushed. If that pads a wordline of 48 KiB, the host gets at most a twelfth of the cycles. */
    @Tag("long")
    @Test
    void theLowEndHoldsTheDearestFlush() throws IOException {
        JsonNode json = stat("--profile=emmc --size=32M --set=rated_cycles=3000 --for=24h --json")
                .ok()
                .json();
        double flashBytes = (32 << 20) * (1 + json.at("/settings/spare").asDouble());
        assertThat(json.at("/life/terabytes_low").asDouble() * 1e12).isLessThan(flashBytes * 3000 / 12);
    }

    @Test
    void itSaysWhatToAddOrLeaveOut() {
        stat(DRIVE).refused(1, "--for 24h");
        stat("--for=24h --size=16M").refused(1, "add --profile");
        stat(DRIVE + " --for=24h --used=0.1").refused(2, "--used does not go with --stat");
        stat(DRIVE + " --for=24h true").refused(2, "runs no command");
    }

    private Result stat(String options) {
        return run(options, "measure", "--stat", before, after);
    }

    private double daysToWearOut(IntStream pages) throws IOException {
        Path trace = Files.write(
                directory.resolve("t.spc"),
                pages.mapToObj(page -> "0," + 8 * page + ",4096,w,0.5").toList());
        return run(DRIVE + " --format=spc --depth=1 --until-worn-out --json", "replay", trace)
                        .ok()
                        .json()
                        .at("/host/bytes_written")
                        .asDouble()
                / (16 << 20);
    }

    private static Result run(String options, Object... first) {
        return Cli.run(
                Stream.concat(Stream.of(first), Stream.of(options.split(" "))).toArray());
    }
}

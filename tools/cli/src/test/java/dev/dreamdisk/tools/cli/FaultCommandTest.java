package dev.dreamdisk.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dreamdisk.hfsl.api.Drive;
import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.tools.harness.Cli;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FaultCommandTest {
    @TempDir
    Path directory;

    private Path image;

    @BeforeEach
    void create() {
        image = directory.resolve("a.img");
        Cli.run("create", image, "--size", "16M").ok();
    }

    @Test
    void faultsOfAStoppedImageAreListedShownCheckedCopiedAndCleared() throws IOException {
        assertThat(Cli.run("fault", image, "read-error", "--range", "1M-2M")
                        .ok()
                        .out())
                .endsWith("a.img: fault 1: read-error in 1M-2M, 0 hits\n");
        Cli.run(
                        "fault",
                        image,
                        "slow",
                        "--delay",
                        "1.5ms",
                        "--chance",
                        "10%",
                        "--count",
                        "3",
                        "--after-writes",
                        "2",
                        "--seed",
                        "9",
                        "--range",
                        "15M-")
                .ok();
        try (Drive drive = Drive.open(image)) {
            drive.write(1 << 20, ByteBuffer.allocate(256 << 10), Hint.NONE);
            assertThatThrownBy(() -> drive.readPage(511)).isInstanceOf(DriveException.class);
        }
        Path copy = directory.resolve("b.img");
        Cli.run("copy", image, copy).ok();
        assertThat(Cli.run("fault", copy, "--list").ok().out()).isEqualTo("""
                fault 1: read-error in 1M-2M, 768 KiB not yet overwritten, 1 hit
                fault 2: slow by 1.5 ms in 15M-16M, after 1 more write, chance 0.1, seed 9, 0 of 3 hits
                """);
        try (Drive drive = Drive.openReadOnly(copy)) {
            assertThat(drive.readPage(256)).containsOnly(0);
        }

        assertThat(Cli.run("wear", image).ok().out()).contains("Injected   fault 1: read-error", "failures so far: 1");
        JsonNode wear = Cli.run("wear", image, "--json").ok().json();
        assertThat(List.of(
                        "/errors/injected",
                        "/errors/uncorrectable",
                        "/smart/media_errors",
                        "/health",
                        "/faults/1/delay_seconds",
                        "/faults/0/bytes_left"))
                .map(key -> wear.at(key).asText())
                .containsExactly("1", "0", "0", "good", "0.0015", "786432");
        assertThat(Cli.run("wear", image, "--prometheus").ok().out())
                .containsPattern("dreamdisk_faults\\{.*} 2\n")
                .containsPattern("dreamdisk_errors_injected_total\\{.*} 1\n");
        assertThat(Cli.run("check", image).ok().out())
                .contains("injected read-error, bytes 1048576 to 2097151", "the file is intact");

        assertThat(Cli.run("fault", image, "slow", "--clear", "--json")
                        .ok()
                        .json()
                        .at("/faults")
                        .findValuesAsText("kind"))
                .containsExactly("read-error");
        assertThat(Cli.run("fault", image, "--clear").ok().out()).startsWith("Cleared fault 1");
        assertThat(Cli.run("fault", image, "--list").ok().out()).endsWith("a.img has no faults.\n");
        assertThat(Cli.run("check", image).ok().out()).contains("clean");
    }

    @Test
    void aReadOnlyFaultRaisesSmartsWarning() throws IOException {
        Cli.run("fault", image, "read-only").ok();
        assertThat(Cli.run("wear", image, "--json")
                        .ok()
                        .json()
                        .at("/smart/critical_warning")
                        .asInt())
                .isEqualTo(8);
    }

    @Test
    void aCutOfAProtectedDriveSaysWhyNothingIsLost() {
        assertThat(Cli.run("fault", image, "power-cut").ok().out())
                .contains(
                        "Power cut 1 (seed 1) lost nothing that had reached the drive.",
                        "power_protection=off",
                        "kernel's cache");
    }

    @Test
    void armingACutSaysSoIfTheDriveIsProtected() {
        assertThat(Cli.run("fault", image, "power-cut", "--after-writes=1").ok().out())
                .contains("has power protection", "power_protection=off");
        assertThat(Cli.run("fault", image, "slow").ok().out()).doesNotContain("protection");
        Cli.run("set", image, "power_protection=off").ok();
        assertThat(Cli.run("fault", image, "power-cut", "--after-writes=1").ok().out())
                .doesNotContain("protection");
    }

    @Test
    void aRangeMakesAPowerCutWaitEvenIfItIsTheWholeDrive() {
        assertThat(Cli.run("fault", image, "power-cut", "--range", "0-").ok().out())
                .contains("power-cut, after 1 more write");
    }

    @Test
    void aCutThatWaitsIsListedWithItsTear() throws IOException {
        Cli.run("fault", image, "power-cut", "--after-writes", "9", "--tear", "512")
                .ok();
        assertThat(Cli.run("wear", image).ok().out()).contains("power-cut, tear 512", "it has not come yet");
        assertThat(Cli.run("fault", image, "--list", "--json")
                        .ok()
                        .json()
                        .at("/faults/0/tear_bytes")
                        .asInt())
                .isEqualTo(512);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --json                     | needs --list, --clear or a kind
            explode                    | no fault 'explode'; the kinds are read-error, write-error
            slow --list                | give only one
            --clear --count 1          | give only one
            slow --range 1M            | write it like 1M-2M
            slow --range 2M-1M         | to a higher address
            slow --range 1M-17M        | not inside the drive, which has 16M
            slow --range 16M-          | not inside the drive
            slow --delay 50            | not a duration
            slow --delay 2h            | at most an hour
            corrupt --delay 1ms        | only a slow fault
            corrupt --chance 5         | at most 1, not 5.0
            corrupt --chance NaN       | write it like 0.01 or 1%
            corrupt --count 0          | 1 or more
            corrupt --after-writes=-1  | 0 or more
            corrupt --seed=-1          | 0 or more
            power-cut --tear 1000      | a power of two from 512 to 1M
            power-cut --tear 256       | a power of two from 512 to 1M
            drop-writes --tear 4K      | only a power cut tears
            flush-error --range 1M-    | takes no range
            power-cut --count 2        | power cuts that repeat
            """)
    void aRefusalNamesItsCauseAndSetsNothing(String words, String cause) {
        Cli.run(Stream.concat(Stream.of("fault", image), Stream.of(words.split(" ")))
                        .toArray())
                .refused(2, cause);
        assertThat(Cli.run("fault", image, "--list").ok().out()).endsWith("has no faults.\n");
    }
}

package dev.dreamdisk.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dreamdisk.hfsl.api.Drive;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Dreamdisk;
import dev.dreamdisk.tools.harness.Page;
import dev.dreamdisk.tools.harness.Result;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands on TLC and QLC drives, and what they say of a drive's chip and its end. */
class ChipCommandsTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({"tlc-ct, 8, 101", "tlc-fg, 8, 011", "qlc, 16, 0111"})
    void everyCommandWorksAndPrintsNoFigureThatTheChipLacks(String chip, int levels, String topLevel)
            throws IOException {
        Path image = directory.resolve("d.img");
        Path report = directory.resolve("r.html");
        assertThat(Cli.run("create", image, "--size=16M", "--set=chip=" + chip)
                        .ok()
                        .out())
                .contains("fitted to a measured chip", "extrapolated");
        try (Drive drive = Drive.open(image)) {
            for (int pass = 0; pass < 7; pass++) {
                drive.write(0, ByteBuffer.allocate(16 << 20), Hint.NONE);
            }
        }
        List<Result> screens = List.of(
                Cli.run("age", image, "--cycles=100", "--idle=30d"),
                Cli.run("wear", image),
                Cli.run("wear", image, "--wordline=0"),
                Cli.run("wear", image, "--blocks"),
                Cli.run("forecast", image, "--per-day=1G"),
                Cli.run("check", image),
                Cli.run("wear", image, "--prometheus"),
                Cli.run("report", image, "--per-day=1G", "-o", report));
        assertThat(screens).allSatisfy(screen -> assertThat(screen.ok().out()).doesNotContain("NaN", " mV"));
        assertThat(screens.get(1).out())
                .contains(topLevel + " #", "Retries")
                .doesNotContainPattern("(?m)^(?!Drive).{81}");
        assertThat(screens.get(4).out()).contains("(extrapolated)", "whatever rest gives them");
        assertThat(Files.readString(report))
                .contains(topLevel, "by extrapolation")
                .doesNotContain("NaN");

        JsonNode wear = Cli.run("wear", image, "--json").ok().json();
        assertThat(wear.at("/nand/level_share"))
                .hasSize(levels)
                .allSatisfy(share -> assertThat(share.asDouble()).isCloseTo(1.0 / levels, withinPercentage(1)));
        assertThat(wear.at("/nand/write_amplification").asDouble()).isCloseTo(1, within(0.01));
        assertThat(wear.at("/nand/mean_damage").isNull()).isTrue();
        assertThat(wear.at("/wear/vth_shift_mv/max").isNull()).isTrue();
        assertThat(wear.at("/wear/limit_extrapolated").asBoolean()).isTrue();
        assertThat(wear.at("/chip_basis").asText()).isEqualTo("measured");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mlc", "slc"})
    void thePapersChipsSayThatTheyAre(String chip) {
        Path image = directory.resolve("d.img");
        assertThat(Cli.run("create", image, "--size=16M", "--set=chip=" + chip)
                        .ok()
                        .out())
                .contains(chip + ", the papers' model");
        assertThat(Cli.run("wear", image).ok().out()).contains(chip + ", the papers' model");
    }

    @ParameterizedTest
    @FieldSource("dev.dreamdisk.model.chips.ChipFiles#NAMES")
    void aChipsFileIsAProfileOfThatChip(String chip) {
        Path file =
                Dreamdisk.ROOT.resolve("nand-pcm-model/src/main/resources/dev/dreamdisk/model/chips/" + chip + ".toml");
        Cli.run("create", directory.resolve("a.img"), "--profile", file).ok();
        Cli.run("create", directory.resolve("b.img"), "--set=chip=" + chip).ok();
        assertThat(Cli.run("set", directory.resolve("a.img")).out())
                .isEqualTo(Cli.run("set", directory.resolve("b.img")).out());
    }

    /** 1e-5 (1 + 3 * 2^1) (1 + 0.5 * 100^0.5) = 4.2e-4. */
    @Test
    void theManualsOwnChipErrsAsItsProfileSays() throws IOException {
        new Page("docs/how-it-works/chips.md").saveFiles(directory);
        Path profile = directory.resolve("my-tlc.toml");
        Path image = directory.resolve("d.img");
        Cli.run("create", image, "--size=16M", "--profile", profile, "--set=temperature=25", "--set=variation=0")
                .ok();
        Cli.run("age", image, "--cycles=1999").ok();
        try (Drive drive = Drive.open(image)) {
            drive.write(0, ByteBuffer.allocate(3 << 20), Hint.NONE);
        }
        Cli.run("age", image, "--idle=100d").ok();
        JsonNode wear = Cli.run("wear", image, "--json").ok().json();
        assertThat(wear.at("/errors/rber/mean").asDouble()).isCloseTo(4.2e-4, withinPercentage(0.1));
        assertThat(wear.at("/chip_basis").asText()).isEqualTo("user");
    }

    /** The trace overwrites 4 MiB in requests of the size given; those of 4 KiB go to PCM, of which there are 8 MiB. */
    @ParameterizedTest
    @CsvSource({
        "65536, chip=tlc-ct rated_cycles=30, rated_cycles, its rating of 30 P/E",
        "65536, chip=qlc retention_goal=3y, retention_goal, retention_goal of 3y",
        "65536, coding=plain reference_cycles=100, errors, too many errors",
        "4096, chip=qlc pcm_size=8M pcm_endurance=40 journal_size=8M, pcm, PCM at 40 writes"
    })
    void aReplayWearsTheDriveOutWhenItsLifetimeSaysAndNamesTheLimit(
            int bytes, String settings, String limit, String verdict) throws IOException {
        Path trace = Files.write(
                directory.resolve("t.spc"),
                IntStream.range(0, (4 << 20) / bytes)
                        .mapToObj(at -> "0," + at * (bytes / 512) + "," + bytes + ",w,0")
                        .toList());
        List<Object> words = new ArrayList<>(List.of("replay", trace, "--until-worn-out", "--size=16M"));
        Stream.of(settings.split(" ")).forEach(setting -> words.add("--set=" + setting));
        assertThat(Cli.run(words.toArray()).ok().out().replaceAll("\\s+", " ")).contains("Life ended in", verdict);
        words.add("--json");
        JsonNode run = Cli.run(words.toArray()).ok().json();
        assertThat(run.at("/health").asText()).isEqualTo("worn_out");
        assertThat(run.at("/wear/limit").asText()).isEqualTo(limit);
        assertThat(run.at("/host/bytes_written").asDouble()
                        / run.at("/lifetime_bytes").asDouble())
                .isBetween(0.85, 1.15);
    }

    @Test
    void ageSaysWhichOfItsFiguresAreExtrapolated() {
        Path image = directory.resolve("d.img");
        Cli.run("create", image, "--size=16M", "--set=chip=tlc-fg").ok();
        assertThat(Cli.run("age", image, "--cycles=50000").ok().out().replace('\n', ' '))
                .contains("That is extrapolated from measurements up to");
        Cli.run("set", image, "rated_cycles=3000", "retire=off").ok();
        assertThat(Cli.run("age", image, "--idle=300d").ok().out()).doesNotContain("extrapolated");
        assertThat(Cli.run("age", image, "--idle=300d").ok().out().replace('\n', ' '))
                .contains("older than a year are extrapolated");
    }

    @Test
    void aForecastEndsWithWhicheverMediumOrLimitComesFirst() throws IOException {
        Path image = directory.resolve("d.img");
        try (Drive drive = Drive.create(image, Map.of("size", "16M"))) {
            // A steady workload, of which a quarter goes to PCM.
            for (long step = 0; step < 8 * 1024; step++) {
                drive.write(step % 1024 * 16_384, ByteBuffer.allocate(12_288), Hint.NONE);
                drive.write(step % 1024 * 16_384 + 12_288, ByteBuffer.allocate(4096), Hint.NONE);
            }
        }
        List<Double> years = new ArrayList<>();
        for (String change :
                List.of("errors:rated_cycles=auto", "rated_cycles:rated_cycles=1000", "pcm:pcm_endurance=2000")) {
            Cli.run("set", image, change.split(":")[1]).ok();
            JsonNode projection = Cli.run("forecast", image, "--per-day=1M", "--json")
                    .ok()
                    .json()
                    .at("/recovery/none");
            assertThat(projection.at("/limit").asText()).isEqualTo(change.split(":")[0]);
            years.add(projection.at("/years_left").asDouble());
        }
        assertThat(years).isSortedAccordingTo(Comparator.reverseOrder()).doesNotHaveDuplicates();
    }

    /** Each of PCM's 1,024 sectors takes 100 writes, so 50 MiB in all, of which the host has written 4. */
    @Test
    void aForecastCountsPcmBeforeAnyBlockIsErased() throws IOException {
        Path image = directory.resolve("d.img");
        try (Drive drive = Drive.create(image, Map.of("size", "16M", "pcm_endurance", "100", "journal_size", "16M"))) {
            for (int write = 0; write < 1024; write++) {
                drive.writePage(0, new byte[4096], Hint.NONE);
            }
        }
        JsonNode projection =
                Cli.run("forecast", image, "--per-day=1M", "--json").ok().json().at("/recovery/none");
        assertThat(projection.at("/limit").asText()).isEqualTo("pcm");
        assertThat(365.25 * projection.at("/years_left").asDouble()).isCloseTo(46, within(1.0));
    }
}

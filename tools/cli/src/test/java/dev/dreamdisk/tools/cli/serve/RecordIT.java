package dev.dreamdisk.tools.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Dreamdisk;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Result;
import dev.dreamdisk.tools.harness.Server;
import dev.dreamdisk.tools.harness.Shell;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordIT {
    @TempDir
    Path directory;

    @Test
    void replayOfARecordCostsWhatTheServedDriveSaw() throws Exception {
        Require.tools("fio");
        String fio =
                "fio --ioengine=nbd --uri=\"$uri\" --bs=8k --io_size=24M --fsync=100 --refill_buffers --buffer_compress_chunk=4k --rw=randrw --rwmixread=10 --norandommap"
                        + " --name=text --size=8M --buffer_compress_percentage=80 --buffer_pattern='\"secret\"'"
                        + " --name=noise --stonewall --offset=8M --size=8M --buffer_compress_percentage=10 --name=trim --stonewall --rw=trim --size=1M --io_size=1M";
        Dreamdisk.run(directory, "serve", "d.img", "--size=16M", "--record=d.trace", "--run", fio)
                .ok();
        JsonNode served =
                Cli.run("wear", directory.resolve("d.img"), "--json").ok().json();
        Result replay =
                Cli.run("replay", directory.resolve("d.trace"), "--json").ok();
        JsonNode replayed = replay.json();

        assertThat(replayed.get("host")).isEqualTo(served.get("host"));
        assertThat(served.at("/host/trims").asLong()).isPositive();
        assertThat(replay.err()).doesNotContain("incompressible");
        for (String key : List.of("/nand/compression_ratio", "/nand/stress")) {
            assertThat(replayed.at(key).asDouble())
                    .as(key)
                    .isCloseTo(served.at(key).asDouble(), withinPercentage(3));
        }
        assertThat(Cli.run("replay", directory.resolve("d.trace"), "--json", "--ratio=0.25")
                        .ok()
                        .json()
                        .at("/nand/compression_ratio")
                        .asDouble())
                .isCloseTo(0.25, within(0.02));
        assertThat(Files.readAllLines(directory.resolve("d.trace")).stream().skip(3))
                .allMatch(row -> row.matches("\\d+,(read|write|trim|flush),\\d+,\\d+,[01],[\\d ]*"));
    }

    @Test
    void aKillLosesNoAnsweredWriteAndTheNextServerGoesOn() throws Exception {
        Require.tools("fio");
        for (int life = 1; life <= 2; life++) {
            try (Server server = Server.start(directory, "d.img", "--size=16M", "--record=d.trace")) {
                Shell.run(
                                directory,
                                "fio",
                                "--name=w",
                                "--ioengine=nbd",
                                "--uri=" + server.uri(),
                                "--rw=write",
                                "--size=120k")
                        .ok();
                server.kill();
            }
            Result replay =
                    Cli.run("replay", directory.resolve("d.trace"), "--json").ok();
            assertThat(replay.json().at("/host/writes").asLong()).isEqualTo(30L * life);
            assertThat(replay.err()).doesNotContain("steps back", "jumps back", "left out");
        }
    }

    @Test
    void aRecordSaysWhetherItsDriveWasBlank() throws Exception {
        Require.tools("qemu-io");
        for (String record : List.of("first", "second")) {
            Dreamdisk.run(
                            directory,
                            "serve",
                            "d.img",
                            "--size=16M",
                            "--record=" + record,
                            "--run",
                            "qemu-io -f raw -c 'write 0 4k' \"$uri\"")
                    .ok();
        }
        assertThat(directory.resolve("first")).content().contains("was blank");
        assertThat(directory.resolve("second")).content().doesNotContain("was blank");
    }

    @Test
    void twoServersDoNotShareARecord() throws Exception {
        try (Server first = Server.start(directory, "a.img", "--size=16M", "--record=d.trace")) {
            Dreamdisk.run(directory, "serve", "b.img", "--size=16M", "--record=d.trace", "--run=true")
                    .refused(1, "another server");
            first.stop().ok();
        }
    }

    @Test
    void aRecordReplacesNoOtherFile() throws Exception {
        Files.writeString(directory.resolve("thesis"), "years of work");
        Dreamdisk.run(directory, "serve", "d.img", "--record=thesis", "--run=true")
                .refused(1, "not a record");
        Dreamdisk.run(directory, "serve", "d.img", "--record=./d.img", "--run=true")
                .refused(2, "names the image");
        assertThat(directory.resolve("thesis")).hasContent("years of work");
        assertThat(directory.resolve("d.img")).doesNotExist();
    }

    @Test
    void aFullDiskStopsTheRecordAndNotTheDrive() throws Exception {
        Require.tools("qemu-io");
        Path full = Files.createSymbolicLink(directory.resolve("full"), Path.of("/dev/full"));
        Result result = Dreamdisk.run(
                directory,
                "serve",
                "d.img",
                "--size=16M",
                "--record=" + full,
                "--run",
                "qemu-io -f raw -c 'write 0 4k' -c flush \"$uri\"");
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("is cut short");
        assertThat(Cli.run("wear", directory.resolve("d.img"), "--json")
                        .ok()
                        .json()
                        .at("/host/writes")
                        .asLong())
                .isOne();
    }
}

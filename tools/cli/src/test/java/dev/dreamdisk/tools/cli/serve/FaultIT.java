package dev.dreamdisk.tools.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Result;
import dev.dreamdisk.tools.harness.Server;
import dev.dreamdisk.tools.harness.Shell;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Faults of a served drive, as real clients meet them. */
class FaultIT {
    @TempDir
    Path directory;

    @BeforeAll
    static void requireTools() {
        Require.tools("qemu-io", "nbdcopy", "nbdinfo");
    }

    @Test
    void clientsMeetEachKindAndTheFaultsOutlastAKill() throws Exception {
        try (Server server = Server.start(directory, "a.img", "--size", "16M")) {
            io(server, "write -P 1 0 4M");
            fault("read-error", "--range", "0-8K");
            fault("write-error", "--range", "1M-2M");
            fault("corrupt", "--range", "2M-3M");
            assertThat(io(server, "read 0 4k", "write -P 2 0 4k", "write -P 2 1M 4k", "read -P 1 2M 1M"))
                    .containsExactly(
                            "read failed: Input/output error",
                            "wrote 4096/4096 bytes at offset 0",
                            "write failed: Input/output error",
                            "Pattern verification failed at offset 2097152, 1048576 bytes",
                            "read 1048576/1048576 bytes at offset 2097152");
            server.kill();
        }
        try (Server server = Server.start(directory, "a.img")) {
            assertThat(io(server, "read -P 2 0 4k", "read 4k 4k", "read -P 1 1M 4k"))
                    .containsExactly(
                            "read 4096/4096 bytes at offset 0",
                            "read failed: Input/output error",
                            "read 4096/4096 bytes at offset 1048576");

            fault("slow", "--range", "4K-8K", "--delay", "1s");
            assertThat(io(server, "aio_read 4k 4k", "aio_read 8k 4k", "aio_flush"))
                    .containsExactly("read 4096/4096 bytes at offset 8192", "readv failed: Input/output error");

            fault("read-only");
            Shell.run(directory, "nbdinfo", "--is", "read-only", server.uri()).ok();
            fault("--clear");
            assertThat(io(server, "write 1M 4k")).containsExactly("wrote 4096/4096 bytes at offset 1048576");
        }
    }

    @Test
    void aPowerCutLosesWhatItSaysAndAPlacedOneDropsTheClient() throws Exception {
        byte[] written = new byte[256 << 10];
        Arrays.fill(written, (byte) 7);
        Files.write(directory.resolve("in"), written);
        try (Server server =
                Server.start(directory, "a.img", "--size", "16M", "--profile", "emmc", "--record", "a.trace")) {
            Shell.run(directory, "nbdcopy", "--synchronous", "--request-size=4096", "in", server.uri())
                    .ok();
            JsonNode cut = fault("power-cut", "--seed", "3", "--json").json().get("last_power_cut");
            assertThat(cut.get("bytes_at_risk").asInt()).isEqualTo(written.length);
            assertThat(cut.get("lost")).isNotEmpty();
            for (JsonNode range : cut.get("lost")) {
                Arrays.fill(
                        written,
                        range.get("offset").asInt(),
                        range.get("offset").asInt() + range.get("length").asInt(),
                        (byte) 0);
            }
            Shell.run(directory, "nbdcopy", server.uri(), "out").ok();
            assertThat(Arrays.copyOf(Files.readAllBytes(directory.resolve("out")), written.length))
                    .isEqualTo(written);

            fault("power-cut", "--after-writes", "2");
            assertThat(io(server, "write 1M 512", "write -P 9 1M 512", "write 1M 512"))
                    .containsExactly(
                            "wrote 512/512 bytes at offset 1048576",
                            "wrote 512/512 bytes at offset 1048576",
                            "write failed: Input/output error");
            assertThat(io(server, "read -P 9 1M 512")).containsExactly("read 512/512 bytes at offset 1048576");
            fault("power-cut", "--after-writes", "7");
            assertThat(server.stop().ok().err())
                    .contains("Power cut 2 ", "kernel's cache", "never came: it waits for 7 more writes")
                    .doesNotContain("power protection");
        }
    }

    @Test
    void theLogSaysWhyAnAimedCutOfAProtectedDriveLostNothing() throws Exception {
        try (Server server = Server.start(directory, "a.img", "--size", "16M")) {
            fault("power-cut", "--after-writes", "1");
            io(server, "write 0 512");
            assertThat(server.stop().ok().err())
                    .containsPattern("Power cut 1 .*has power protection.*power_protection=off");
        }
    }

    @Test
    void aForcedWriteOutlastsAFailedFlushAndADroppedOneIsNotThere() throws Exception {
        try (Server server = Server.start(directory, "a.img", "--size", "16M", "--profile", "emmc")) {
            fault("flush-error");
            Files.write(directory.resolve("in"), new byte[] {7});
            assertThat(Shell.run(directory, "nbdcopy", "--flush", "in", server.uri())
                            .err())
                    .contains("Input/output error");
            fault("drop-writes", "--range", "2M-");
            assertThat(io(server, "write -P 1 1M 4k", "write -P 1 2M 4k")).allMatch(line -> line.startsWith("wrote"));
            JsonNode cut = fault("power-cut", "--tear", "512", "--json").json().get("last_power_cut");
            assertThat(cut.get("bytes_at_risk").asInt()).isEqualTo(512);
            assertThat(io(server, "read -P 1 1M 4k", "read -P 0 2M 4k"))
                    .containsExactly(
                            "read 4096/4096 bytes at offset 1048576", "read 4096/4096 bytes at offset 2097152");
        }
    }

    private Result fault(String... words) {
        return Cli.run(Stream.concat(Stream.of("fault", directory.resolve("a.img")), Stream.of(words))
                        .toArray())
                .ok();
    }

    /** The lines of qemu-io, whose writes are FUA, without its timings. */
    private List<String> io(Server server, String... commands) throws Exception {
        List<String> command = new ArrayList<>(List.of("qemu-io", "-f", "raw", server.uri()));
        Stream.of(commands).forEach(each -> command.addAll(List.of("-c", each)));
        return Shell.run(directory, command)
                .out()
                .lines()
                .filter(line -> !line.contains("ops/sec"))
                .toList();
    }
}

package dev.dreamdisk.tools.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dreamdisk.model.image.HostFile;
import dev.dreamdisk.model.image.HostFullException;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Dreamdisk;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Result;
import dev.dreamdisk.tools.harness.Server;
import dev.dreamdisk.tools.harness.Shell;
import dev.dreamdisk.tools.harness.SmallDisk;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a drive takes of the host's disk and of Java's heap. */
@Timeout(300)
@Tag("long")
class FootprintIT {
    @TempDir
    Path directory;

    @Test
    void trimmedSpaceLeavesTheImageWhileItIsServed() throws Exception {
        Require.tools("qemu-io");
        try (Server server = Server.start(directory, "d.img", "--size", "128M", "--set", "compression=none")) {
            qemuIo(server, "write -P 7 0 120M");
            assertThat(heldMebibytes()).isGreaterThan(120);
            qemuIo(server, "discard 1M 127M");
            // The journal, the table and PCM keep their space.
            while (heldMebibytes() > 8) {
                Thread.sleep(100);
            }
            qemuIo(server, "read -P 7 0 1M", "read -P 0 1M 127M");
            Cli.run("check", directory.resolve("d.img")).ok();
            server.kill();
        }
        Cli.run("check", directory.resolve("d.img")).ok();
        assertThat(Cli.run("wear", directory.resolve("d.img"), "--wordline", 9000)
                        .ok()
                        .out())
                .contains("stale, and no longer in the file");
    }

    @Test
    void aReservedImageTakesEveryWriteThoughTheHostFillsUp() throws Exception {
        Require.tools("qemu-io");
        try (SmallDisk disk = SmallDisk.mount(directory, "100M");
                Server server = Server.start(
                        directory, "small/d.img", "--size", "16M", "--reserve", "--set", "compression=none")) {
            qemuIo(server, "write 0 16M", "discard 0 16M", "write -z 0 8M");
            // Long enough for holes to be punched, if they were.
            Thread.sleep(2500);
            assertThat(Shell.run(disk.path(), "cp", "/dev/zero", "filler").err())
                    .contains("filler");
            qemuIo(server, "write -P 1 0 16M", "write -P 2 0 16M", "read -P 2 0 16M");
            server.stop().ok();
            Cli.run("check", disk.path().resolve("d.img")).ok();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aFullDiskIsKnownAsSuch(HostFile.Owner owner) throws Exception {
        try (SmallDisk disk = SmallDisk.mount(directory, "1M");
                HostFile file = HostFile.create(disk.path().resolve("d.img"), owner)) {
            assertThatThrownBy(() -> file.write(0, ByteBuffer.allocate(2 << 20)))
                    .isInstanceOf(HostFullException.class);
        }
    }

    @Test
    void aReservationThatCannotBeMetIsRefused() throws Exception {
        try (SmallDisk disk = SmallDisk.mount(directory, "100M")) {
            Result refusal = Dreamdisk.run(disk.path(), "serve", "d.img", "--size", "1G", "--reserve");
            assertThat(refusal.status()).isOne();
            // The small disk is a tmpfs, of which the server warns first.
            assertThat(refusal.err().lines())
                    .hasSize(2)
                    .last()
                    .asString()
                    .contains("cannot reserve", "No space left on device");
        }
    }

    @Test
    void writesFarApartRunAndReopenInASmallHeap() throws Exception {
        Require.tools("fio");
        // Each is in a chunk of the map of its own. Whole chunks would take 160 MiB.
        String job =
                "fio --name=scatter --ioengine=nbd --uri=$uri --rw=write:16380k --bs=4k --iodepth=16 --number_ios=40000"
                        + " --verify=pattern --verify_pattern=%o --verify_state_save=0";
        Result written = inHeap("112m", "serve", "d.img", "--size", "1T", "--run", job + " --do_verify=0")
                .ok();
        assertThat(written.err()).contains("warning: Java's heap", "-Xmx");
        assertThat(inHeap("112m", "serve", "d.img", "--run", job + " --verify_only")
                        .ok()
                        .out())
                .contains("issued rwts: total=40000");
    }

    /** A replay keeps the same table as a server, and needs no 4 GiB of disk. */
    @Test
    void aMillionScatteredWritesFitIn512MiB() throws Exception {
        Files.writeString(
                directory.resolve("scatter.csv"),
                new SplittableRandom(1)
                        .longs(1_000_000, 0, 1L << 28)
                        .mapToObj(page -> "Write," + (page << 12) + ",4096\n")
                        .collect(Collectors.joining("", "operation,offset,size\n", "")));
        assertThat(inHeap("512m", "replay", "scatter.csv", "--size", "1T", "--json")
                        .ok()
                        .json()
                        .at("/host/writes")
                        .asLong())
                .isEqualTo(1_000_000);
    }

    @Test
    void aFullDriveFitsTheHeapThatIsAdvisedAndOneFarSmallerIsRefusedAtOnce() throws Exception {
        Files.writeString(
                directory.resolve("fill.csv"),
                IntStream.range(0, 2 * 512)
                        .mapToObj(i -> i + ",host,0,Write," + ((long) (i % 512) << 25) + "," + (1 << 25) + ",0\n")
                        .collect(Collectors.joining()));
        Result refusal = inHeap("40m", "replay", "fill.csv", "--size", "16G", "--precondition")
                .refused(1, "heap of", "DREAMDISK_JAVA_OPTS");
        String advised = refusal.err().replaceAll("(?s).*-Xmx(\\w+).*", "$1");
        assertThat(inHeap(advised, "replay", "fill.csv", "--size", "16G", "--json")
                        .ok()
                        .json()
                        .at("/nand/erases")
                        .asLong())
                .isPositive();
    }

    @Test
    void theAdvisedHeapServesTheLargestRequestsWithoutAWarning() throws Exception {
        Require.tools("fio");
        String job =
                "fio --name=large --ioengine=nbd --uri=$uri --rw=read --bs=32m --iodepth=4 --numjobs=2 --size=256m";
        assertThat(inHeap("57m", "serve", "d.img", "--size", "1G", "--run", job)
                        .ok()
                        .err())
                .doesNotContain("heap");
    }

    private Result inHeap(String size, String... arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of("env", "DREAMDISK_JAVA_OPTS=-Xms32m -Xmx" + size));
        command.addAll(Dreamdisk.command(arguments));
        return Shell.run(directory, command);
    }

    private void qemuIo(Server server, String... commands) throws Exception {
        List<String> command = new ArrayList<>(List.of("qemu-io", "-f", "raw", "-d", "unmap", server.uri()));
        Arrays.stream(commands).forEach(one -> command.addAll(List.of("-c", one)));
        Shell.run(directory, command).ok();
    }

    private int heldMebibytes() throws Exception {
        return Integer.parseInt(
                Shell.run(directory, "du", "-m", "d.img").ok().out().split("\t")[0]);
    }
}

package dev.dreamdisk.tools.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dreamdisk.hfsl.api.BlockView;
import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.api.PlacementPolicy;
import dev.dreamdisk.nbd.harness.NbdClient;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Dreamdisk;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.SampleData;
import dev.dreamdisk.tools.harness.Server;
import dev.dreamdisk.tools.harness.Shell;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The built command with real clients. */
class ServeIT {
    private static final String FIO =
            "fio --name=job --ioengine=nbd --uri=\"$uri\" --rw=randwrite --bsrange=512-128k --iodepth=8 --verify=crc32c --verify_state_save=0 --randseed=1 ";

    @TempDir
    Path directory;

    @Test
    void fioOverwritesTheDriveFourTimesAndItVerifiesAfterARestart() throws Exception {
        Require.tools("fio");
        String passes = "for seed in 4 3 2 1; do " + FIO + "--randrepeat=0 --randseed=$seed || exit; done";
        assertThat(Dreamdisk.run(directory, "serve", "disk.img", "--size", "64M", "--run", passes)
                        .ok()
                        .err())
                .contains("write amplification");
        assertThat(Dreamdisk.run(directory, "serve", "disk.img", "--run", FIO + "--randrepeat=0 --verify_only")
                        .ok()
                        .out())
                .contains("READ: ", "err= 0");
        JsonNode wear =
                Dreamdisk.run(directory, "wear", "disk.img", "--json").ok().json();
        assertThat(wear.at("/host/bytes_written").asLong()).isEqualTo(4L << 26);
        assertThat(wear.at("/nand/erases").asLong()).isPositive();
        assertThat(wear.at("/pcm/sectors_written").asLong()).isPositive();
        assertThat(wear.at("/nand/write_amplification").asDouble()).isGreaterThan(1);
        assertThat(directory.toFile().list()).containsExactly("disk.img");
    }

    @Test
    void clientsAgreeOnTheContents() throws Exception {
        Require.tools("nbdinfo", "nbdcopy", "qemu-img", "qemu-io");
        Files.write(directory.resolve("source"), SampleData.text(24 << 20));
        String script = """
                set -e
                truncate -s 64M source
                nbdcopy --connections=4 --threads=4 source "$uri"
                qemu-img compare -f raw -F raw source "$uri"
                for target in source "$uri"; do
                  qemu-io -f raw -c 'write -P 7 40000001 70001' -c 'write -z -u 1M 2M' -c 'write -f -P 9 3 5' "$target"
                done
                qemu-img convert -f raw -O raw "$uri" copy
                cmp source copy
                nbdinfo --map "$uri" | tr -s ' '
                qemu-img convert -n -f raw -O raw copy "$uri"
                nbdcopy "$uri" - | cmp - source
                nbdinfo "$uri/any-name"
                """;
        assertThat(Dreamdisk.run(directory, "serve", "disk.img", "--size", "64M", "--port", "0", "--run", script)
                        .ok()
                        .out())
                .contains(" 0 1048576 0 data", " 1048576 2097152 3 hole,zero", " 3145728 22020096 0 data")
                .contains(
                        "can_multi_conn: true",
                        "can_fast_zero: true",
                        "can_cache: true",
                        "can_df: true",
                        "base:allocation",
                        "block_size_preferred: 4096");
    }

    @ParameterizedTest
    @ValueSource(strings = {"INT", "TERM"})
    void commandsReachAServedImageAndASignalStopsItCleanly(String signal) throws Exception {
        Path image = directory.resolve("a b&'é.img");
        try (Server server = Server.start(directory, image.toString(), "--size", "16M");
                NbdClient client = NbdClient.connect(Path.of(image + ".sock"))) {
            for (String suffix : List.of(".sock", ".ctl")) {
                assertThat(Files.getPosixFilePermissions(Path.of(image + suffix)))
                        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
            }
            Cli.run("set", image, "coding=dream8", "ssw=0").ok();
            Cli.run("set", image, "page_size=2K").refused(2, "page_size is fixed at 4K because it shapes the image");
            Cli.run("set", image, "gc=com.example.Missing").refused(2, "DREAMDISK_CLASSPATH");
            Cli.run("wear", image, "--mark").ok();
            assertThat(client.write(0, SampleData.text(65_536))).isZero();
            Cli.run("age", image, "--cycles", 100).ok();
            JsonNode wordline =
                    Cli.run("wear", image, "--locate", 0, "--json").ok().json().at("/nand/wordline");
            assertThat(Cli.run("wear", image, "--wordline", wordline).ok().out())
                    .contains("dream8", "101 P/E");
            assertThat(Cli.run("check", image).ok().out()).contains("clean (16 pages");
            JsonNode served =
                    Cli.run("wear", image, "--json", "--since-mark").ok().json();
            Dreamdisk.run(directory, "serve", image.toString(), "--socket", "other")
                    .refused(1, "in use");
            Dreamdisk.run(directory, "serve", "new.img", "--socket", image + ".sock")
                    .refused(1, "socket", "in use");

            assertThat(server.signal(signal).ok().out()).contains("nbd-client", "mount");
            assertThat(Cli.run("wear", image, "--json", "--since-mark")
                            .ok()
                            .json()
                            .get("nand"))
                    .isEqualTo(served.get("nand"));
        }
        assertThat(directory.toFile().list()).hasSize(1);
    }

    @Test
    void refusalsLeaveNothingBehindAndRunGivesItsCommandsStatus() throws Exception {
        Dreamdisk.run(directory, "serve", "d.img", "--port", "0", "--bind", "0.0.0.0")
                .refused(2, "--tls", "--unprotected");
        Dreamdisk.run(directory, "serve", "d.img", "--size", "2T").refused(2, "16M to 1T");
        Dreamdisk.run(directory, "serve", "d.img", "--read-only").refused(1, "no such file");
        assertThat(directory).isEmptyDirectory();
        assertThat(Dreamdisk.run(directory, "serve", "d.img", "--size", "1T", "--run", "exit 42")
                        .status())
                .isEqualTo(42);
        Dreamdisk.run(directory, "serve", "d.img", "--size", "1G").refused(2, "size is fixed at 1T");
        assertThat(Long.parseLong(
                        Shell.run(directory, "du", "-k", "d.img").out().split("\t")[0]))
                .isLessThan(100 << 10);
    }

    @Test
    void attachingWithoutPrivilegeOrTheDriverNamesTheWayOut() throws Exception {
        Require.tools("setpriv");
        Require.that(System.getProperty("user.name").equals("root"), "dropping a privilege needs root");
        List<String> attach = Dreamdisk.command("serve", "d.img", "--attach", "--run", "true");
        Shell.run(
                        directory,
                        Stream.concat(Stream.of("setpriv", "--bounding-set=-sys_admin"), attach.stream())
                                .toList())
                .refused(1, "needs root", "sudo");
        if (Shell.run(directory, "sh", "-c", "test -e /sys/module/nbd || modinfo nbd")
                        .status()
                != 0) {
            Shell.run(directory, attach).refused(1, "no nbd driver", "nbdfuse", "with-ext4");
        }
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void watchShowsRatesAndEndsWithItsReader() throws Exception {
        String watch = Dreamdisk.command().get(0) + " wear d.img --watch --interval 0.1 | grep -m1 '^Now'";
        assertThat(Dreamdisk.run(directory, "serve", "d.img", "--size", "16M", "--run", watch)
                        .ok()
                        .out())
                .contains("write 0 B/s", "IOPS");
    }

    @Test
    void aPassedSocketIsServedAndAConfigFileIsRead() throws Exception {
        Require.tools("nbdinfo");
        Files.writeString(
                directory.resolve("drive.toml"), "size = \"20M\"\nread_only = false\n[set]\ncoding = \"bdc\"\n");
        List<String> command = new ArrayList<>(List.of("nbdinfo", "--size", "--", "["));
        command.addAll(Dreamdisk.command("serve", "d.img", "--config", "drive.toml"));
        command.add("]");
        assertThat(Shell.run(directory, command).ok().out()).contains("20971520");
        assertThat(Cli.run("set", directory.resolve("d.img")).ok().out()).contains("coding=bdc");
    }

    /** Prints as it is loaded. */
    public static final class ChattyPolicy implements PlacementPolicy {
        static {
            System.out.println("a policy's own words");
        }

        @Override
        public double score(BlockView block, DataClass data) {
            return 0;
        }
    }

    /** A server that libnbd starts shares its client's standard output, and so do its policies and its JVM. */
    @Test
    void underSocketActivationNothingGoesToStandardOutput() throws Exception {
        Require.tools("nbdcopy");
        String copy = """
                export DREAMDISK_CLASSPATH="$1/tools/cli/target/test-classes" DREAMDISK_JAVA_OPTS=-XX:+PrintCommandLineFlags
                nbdcopy -- [ "$0" serve d.img --size 16M --set "wear_leveling=$2" ] - | cat >copy
                """;
        String launcher = Dreamdisk.command().get(0);
        assertThat(Shell.run(directory, "sh", "-c", copy, launcher, "" + Dreamdisk.ROOT, ChattyPolicy.class.getName())
                        .ok()
                        .err())
                .contains("Serving d.img", "a policy's own words", "-XX:+UseSerialGC");
        assertThat(Arrays.mismatch(Files.readAllBytes(directory.resolve("copy")), new byte[16 << 20]))
                .isEqualTo(-1);
    }

    @Test
    void aFilesystemMountsThroughNbdfuseWithoutTheDriver() throws Exception {
        Require.tools("nbdfuse", "mkfs.ext4");
        Require.that(
                Files.isWritable(Path.of("/dev/fuse")) && Files.isWritable(Path.of("/dev/loop-control")),
                "FUSE and loop devices need root");
        String mounted = Dreamdisk.ROOT + "/tools/cli/src/dist/with-ext4 ";
        Dreamdisk.run(
                        directory,
                        "serve",
                        "d.img",
                        "--size",
                        "64M",
                        "--run",
                        mounted + "--mkfs cp -r " + Dreamdisk.ROOT + "/hfsl/src .")
                .ok();
        Dreamdisk.run(directory, "serve", "d.img", "--run", mounted + "diff -r " + Dreamdisk.ROOT + "/hfsl/src src")
                .ok();

        String busy = Dreamdisk.run(directory, "serve", "d.img", "--run", mounted + "sh -c 'pwd; sleep 1 &'")
                .ok()
                .out();
        assertThat(Path.of(busy.strip())).isAbsolute().doesNotExist();
    }

    @Test
    void withExt4HidesNoReadErrorAndAdvisesFormattingOnlyABlankDrive() throws Exception {
        Require.tools("nbdfuse", "mkfs.ext4", "qemu-io");
        Require.that(
                Files.isWritable(Path.of("/dev/fuse")) && Files.isWritable(Path.of("/dev/loop-control")),
                "FUSE and loop devices need root");
        Files.writeString(directory.resolve("steps"), """
                with-ext4 true
                with-ext4 --mkfs sh -c "head -c 64K /dev/urandom >file; sync -f .
                  dreamdisk fault '$PWD/d.img' read-error
                  dd if=file of=/dev/null iflag=direct bs=64K || echo 'with-ext4: the read failed' >&2"
                with-ext4 true
                dreamdisk fault d.img --clear
                qemu-io -f raw "$uri" -c 'write -z 1024 1024'
                with-ext4 true
                qemu-io -f raw "$uri" -c 'write -z 0 64M' -c 'write 63M 512'
                with-ext4 true
                """);
        assertThat(Dreamdisk.run(directory, "serve", "d.img", "--size", "64M", "--run", "sh steps")
                        .err()
                        .lines()
                        .filter(line -> line.startsWith("with-ext4: ")))
                .satisfiesExactly(
                        line -> assertThat(line).endsWith("add --mkfs"),
                        line -> assertThat(line).endsWith("the read failed"),
                        line -> assertThat(line).contains("cannot be read"),
                        line -> assertThat(line).contains("fsck.ext4"),
                        line -> assertThat(line).contains("fsck.ext4"));
    }
}

package dev.dreamdisk.tools.cli.serve;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.harness.Child;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Dreamdisk;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Shell;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real /dev/nbd0, in QEMU guests with each of Debian's kernels. The scripts are in src/test/guest. */
@Tag("guest")
class GuestIT {
    private static final String OLDER = "6.1";
    private static final String NEWER = "6.12";
    private static final long MIB = 1 << 20;
    private static final String LAST_WORDS = "last words\n";

    @TempDir
    static Path directory;

    /** Each guest keeps one core busy for minutes. The first takes about as long as the other two together. */
    private static final ExecutorService CORES =
            Executors.newFixedThreadPool(Math.min(2, Runtime.getRuntime().availableProcessors()));

    private static Future<Path> newer;
    private static Future<Path> systemd;
    private static Future<Path> older;

    @BeforeAll
    static void boot() throws Exception {
        Require.tools("qemu-system-x86_64", "busybox", "cpio", "apt-get", "fio", "nbdcopy", "udevadm", "fuser");
        Shell.run(
                        Dreamdisk.ROOT,
                        Dreamdisk.ROOT + "/tools/cli/src/test/guest/prepare",
                        directory.resolve(OLDER).toString(),
                        directory.resolve(NEWER).toString())
                .ok();
        newer = guest(NEWER, NEWER, "attach.sh readme client restart memory ioctl power measure worn", "worn");
        systemd = guest("systemd", OLDER + " --systemd", "systemd.sh", "systemd");
        older = guest(OLDER, OLDER, "attach.sh restart measure", "measure");
    }

    @AfterAll
    static void stop() {
        CORES.shutdownNow();
    }

    @Test
    void filesystemsLiveOnTheDeviceThroughPausesStopsAndKills() throws Exception {
        Path out = newer.get();
        Cli.run("check", out.resolve("killed.img")).ok();
        Cli.run("check", out.resolve("ioctl.img")).ok();
        String cached = "left in the cache";
        assertThat(textAt(contents(out, "ioctl"), 321 * MIB, cached.length())).isEqualTo(cached);
    }

    @Test
    void theOlderDriverOutlivesAKilledServerToo() throws Exception {
        Cli.run("check", older.get().resolve("killed.img")).ok();
    }

    @Test
    void underSystemdTheServerOutlastsEveryUserOfItsDevice() throws Exception {
        Path out = systemd.get();
        for (String drive : List.of("example", "parts")) {
            Path result = out.resolve(drive + ".result");
            assertThat(result).hasContent("success");
            assertThat(Duration.between(modified(out.resolve("stopping")), modified(result)))
                    .as("no I/O waited for a server that had gone")
                    .isLessThan(Duration.ofSeconds(300));
            assertThat(Cli.run("check", out.resolve(drive + ".img")).ok().out()).contains("clean");
        }
        String example = contents(out, "example").toString();
        assertThat(fileIn(example, "unsynced")).isEqualTo(Files.readString(Dreamdisk.ROOT.resolve("pom.xml")));
        assertThat(fileIn(example, "last")).isEqualTo(LAST_WORDS);
        assertThat(fileIn(contents(out, "plain").toString(), "last")).isEqualTo(LAST_WORDS);

        Path parts = contents(out, "parts");
        for (int partition = 1; partition <= 3; partition++) {
            assertThat(fileIn(parts + "?offset=" + partition * 8 * MIB, "last"))
                    .as("partition %d of %s", partition, parts)
                    .isEqualTo(LAST_WORDS);
        }
        assertThat(textAt(parts, 32 * MIB, LAST_WORDS.length())).isEqualTo(LAST_WORDS);
    }

    /** Runs a script in a guest until its last case has passed, and gives the directory that it wrote to. */
    private static Future<Path> guest(String name, String linux, String script, String lastCase) {
        Path out = directory.resolve(name);
        String command = "OUT=$0 GUEST_TIMEOUT=870 exec tools/with-nbd-kernel --linux " + linux
                + " 'bash tools/cli/src/test/guest/" + script + "'";
        return CORES.submit(() -> {
            try (Child guest = new Child(Dreamdisk.ROOT, List.of("sh", "-c", command, out.toString()))) {
                String console = guest.finish().ok().out();
                console.lines().filter(line -> line.startsWith("passed ")).forEach(System.out::println);
                assertThat(console).contains("passed " + lastCase);
            }
            return out;
        });
    }

    /** A file with the bytes of the drive. */
    private static Path contents(Path out, String drive) throws Exception {
        Dreamdisk.run(out, "serve", drive + ".img", "--read-only", "--run", "nbdcopy \"$uri\" " + drive + ".raw")
                .ok();
        return out.resolve(drive + ".raw");
    }

    /** From an ext4 filesystem, which must have been unmounted. */
    private String fileIn(String filesystem, String name) throws Exception {
        assertThat(Shell.run(directory, "dumpe2fs", "-h", filesystem).ok().out())
                .as("%s was unmounted before the server stopped", filesystem)
                .doesNotContain("needs_recovery");
        return Shell.run(directory, "debugfs", "-R", "cat " + name, filesystem)
                .ok()
                .out();
    }

    private static String textAt(Path file, long offset, int bytes) throws IOException {
        try (InputStream input = Files.newInputStream(file)) {
            input.skipNBytes(offset);
            return new String(input.readNBytes(bytes), US_ASCII);
        }
    }

    private static Instant modified(Path file) throws IOException {
        return Files.getLastModifiedTime(file).toInstant();
    }
}

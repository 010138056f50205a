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
    Path directory;

    @BeforeAll
    static void requireTools() {
        Require.tools("qemu-system-x86_64", "busybox", "cpio", "apt-get", "fio", "nbdcopy", "udevadm", "fuser");
    }

    @Test
    void filesystemsLiveOnTheDeviceThroughPausesStopsAndKills() throws Exception {
        Shell.run(
                        Dreamdisk.ROOT,
                        Dreamdisk.ROOT + "/tools/cli/src/test/guest/prepare",
                        directory.resolve(OLDER).toString(),
                        directory.resolve(NEWER).toString())
                .ok();
        for (Path out : runOnBothKernels("", "attach", "passed worn")) {
            Cli.run("check", out.resolve("killed.img")).ok();
            Cli.run("check", out.resolve("ioctl.img")).ok();
            String cached = "left in the cache";
            assertThat(textAt(contents(out, "ioctl"), 321 * MIB, cached.length()))
                    .isEqualTo(cached);
        }
    }

    @Test
    void underSystemdTheServerOutlastsEveryUserOfItsDevice() throws Exception {
        for (Path out : runOnBothKernels("--systemd", "systemd", "passed systemd")) {
            for (String drive : List.of("example", "parts")) {
                Path result = out.resolve(drive + ".result");
                assertThat(result).hasContent("success");
                assertThat(Duration.between(modified(out.resolve("stopping")), modified(result)))
                        .as("no I/O waited for a server that had gone")
                        .isLessThan(Duration.ofSeconds(300));
                assertThat(Cli.run("check", out.resolve(drive + ".img")).ok().out())
                        .contains("clean");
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
    }

    /** Each guest keeps one core busy for minutes. Returns the directories that they wrote to. */
    private List<Path> runOnBothKernels(String option, String script, String lastLine) throws Exception {
        if (Runtime.getRuntime().availableProcessors() > 1) {
            try (Child older = boot(OLDER, option, script);
                    Child newer = boot(NEWER, option, script)) {
                requirePass(older, lastLine);
                requirePass(newer, lastLine);
            }
        } else {
            for (String series : List.of(OLDER, NEWER)) {
                try (Child guest = boot(series, option, script)) {
                    requirePass(guest, lastLine);
                }
            }
        }
        return List.of(directory.resolve(OLDER), directory.resolve(NEWER));
    }

    private static void requirePass(Child guest, String lastLine) throws Exception {
        assertThat(guest.finish().ok().out()).contains(lastLine);
    }

    private Child boot(String series, String option, String script) throws IOException {
        String command = "OUT=$0 GUEST_TIMEOUT=870 exec tools/with-nbd-kernel --linux " + series + " " + option
                + " 'bash tools/cli/src/test/guest/" + script + ".sh'";
        return new Child(
                Dreamdisk.ROOT,
                List.of("sh", "-c", command, directory.resolve(series).toString()));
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

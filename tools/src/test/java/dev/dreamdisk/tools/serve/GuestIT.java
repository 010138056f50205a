package dev.dreamdisk.tools.serve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.harness.Child;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Dreamdisk;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real /dev/nbd0, in a QEMU guest. The scripts are in src/test/guest. */
class GuestIT {
    @TempDir
    static Path out;

    private static Child plain;
    private static Child systemd;

    /** The two guests run side by side, as each takes minutes. */
    @BeforeAll
    static void boot() throws IOException {
        Require.tools("qemu-system-x86_64", "busybox", "cpio", "apt-get", "fio", "nbdcopy");
        plain = boot("", "attach");
        systemd = boot("--systemd", "systemd");
    }

    @AfterAll
    static void end() throws IOException {
        for (Child guest : new Child[] {plain, systemd}) {
            if (guest != null) {
                guest.close();
            }
        }
    }

    @Test
    void filesystemsLiveOnTheDeviceThroughRestartsAndKills() throws Exception {
        assertThat(plain.finish().ok().out())
                .contains("passed nbd-client", "passed netlink", "passed kill", "passed ioctl");
        Cli.run("check", out.resolve("attach/disk.img")).ok();
    }

    @Test
    void systemdServesMountsAndShutsDownInOrder() throws Exception {
        assertThat(systemd.finish().ok().out()).contains("passed systemd");
        Path image = out.resolve("systemd/example.img");
        assertThat(Cli.run("check", image).ok().out()).contains("clean");
        Dreamdisk.run(out, "serve", image.toString(), "--read-only", "--run", "nbdcopy \"$uri\" raw")
                .ok();
        assertThat(Shell.run(out, "dumpe2fs", "-h", "raw").ok().out())
                .as("unmounted before the server stopped")
                .doesNotContain("needs_recovery");
        assertThat(Shell.run(out, "debugfs", "-R", "cat unsynced", "raw").ok().out())
                .isEqualTo(Files.readString(Dreamdisk.ROOT.resolve("pom.xml")));
    }

    private static Child boot(String option, String script) throws IOException {
        List<String> command = List.of(
                "sh",
                "-c",
                "OUT=$0 exec tools/with-nbd-kernel " + option + " \"bash tools/src/test/guest/" + script + ".sh\"",
                out.resolve(script).toString());
        return new Child(Dreamdisk.ROOT, command);
    }
}

package dev.dreamdisk.tools.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Dreamdisk;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Result;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FioJobIT {
    @TempDir
    Path directory;

    @BeforeEach
    void requireTools() {
        Require.tools("fio", "nbdcopy");
    }

    /** The last is the superblock of md 0.90, which lies 64 KiB before the end. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            ext4; mkfs.ext4 -q raw
            a backup superblock of ext4; mkfs.ext4 -q -b 1024 raw && dd if=/dev/zero of=raw bs=4k count=1 conv=notrunc
            gpt; echo label: gpt | sfdisk -q raw && dd if=/dev/zero of=raw bs=1M count=1 conv=notrunc
            swap; mkswap raw
            gpt; echo label: gpt | sfdisk -q raw
            linux_raid_member; printf '\\374\\116\\53\\251\\0\\0\\0\\0\\132' | dd of=raw bs=64k seek=255 conv=notrunc
            """)
    void aDriveThatHoldsSomethingIsLeftAloneUnlessForced(String kind, String make) throws Exception {
        Result result = serve("PATH=$PATH:/usr/sbin:/sbin; truncate -s 16M raw && " + make + """
                 && nbdcopy raw "$uri" && ! fio-job jesd219 && nbdcopy "$uri" kept && cmp raw kept &&
                fio-job jesd219 --force && nbdcopy "$uri" forced && ! cmp raw forced
                """);
        assertThat(result.ok().err()).contains("holds data (" + kind + ")", "--force");
    }

    @Test
    void theBackupSuperblocksOfLargerFilesystemsAreFoundToo() throws Exception {
        Require.tools("mkfs.ext4", "mkfs.btrfs");
        Result result = Dreamdisk.run(directory, "serve", "d.img", "--size=160M", "--run", """
                PATH=$PATH:/usr/sbin:/sbin
                for make in 'mkfs.ext4 -b 2048' 'mkfs.ext4 -b 4096' mkfs.btrfs; do
                  rm -f raw && truncate -s 160M raw && $make -q raw && fallocate -p -l 1M raw &&
                    nbdcopy raw "$uri" && ! fio-job jesd219 || exit 1
                done
                """);
        assertThat(result.ok().err().lines().filter(line -> line.startsWith("fio-job: ")))
                .satisfiesExactly(
                        line -> assertThat(line).contains("superblock of ext4"),
                        line -> assertThat(line).contains("superblock of ext4"),
                        line -> assertThat(line).contains("superblock of btrfs"));
    }

    @Test
    void aScratchDriveTakesOneJobAfterAnother() throws Exception {
        serve("fio-job jesd219 && fio-job jesd219").ok();
    }

    @Test
    void anUnreadableDriveIsNotABlankOne() throws Exception {
        serve("fio-job jesd219").ok();
        Cli.run("fault", directory.resolve("d.img"), "read-error").ok();
        Result result = serve("fio-job jesd219");
        assertThat(result.status()).isOne();
        assertThat(result.err()).contains("cannot read the drive", "--force");
    }

    private Result serve(String command) throws Exception {
        return Dreamdisk.run(directory, "serve", "d.img", "--size=16M", "--run", command);
    }
}

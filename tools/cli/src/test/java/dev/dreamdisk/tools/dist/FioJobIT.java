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

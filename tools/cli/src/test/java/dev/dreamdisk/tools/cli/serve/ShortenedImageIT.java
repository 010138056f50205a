package dev.dreamdisk.tools.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Result;
import dev.dreamdisk.tools.harness.Server;
import dev.dreamdisk.tools.harness.Shell;
import dev.dreamdisk.tools.harness.SmallDisk;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The server reads its image through a mapping, in which a missing page is a signal and no error code. */
@Tag("long")
class ShortenedImageIT {
    @TempDir
    Path directory;

    @Test
    void onADisk() throws Exception {
        readsFailAndTheServerDoesNotCrash(directory.resolve("d.img"));
    }

    @Test
    void onTmpfs() throws Exception {
        try (SmallDisk disk = SmallDisk.mount(directory, "128M")) {
            readsFailAndTheServerDoesNotCrash(disk.path().resolve("d.img"));
        }
    }

    /** The write lands well before the cut, so nothing but the file's length tells. */
    @Test
    void aFlushFailsThoughNothingThatIsMissingWasRead() throws Exception {
        Require.tools("qemu-io");
        try (Server server = Server.start(directory, "d.img", "--size=32M")) {
            Shell.run(directory, "qemu-io", "-f", "raw", "-c", "write 0 1M", "-c", "flush", server.uri())
                    .ok();
            Shell.run(directory, "truncate", "-s", "-4K", "d.img").ok();
            assertThat(Shell.run(directory, "qemu-io", "-f", "raw", "-c", "write -f 1M 1M", server.uri())
                            .out())
                    .contains("write failed: Input/output error");
            Result end = server.stop();
            assertThat(end.status()).isOne();
            assertThat(end.err()).contains("is damaged: it is cut short");
        }
    }

    /** 32 MiB take over 38 MiB of cells, which end the file, so the last of them lie past its first quarter. */
    private void readsFailAndTheServerDoesNotCrash(Path image) throws Exception {
        Require.tools("fio", "qemu-io");
        try (Server server = Server.start(directory, image.toString(), "--size=32M")) {
            for (String job : new String[] {"--rw=write", "--rw=read --loops=20"}) {
                Shell.run(
                                directory,
                                "sh",
                                "-c",
                                "fio --name=t --ioengine=nbd --uri=\"$0\" --bs=1m " + job,
                                server.uri())
                        .ok();
            }
            Shell.run(directory, "truncate", "-s", Long.toString(Files.size(image) / 4), image.toString())
                    .ok();

            for (String read : new String[] {"read 30M 1M", "read 31M 4k", "read 0 4k"}) {
                assertThat(Shell.run(directory, "qemu-io", "-r", "-f", "raw", "-c", read, server.uri())
                                .out())
                        .contains("read failed: Input/output error");
            }
            Result end = server.stop();
            assertThat(end.err())
                    .contains("is damaged: it is cut short")
                    .doesNotContain("InternalError", "internal error");
        }
    }
}

package dev.dreamdisk.tools.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.harness.Dreamdisk;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Result;
import dev.dreamdisk.tools.harness.Shell;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TmpfsImageIT {
    @TempDir
    Path directory;

    @Test
    void serveWarnsOfAnImageThatItsTmpfsCannotHold() throws Exception {
        Path small = Files.createDirectory(directory.resolve("small"));
        Result mount = Shell.run(directory, "mount", "-t", "tmpfs", "-o", "size=100M", "tmpfs", "small");
        Require.that(mount.status() == 0, "mounting a tmpfs needs root");
        try {
            assertThat(serve(small, "fits.img", "16M")).doesNotContain("tmpfs");
            assertThat(serve(small, "large.img", "128M")).contains("large.img is on tmpfs", "writes may fail");
            assertThat(Dreamdisk.run(small, "serve", "large.img", "--reserve", "--run", "true")
                            .err())
                    .as("the warning comes before the space is taken")
                    .contains("large.img is on tmpfs");
        } finally {
            Shell.run(directory, "umount", "small").ok();
        }
    }

    private static String serve(Path place, String image, String size) throws Exception {
        return Dreamdisk.run(place, "serve", image, "--size", size, "--run", "true")
                .ok()
                .err();
    }
}

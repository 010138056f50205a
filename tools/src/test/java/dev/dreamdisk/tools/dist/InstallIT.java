package dev.dreamdisk.tools.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.harness.Dreamdisk;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Result;
import dev.dreamdisk.tools.harness.Shell;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The product as a newcomer gets it: from a clone by the README, and from the archive. */
class InstallIT {
    @TempDir
    Path directory;

    @Test
    void theReadmesCommandsRunInAFreshClone() throws Exception {
        Require.tools("fio", "mvn");
        Shell.run(
                        Dreamdisk.ROOT,
                        "sh",
                        "-ec",
                        "mkdir \"$0\"; tar -c --exclude=target --exclude=.git --exclude='*.img' . | tar -xC \"$0\"",
                        directory + "/a clone")
                .ok();
        Matcher blocks = Pattern.compile("```sh\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Dreamdisk.ROOT.resolve("README.md")));
        // The block that needs root and the nbd driver is run in the guest.
        String script = blocks.results()
                .map(block -> block.group(1))
                .filter(block -> !block.contains("sudo") && !block.contains("tools/test"))
                .collect(Collectors.joining());
        Result first = Shell.run(directory, directory + "/a clone/dreamdisk", "--version")
                .ok();
        assertThat(first.out()).matches("dreamdisk [\\d.]+\n");
        assertThat(first.err()).contains("building");
        Result readme = Shell.run(
                        directory.resolve("a clone"),
                        "bash",
                        "-ec",
                        "sed -i s,^runtime=.*,runtime=2, tools/fio/*.fio\n" + script)
                .ok();
        assertThat(readme.out()).contains("IOPS", "Life used", "Wrote report.html");
        assertThat(readme.err()).doesNotContain("building", "WARN");
    }

    @Test
    void theArchiveRunsOutsideTheCheckoutWithItsJobFiles() throws Exception {
        Require.tools("fio");
        Result result = Shell.run(directory, "bash", "-ec", """
                unset DREAMDISK_LIB
                tar -xf "$0"/tools/target/dreamdisk-*.tar.gz --strip-components=1
                sed -i s,^runtime=.*,runtime=1, share/doc/dreamdisk/fio/*.fio
                for job in database log desktop; do
                  bin/dreamdisk serve disk.img --size 128M --run "fio share/doc/dreamdisk/fio/$job.fio"
                done
                bin/dreamdisk check disk.img
                zcat share/man/man1/dreamdisk-serve.1.gz
                source share/bash-completion/completions/dreamdisk && complete -p dreamdisk
                """, Dreamdisk.ROOT.toString())
                .ok();
        assertThat(result.out()).contains("disk.img: clean", "\\-\\-attach", "complete -");
    }
}

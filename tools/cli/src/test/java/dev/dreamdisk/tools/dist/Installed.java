package dev.dreamdisk.tools.dist;

import dev.dreamdisk.tools.harness.Dreamdisk;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Result;
import dev.dreamdisk.tools.harness.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The .deb, unpacked under a root of its own. Scripts find its command, and nothing of the checkout. */
record Installed(Path root) {
    static Installed under(Path root) throws IOException, InterruptedException {
        Require.tools("dpkg-deb");
        Shell.run(root, "sh", "-c", "dpkg-deb -x \"$0\"/tools/target/dreamdisk_*.deb .", Dreamdisk.ROOT.toString())
                .ok();
        Installed installed = new Installed(root);
        installed.run(root, "dreamdisk --archive-classes");
        return installed;
    }

    /** Stops at the first command that fails. One with sudo needs the tests to run as root. */
    Result run(Path directory, String script) throws IOException, InterruptedException {
        if (script.contains("sudo ") || script.contains("with-")) {
            Require.tools("nbdfuse", "mkfs.ext4", "losetup");
            Require.that(
                    Files.isWritable(Path.of("/dev/fuse")) && Files.isWritable(Path.of("/dev/loop-control")),
                    "FUSE and loop devices need root");
        }
        String setUp = "unset DREAMDISK_LIB; PATH=$0/usr/bin:$JAVA_HOME/bin:$PATH; sudo() { \"$@\"; }\n";
        return Shell.run(directory, "bash", "-ec", setUp + script, root.toString())
                .ok();
    }
}

package dev.dreamdisk.nbd.kernel;

import java.nio.file.Files;
import java.nio.file.Path;

/** Asks the service manager about the machine. */
final class Systemd {
    private Systemd() {}

    /** False where systemd does not run, or does not answer. */
    static boolean isShuttingDown() {
        return Files.exists(Path.of("/run/systemd/system"))
                && SystemCommand.run("systemctl", "is-system-running").output().equals("stopping");
    }
}

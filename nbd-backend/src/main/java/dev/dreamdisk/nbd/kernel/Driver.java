package dev.dreamdisk.nbd.kernel;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Checks that this process can use the nbd driver, and says what to do if it cannot. */
final class Driver {
    private static final int CAP_SYS_ADMIN = 21;

    private Driver() {}

    /** Loads the module if it is not loaded. */
    static void require() throws IOException {
        if (!isAdministrator()) {
            throw noPrivilege();
        }
        SystemCommand modprobe = load();
        if (!modprobe.succeeded()) {
            throw new IOException("this kernel has no nbd driver loaded (" + modprobe.output()
                    + "); install it and run 'modprobe nbd', or leave out --attach and mount the drive through"
                    + " nbdfuse, with --run 'with-ext4 bash'");
        }
    }

    /** Runs modprobe, unless the module is already loaded. */
    static SystemCommand load() {
        return Files.exists(Path.of("/sys/module/nbd"))
                ? new SystemCommand(true, "")
                : SystemCommand.run("modprobe", "nbd");
    }

    static IOException noPrivilege() {
        return new IOException("--attach needs root (CAP_SYS_ADMIN, outside any user namespace); run it with sudo, or"
                + " serve without --attach and use the socket");
    }

    static boolean isAdministrator() throws IOException {
        return Files.readAllLines(Path.of("/proc/self/status"), ISO_8859_1).stream()
                .filter(line -> line.startsWith("CapEff:"))
                .map(line -> Long.parseUnsignedLong(
                        line.substring(line.indexOf(':') + 1).strip(), 16))
                .anyMatch(capabilities -> (capabilities >> CAP_SYS_ADMIN & 1) != 0);
    }
}

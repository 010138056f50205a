package dev.dreamdisk.tools.scratch;

import dev.dreamdisk.nbd.kernel.SystemCommand;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** The user whom commands run as. */
public record Account(String name, String uid, String gid, String home) {
    private static final Account ROOT = new Account("root", "0", "0", "/root");

    /** Who called sudo; without sudo, root. */
    public static Account caller() throws IOException {
        String uid = System.getenv().getOrDefault("SUDO_UID", "0");
        if (uid.equals("0")) {
            return ROOT;
        }
        Account account = find(
                uid, "sudo names the user " + uid + ", who has no account; unset SUDO_UID to run the command as root");
        return new Account(account.name, uid, System.getenv().getOrDefault("SUDO_GID", account.gid), account.home);
    }

    public static Account named(String name) throws IOException {
        return find(name, "there is no user '" + name + "'; give --user a name of /etc/passwd");
    }

    /** Makes a file this user's. */
    public void own(Path file) throws IOException {
        if (!isRoot()) {
            SystemCommand.check(
                    "chown",
                    "--no-dereference",
                    uid + ":" + gid,
                    file.toAbsolutePath().toString());
        }
    }

    /** The $HOME that commands get. Root's is left as it is. */
    public String commandsHome() {
        return isRoot() ? System.getenv().getOrDefault("HOME", home) : home;
    }

    boolean isRoot() {
        return uid.equals("0");
    }

    Map<String, String> environment() {
        return isRoot() ? Map.of() : Map.of("USER", name, "LOGNAME", name, "HOME", home);
    }

    private static Account find(String key, String refusal) throws IOException {
        try {
            String[] fields = SystemCommand.check("getent", "passwd", "--", key).split(":", -1);
            return new Account(fields[0], fields[2], fields[3], fields[5]);
        } catch (IOException unknown) {
            throw new IOException(refusal, unknown);
        }
    }
}

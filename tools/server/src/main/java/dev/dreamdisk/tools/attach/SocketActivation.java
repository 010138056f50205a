package dev.dreamdisk.tools.attach;

import dev.dreamdisk.nbd.kernel.InheritedListener;
import java.io.IOException;
import java.nio.channels.ServerSocketChannel;
import org.jspecify.annotations.Nullable;

/** Takes the listening socket that systemd or libnbd passes to a server it starts (sd_listen_fds(3)). */
public final class SocketActivation {
    private static final int FIRST_FD = 3;

    private SocketActivation() {}

    /** Whether any socket was passed to this process. */
    public static boolean isInUse() {
        String pid = Long.toString(ProcessHandle.current().pid());
        return pid.equals(System.getenv("LISTEN_PID")) && !count().equals("0");
    }

    /** The socket that was passed to this process, or null if there is none. Call this only once. */
    public static @Nullable ServerSocketChannel listener() throws IOException {
        if (!isInUse()) {
            return null;
        }
        String count = count();
        if (!count.equals("1")) {
            throw new IOException(
                    count + " sockets were passed, and the server takes one; keep one ListenStream= in the unit");
        }
        return InheritedListener.of(FIRST_FD);
    }

    private static String count() {
        return System.getenv().getOrDefault("LISTEN_FDS", "0");
    }
}

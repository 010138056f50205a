package dev.dreamdisk.tools.attach;

import dev.dreamdisk.nbd.kernel.UnixSockets;
import java.io.IOException;
import org.slf4j.LoggerFactory;

/** Tells the service manager, if there is one, how the server is doing (sd_notify(3)). */
public final class SdNotify {
    private SdNotify() {}

    /** Reports that the server is ready. {@code systemctl status} shows {@code status}. */
    public static void ready(String status) {
        send("READY=1\nSTATUS=" + status.replace('\n', ' '));
    }

    public static void stopping() {
        send("STOPPING=1");
    }

    /** The drive works without a service manager, so a failure is only logged. */
    private static void send(String state) {
        String socket = System.getenv("NOTIFY_SOCKET");
        if (socket == null || socket.isEmpty()) {
            return;
        }
        try {
            UnixSockets.sendDatagram(socket, state);
        } catch (IOException e) {
            LoggerFactory.getLogger(SdNotify.class).warn("{}; check NOTIFY_SOCKET", e.getMessage());
        }
    }
}

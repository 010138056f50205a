package dev.dreamdisk.nbd.kernel;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A device that is joined to a server. Any thread may close it, and must do so while the server still serves. */
public final class Attachment implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(Attachment.class);

    /** Systemd kills what has not stopped after 90 s, and the image has yet to be synced. */
    private static final Duration SHUTDOWN_PATIENCE = Duration.ofSeconds(60);

    private static final Duration UNMOUNT_INTERVAL = Duration.ofSeconds(1);

    private final NbdDevice device;
    private final Link link;
    private final String backend;
    private final String owner;
    private final Lifeline lifeline;
    private boolean closed;

    Attachment(Supply supply, Link link, Supply.Connection connection) {
        device = connection.device();
        this.link = link;
        backend = supply.backend();
        owner = device.owner();
        lifeline = Lifeline.start(supply, link, connection);
    }

    public Path device() {
        return Path.of(device.toString());
    }

    /**
     * Unmounts the device, writes out what the kernel has cached for it, and detaches it. If it is still mounted or
     * open, it is left waiting for the next server where the kernel can do that and one can come.
     */
    @Override
    public synchronized void close() throws IOException {
        boolean first = !closed;
        closed = true;
        // Once disconnected, the device may belong to someone else.
        if (!first || lifeline.isLost() || isFree()) {
            return;
        }
        lifeline.expectEnd();
        SystemCommand sync;
        try {
            unmount();
            sync = writeBack();
            if (link instanceof NetlinkLink netlink && device.backend().equals(backend)) {
                release(netlink);
            } else if (device.isClaimed() && Systemd.isShuttingDown()) {
                outlastUsers(() -> !device.isClaimed());
            } else {
                disconnect();
            }
        } finally {
            lifeline.cut();
        }
        if (!sync.succeeded()) {
            throw new IOException("cannot sync " + device + " (" + sync.output() + "); check its filesystem");
        }
    }

    private void unmount() throws IOException {
        if (!device.isClaimed()) {
            return;
        }
        // One partition may be mounted inside another, so go round until nothing more comes off.
        List<String> mounted = new ArrayList<>(device.nodes());
        while (mounted.removeIf(Attachment::tryUnmount)) {
            if (!device.isClaimed()) {
                return;
            }
        }
    }

    private static boolean tryUnmount(String node) {
        boolean unmounted = SystemCommand.run("umount", "--all-targets", node).succeeded();
        if (unmounted) {
            LOG.info("unmounted {}", node);
        }
        return unmounted;
    }

    /** BLKFLSBUF syncs a device's filesystem and its raw pages, but not the devices stacked on it. */
    private SystemCommand writeBack() throws IOException {
        if (device.hasHolders()) {
            SystemCommand.run("sync");
        }
        List<String> arguments = new ArrayList<>(List.of("--flushbufs"));
        arguments.addAll(device.nodes());
        return SystemCommand.run("blockdev", arguments.toArray(String[]::new));
    }

    /** Detaches the device only if nothing else has it open. */
    private void release(NetlinkLink netlink) throws IOException {
        try {
            netlink.disconnectOnClose(device, backend);
        } catch (Native.Failure e) {
            if (e.errno() != Native.EINVAL) {
                throw e;
            }
            // Someone has just detached it.
            return;
        }
        device.touch();
        if (awaitFree()) {
            return;
        }
        if (Systemd.isShuttingDown()) {
            outlastUsers(this::isFree);
        } else {
            // Its users have had seconds to write more.
            writeBack();
            LOG.warn(
                    "{} is still in use, so it was synced and left waiting; serve the image with --attach within {} s"
                            + " and it carries on",
                    device,
                    NetlinkLink.DEAD_CONNECTION_SECONDS);
        }
    }

    /**
     * At a shutdown, a server that no unit holds back is told to stop together with its users, which may have last
     * writes to make. No server will follow, and I/O that waited for one would hold up the shutdown.
     */
    private void outlastUsers(Poll.Condition gone) throws IOException {
        // A stacked device is taken apart only after the last process has ended.
        if (!device.hasHolders()) {
            Poll.until(SHUTDOWN_PATIENCE, () -> {
                unmount();
                return Poll.until(UNMOUNT_INTERVAL, gone);
            });
        }
        if (!isFree()) {
            writeBack();
            disconnect();
        }
    }

    private void disconnect() throws IOException {
        lifeline.cut();
        link.disconnect(device);
        if (!awaitFree()) {
            LOG.warn(
                    "{} is still in use, so it was synced and cut off; unmount or close it before attaching again",
                    device);
        }
    }

    /** This also lets a server that is started next find the same device free. */
    private boolean awaitFree() throws IOException {
        return Udev.outwait(this::isFree);
    }

    private boolean isFree() {
        return !device.owner().equals(owner);
    }
}

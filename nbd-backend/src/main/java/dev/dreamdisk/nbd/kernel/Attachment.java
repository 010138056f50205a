package dev.dreamdisk.nbd.kernel;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A device that is joined to a server. Any thread may close it, and must do so while the server still serves. */
public final class Attachment implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(Attachment.class);

    /** Systemd kills what has not stopped after 90 s, and the image has yet to be synced. */
    private static final Duration SHUTDOWN_TIMEOUT = Duration.ofSeconds(60);

    private static final Duration UNMOUNT_INTERVAL = Duration.ofSeconds(1);

    private static final Duration REATTACH_INTERVAL = Duration.ofMillis(100);

    private final NbdDevice device;
    private final DeviceLink link;
    private final Reattacher reattacher;

    // Guarded by this.
    private Session session;
    private boolean closed;

    /** A device's socket and the supplier of further ones. Both are valid until the next power cut. */
    record Connected(SocketSupplier supplier, SocketSupplier.DeviceSocket connection) {}

    /** Attaches a device afresh, or throws. */
    interface Reattacher {
        Connected attach(NbdDevice device) throws IOException;
    }

    private record Session(String backend, String owner, Reconnector reconnector) {}

    Attachment(DeviceLink link, Connected first, Reattacher reattacher) {
        device = first.connection().device();
        this.link = link;
        this.reattacher = reattacher;
        synchronized (this) {
            session = watch(first);
        }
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
        if (!first || session.reconnector().isLost() || isFree()) {
            return;
        }
        session.reconnector().expectEnd();
        SystemCommand sync;
        try {
            unmount();
            sync = writeBack();
            if (link instanceof NetlinkLink netlink && device.backend().equals(session.backend())) {
                release(netlink);
            } else if (device.isClaimed() && Systemd.isShuttingDown()) {
                outlastUsers(() -> !device.isClaimed());
            } else {
                disconnect();
            }
        } finally {
            session.reconnector().stop();
        }
        if (!sync.succeeded()) {
            throw new IOException("cannot sync " + device + " (" + sync.output() + "); check its filesystem");
        }
    }

    /** The kernel reads the partition table at the next open, which without udev might never come. */
    void readPartitions() {
        SystemCommand open = device.touch();
        if (!open.succeeded()) {
            LOG.warn("{} is attached, but its partitions may be missing: {}", device, open.output());
        }
    }

    private Session watch(Connected connected) {
        return new Session(
                connected.supplier().backend(),
                device.owner(),
                Reconnector.start(connected.supplier(), link, connected.connection(), this::reattachAfterPowerCut));
    }

    /** After a power cut the device stays dead for as long as anyone has it open, since they hold pages that it may have lost. */
    private void reattachAfterPowerCut() {
        LOG.warn("{} has lost power; it comes back once it is unmounted and closed", device);
        while (!tryReattach()) {
            LockSupport.parkNanos(REATTACH_INTERVAL.toNanos());
        }
    }

    /** Returns true when no further attempt is needed: the device is attached, closed, or cannot come back. */
    private synchronized boolean tryReattach() {
        if (closed || device.isConfigured()) {
            return closed;
        }
        try {
            session = watch(reattacher.attach(device));
            readPartitions();
            LOG.info("{} is back", device);
            return true;
        } catch (IOException failure) {
            if (failure instanceof Native.Failure busy && busy.errno() == Native.EBUSY) {
                return false;
            }
            LOG.warn("{} cannot come back ({}); restart the server", device, failure.getMessage());
            return true;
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
            netlink.disconnectOnClose(device, session.backend());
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
    private void outlastUsers(Poll.Check gone) throws IOException {
        // A stacked device is taken apart only after the last process has ended.
        if (!device.hasHolders()) {
            Poll.until(SHUTDOWN_TIMEOUT, () -> {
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
        session.reconnector().stop();
        link.disconnect(device);
        if (!awaitFree()) {
            LOG.warn(
                    "{} is still in use, so it was synced and cut off; unmount or close it before attaching again",
                    device);
        }
    }

    /** Waits until the driver has released the device, so that the next server finds it free. */
    private boolean awaitFree() throws IOException {
        return Udev.awaitSettled(this::isFree);
    }

    private boolean isFree() {
        return !device.owner().equals(session.owner());
    }
}

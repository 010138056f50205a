package dev.dreamdisk.nbd.kernel;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A device that is joined to a server. Any thread may close it, and must do so while the server still serves. */
public final class Attachment implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(Attachment.class);

    private final NbdDevice device;
    private final Link link;
    private final CompletableFuture<?> disconnected;
    private volatile boolean closing;

    Attachment(NbdDevice device, Link link, CompletableFuture<Void> connection) {
        this.device = device;
        this.link = link;
        disconnected = connection.whenComplete((result, failure) -> {
            if (!closing) {
                LOG.warn("{} has been disconnected; restart the server to attach it again", device);
            }
        });
    }

    public Path device() {
        return Path.of(device.toString());
    }

    /**
     * Unmounts the device, writes out what the kernel has cached for it, and detaches it. If it cannot be unmounted,
     * it is left waiting for the next server where the kernel can do that.
     */
    @Override
    public synchronized void close() throws IOException {
        boolean first = !closing;
        closing = true;
        // Once disconnected, the device may belong to someone else.
        if (!first || disconnected.isDone()) {
            return;
        }
        boolean inUse = !unmount();
        SystemCommand sync = writeBack();
        if (inUse && Backend.isOurs(device.backend())) {
            LOG.warn(
                    "{} is still in use, so it was synced and left waiting; serve the image with --attach within {} s"
                            + " and it carries on",
                    device,
                    NetlinkLink.DEAD_CONNECTION_SECONDS);
        } else {
            detach(inUse);
        }
        if (!sync.succeeded()) {
            throw new IOException("cannot sync " + device + " (" + sync.output() + "); check its filesystem");
        }
    }

    /** Whether the device is free afterwards. */
    private boolean unmount() throws IOException {
        if (!device.isClaimed()) {
            return true;
        }
        // One partition may be mounted inside another, so go round until nothing more comes off.
        List<String> mounted = new ArrayList<>(device.nodes());
        while (mounted.removeIf(Attachment::tryUnmount)) {
            if (!device.isClaimed()) {
                return true;
            }
        }
        return false;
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

    private void detach(boolean inUse) throws IOException {
        link.disconnect(device);
        if (inUse) {
            LOG.warn("{} is still in use, so it was synced and cut off; unmount it before attaching again", device);
        } else {
            // So that a server started next finds the same device free.
            Udev.outwait(() -> !device.isConfigured());
        }
    }
}

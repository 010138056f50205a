package dev.dreamdisk.nbd.kernel;

import dev.dreamdisk.nbd.kernel.DeviceLink.Offer;
import dev.dreamdisk.nbd.server.NbdServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Chooses a device and an interface of the driver, and joins the device to a server. Immutable. */
public final class Attacher {
    private static final Logger LOG = LoggerFactory.getLogger(Attacher.class);
    private static final int FLAG_READ_ONLY = 2;

    /** The driver's interfaces. */
    public enum Method {
        NETLINK,
        IOCTL
    }

    private final @Nullable NbdDevice wanted;
    private final @Nullable Method method;

    /**
     * Touches nothing yet.
     *
     * @param wanted null for the first free device
     * @param method null for netlink, or ioctl where there is no netlink
     */
    public Attacher(@Nullable NbdDevice wanted, @Nullable Method method) {
        this.wanted = wanted;
        this.method = method;
    }

    /** Whether this process may attach and mount. */
    public static boolean hasPrivilege() throws IOException {
        return Driver.isAdministrator();
    }

    /** Whether the driver is there, once it has been loaded if it can be. A container may have it and not its devices. */
    public static boolean hasDriver() {
        return Driver.load().succeeded() && Files.exists(Path.of(new NbdDevice(0).toString()));
    }

    /** Refuses to let an image change behind a device that still holds pages of it in its cache. */
    public static void requireNoWaitingDevice(NbdServer server, Path image) throws IOException {
        NbdDevice waiting = isReadOnly(server) ? null : BackendId.deviceOf(image);
        if (waiting != null) {
            throw stillWaiting(waiting, image, "serve it with --attach");
        }
    }

    /** Finds what would make attaching fail, before the image is created. */
    public void check(Path image) throws IOException {
        Driver.require();
        link();
        if (wanted != null
                && !wanted.equals(BackendId.deviceOf(image))
                && !Udev.awaitSettled(() -> !wanted.isConfigured())) {
            throw busy(wanted);
        }
    }

    /**
     * The caller holds the image's lock, so a device that is tied to the image has lost its server.
     *
     * @param readOnly whether that was asked for; a server is also read-only once its drive has worn out
     */
    public Attachment attach(NbdServer server, Path image, boolean readOnly) throws IOException {
        DeviceLink link = link();
        NbdDevice waiting = BackendId.deviceOf(image);
        String backend = waiting == null ? "" : waiting.backend();
        Attachment.Reattacher reattacher = device -> join(server, image, offer -> {
            link.connect(device, offer);
            return device;
        });
        try {
            if (waiting != null && !backend.isEmpty()) {
                NetlinkLink netlink = requireLink(link, waiting, image);
                requireSameAccess(waiting, image, readOnly, isReadOnly(server));
                SocketSupplier supplier = new SocketSupplier(server, backend);
                SocketSupplier.DeviceSocket connection =
                        supplier.offer(offer -> takeBack(netlink, offer, waiting, image));
                return new Attachment(link, new Attachment.Connected(supplier, connection), reattacher);
            }
            Attachment attachment =
                    new Attachment(link, join(server, image, offer -> connect(link, offer)), reattacher);
            attachment.readPartitions();
            return attachment;
        } catch (Native.Failure failure) {
            throw isDenial(failure) ? Driver.noPrivilege() : failure;
        }
    }

    private static Attachment.Connected join(NbdServer server, Path image, SocketSupplier.SocketReceiver receiver)
            throws IOException {
        SocketSupplier supplier = new SocketSupplier(server, BackendId.identifier(image, isReadOnly(server)));
        return new Attachment.Connected(supplier, supplier.offer(receiver));
    }

    private DeviceLink link() throws IOException {
        DeviceLink netlink = method == Method.IOCTL ? null : NetlinkLink.find();
        if (netlink == null && method == Method.NETLINK) {
            throw new IOException("the nbd driver's netlink interface cannot be reached, as in a network namespace;"
                    + " leave out --attach-by to fall back on ioctl");
        }
        return netlink == null ? new IoctlLink() : netlink;
    }

    private NbdDevice connect(DeviceLink link, Offer offer) throws IOException {
        if (link instanceof IoctlLink && method == null) {
            LOG.warn("the nbd driver's netlink interface cannot be reached, so the device will not outlive a crash");
        }
        if (wanted != null) {
            if (!Udev.awaitSettled(() -> tryConnect(link, wanted, offer))) {
                throw busy(wanted);
            }
            return wanted;
        }
        // Netlink would choose a device by itself, but would pass over one that udev has open.
        for (int index = 0; ; index++) {
            NbdDevice device = new NbdDevice(index);
            if (!device.isConfigured() && Udev.awaitSettled(() -> tryConnect(link, device, offer))) {
                return device;
            }
        }
    }

    private static boolean tryConnect(DeviceLink link, NbdDevice device, Offer offer) throws IOException {
        try {
            link.connect(device, offer);
            return true;
        } catch (Native.Failure e) {
            if (e.errno() == Native.ENOENT) {
                throw new IOException(
                        device + " does not exist, and ioctl cannot add a device; detach another, or load the"
                                + " driver with more (modprobe nbd nbds_max=" + (device.index() + 1) + ")",
                        e);
            }
            if (e.errno() != Native.EBUSY) {
                throw e;
            }
            return false;
        }
    }

    private NetlinkLink requireLink(DeviceLink link, NbdDevice waiting, Path image) throws IOException {
        if (wanted != null && !wanted.equals(waiting)) {
            throw stillWaiting(waiting, image, "serve it with --attach " + waiting);
        }
        if (!(link instanceof NetlinkLink netlink)) {
            throw stillWaiting(waiting, image, "attach it by netlink");
        }
        return netlink;
    }

    /** The driver cannot change a device's flags. A worn-out drive refuses writes whichever server has it. */
    private static void requireSameAccess(NbdDevice waiting, Path image, boolean askedReadOnly, boolean readOnly)
            throws IOException {
        if (BackendId.isReadOnly(waiting.backend())) {
            if (!readOnly) {
                throw stillWaiting(waiting, image, "serve it with --read-only");
            }
        } else if (askedReadOnly) {
            throw stillWaiting(waiting, image, "serve it without --read-only");
        } else if (readOnly) {
            LOG.warn("the drive of {} has worn out, so it can be read but writes to it fail", waiting);
        }
    }

    private static NbdDevice takeBack(NetlinkLink netlink, Offer offer, NbdDevice waiting, Path image)
            throws IOException {
        try {
            netlink.takeBack(waiting, offer);
        } catch (Native.Failure e) {
            if (e.errno() != Native.EINVAL) {
                throw e;
            }
            // Its last user may have just closed it, which detaches it.
            if (Udev.awaitSettled(() -> !waiting.isConfigured() && tryConnect(netlink, waiting, offer))) {
                return waiting;
            }
            throw new IOException(
                    waiting + " was detached from " + image + " but is still open; unmount or close it first", e);
        }
        LOG.info("took back {}", waiting);
        return waiting;
    }

    private static boolean isReadOnly(NbdServer server) {
        return (server.transmissionFlags() & FLAG_READ_ONLY) != 0;
    }

    private static boolean isDenial(Native.Failure failure) {
        return failure.errno() == Native.EPERM || failure.errno() == Native.EACCES;
    }

    private static IOException stillWaiting(NbdDevice device, Path image, String wayOut) {
        return new IOException(device + " is still waiting for " + image + "; " + wayOut
                + ", or give up its unwritten data with 'nbd-client -d " + device + "' and unmount it");
    }

    private static IOException busy(NbdDevice device) {
        String wayOut = device.isConfigured()
                ? "unmount it and stop its server (or run 'nbd-client -d " + device + "')"
                : "end the program that has it open ('fuser -v " + device + "' names it)";
        return new IOException(device + " is busy; give --attach no device to get a free one, or " + wayOut);
    }
}

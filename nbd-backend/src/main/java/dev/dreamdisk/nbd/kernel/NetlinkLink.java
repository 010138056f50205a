package dev.dreamdisk.nbd.kernel;

import java.io.IOException;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The driver's netlink interface (linux/nbd-netlink.h). A device set up this way outlives its server. */
final class NetlinkLink implements Link {
    /** How long new requests wait for a server to come back before they fail. */
    static final int DEAD_CONNECTION_SECONDS = 300;

    /**
     * The driver sends a dead server's unanswered requests again only when their timer fires, by default after 30 s.
     * With no request time-out the timer does nothing else, so it can be short.
     */
    private static final int RESEND_MILLIS = 5_000;

    private static final int DEFAULT_TIMER_MILLIS = 30_000;

    private static final int CMD_CONNECT = 1;
    private static final int CMD_DISCONNECT = 2;
    private static final int CMD_RECONFIGURE = 3;
    private static final int ATTR_INDEX = 1;
    private static final int ATTR_SIZE_BYTES = 2;
    private static final int ATTR_BLOCK_SIZE_BYTES = 3;
    private static final int ATTR_TIMEOUT = 4;
    private static final int ATTR_SERVER_FLAGS = 5;
    private static final int ATTR_SOCKETS = 7;
    private static final int ATTR_DEAD_CONN_TIMEOUT = 8;
    private static final int ATTR_BACKEND_IDENTIFIER = 10;
    private static final int SOCK_ITEM = 1;
    private static final int SOCK_FD = 1;

    private final int family;

    private NetlinkLink(int family) {
        this.family = family;
    }

    /** Null before Linux 4.12, and in any network namespace but the first. */
    static @Nullable NetlinkLink find() throws IOException {
        OptionalInt family = GenericNetlink.family("nbd");
        return family.isPresent() ? new NetlinkLink(family.getAsInt()) : null;
    }

    @Override
    public void connect(NbdDevice device, Offer offer) throws IOException {
        // A request time-out would drop the connection of a server that is only slow, as under --timing real.
        NetlinkMessage message = withSocket(CMD_CONNECT, device, offer)
                .u64(ATTR_SIZE_BYTES, offer.sizeBytes())
                .u64(ATTR_BLOCK_SIZE_BYTES, BLOCK_BYTES)
                .u64(ATTR_SERVER_FLAGS, offer.flags())
                .u64(ATTR_TIMEOUT, 0)
                .u64(ATTR_DEAD_CONN_TIMEOUT, DEAD_CONNECTION_SECONDS);
        GenericNetlink.request("cannot attach " + device, message);
        device.trySetRequestTimer(RESEND_MILLIS);
    }

    /** Puts a new socket in the place of the dead one. */
    void reconnect(NbdDevice device, Offer offer) throws IOException {
        GenericNetlink.request("cannot take back " + device, withSocket(CMD_RECONFIGURE, device, offer));
    }

    @Override
    public void disconnect(NbdDevice device) throws IOException {
        device.trySetRequestTimer(DEFAULT_TIMER_MILLIS);
        GenericNetlink.request(
                "cannot detach " + device, new NetlinkMessage(family, CMD_DISCONNECT).u32(ATTR_INDEX, device.index()));
    }

    private NetlinkMessage withSocket(int command, NbdDevice device, Offer offer) {
        return new NetlinkMessage(family, command)
                .u32(ATTR_INDEX, device.index())
                .string(ATTR_BACKEND_IDENTIFIER, offer.backend())
                .nested(ATTR_SOCKETS, list -> list.nested(SOCK_ITEM, item -> item.u32(SOCK_FD, offer.fd())));
    }
}

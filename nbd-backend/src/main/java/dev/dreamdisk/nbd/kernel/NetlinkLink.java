package dev.dreamdisk.nbd.kernel;

import java.io.IOException;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The driver's netlink interface (linux/nbd-netlink.h). A device set up this way outlives its server. */
final class NetlinkLink implements DeviceLink {
    /** How long requests wait for a server to come back before they fail. Tests shorten it by the property. */
    static final int DEAD_CONNECTION_SECONDS = Integer.getInteger("dreamdisk.test.deadConnectionSeconds", 300);

    /**
     * A request that has gone unanswered this long joins those that wait. With no time-out, one that was sent to a dead
     * server would never end. It also bounds the delay before the next server gets such a request.
     */
    private static final int REQUEST_SECONDS = 10;

    private static final int NO_TIMEOUT = 0;
    private static final int CFLAG_DISCONNECT_ON_CLOSE = 2;

    private static final int CMD_CONNECT = 1;
    private static final int CMD_DISCONNECT = 2;
    private static final int CMD_RECONFIGURE = 3;
    private static final int ATTR_INDEX = 1;
    private static final int ATTR_SIZE_BYTES = 2;
    private static final int ATTR_BLOCK_SIZE_BYTES = 3;
    private static final int ATTR_TIMEOUT = 4;
    private static final int ATTR_SERVER_FLAGS = 5;
    private static final int ATTR_CLIENT_FLAGS = 6;
    private static final int ATTR_SOCKETS = 7;
    private static final int ATTR_DEAD_CONN_TIMEOUT = 8;
    private static final int ATTR_BACKEND_IDENTIFIER = 10;
    private static final int SOCK_ITEM = 1;
    private static final int SOCK_FD = 1;

    private final int family;

    private NetlinkLink(int family) {
        this.family = family;
    }

    /** Null before Linux 4.12, where netlink is forbidden, and on older kernels in a network namespace. */
    static @Nullable NetlinkLink find() throws IOException {
        OptionalInt family = GenericNetlink.family("nbd");
        return family.isPresent() ? new NetlinkLink(family.getAsInt()) : null;
    }

    @Override
    public void connect(NbdDevice device, Offer offer) throws IOException {
        NetlinkMessage message = withSocket(CMD_CONNECT, device, offer)
                .u64(ATTR_SIZE_BYTES, offer.sizeBytes())
                .u64(ATTR_BLOCK_SIZE_BYTES, BLOCK_BYTES)
                .u64(ATTR_SERVER_FLAGS, offer.flags());
        GenericNetlink.request("cannot attach " + device, withTimeouts(message));
        if (device.backend().isEmpty()) {
            // Before Linux 5.14 a server cannot tell its device from another's, so a slow one could not rejoin it.
            GenericNetlink.request(
                    "cannot set the time-out of " + device,
                    message(CMD_RECONFIGURE, device, offer.backend()).u64(ATTR_TIMEOUT, NO_TIMEOUT));
        }
    }

    /** Puts a new socket in the place of a dead server's, and replaces whatever that server had set. */
    void takeBack(NbdDevice device, Offer offer) throws IOException {
        NetlinkMessage message = withSocket(CMD_RECONFIGURE, device, offer).u64(ATTR_CLIENT_FLAGS, 0);
        GenericNetlink.request("cannot take back " + device, withTimeouts(message));
    }

    /** Puts a new socket in the place of one that the driver dropped, and turns the request time-out off. */
    void rejoin(NbdDevice device, Offer offer) throws IOException {
        GenericNetlink.request(
                "cannot rejoin " + device,
                withSocket(CMD_RECONFIGURE, device, offer).u64(ATTR_TIMEOUT, NO_TIMEOUT));
    }

    void restoreTimeout(NbdDevice device, String backend) throws IOException {
        GenericNetlink.request(
                "cannot set the time-out of " + device, withTimeouts(message(CMD_RECONFIGURE, device, backend)));
    }

    /** Has the driver detach the device when it is next closed by its last user, whom only the driver can know. */
    void disconnectOnClose(NbdDevice device, String backend) throws IOException {
        GenericNetlink.request(
                "cannot detach " + device,
                message(CMD_RECONFIGURE, device, backend).u64(ATTR_CLIENT_FLAGS, CFLAG_DISCONNECT_ON_CLOSE));
    }

    @Override
    public void disconnect(NbdDevice device) throws IOException {
        GenericNetlink.request(
                "cannot detach " + device, new NetlinkMessage(family, CMD_DISCONNECT).u32(ATTR_INDEX, device.index()));
    }

    private NetlinkMessage message(int command, NbdDevice device, String backend) {
        return new NetlinkMessage(family, command)
                .u32(ATTR_INDEX, device.index())
                .string(ATTR_BACKEND_IDENTIFIER, backend);
    }

    private NetlinkMessage withSocket(int command, NbdDevice device, Offer offer) {
        return message(command, device, offer.backend())
                .nested(ATTR_SOCKETS, list -> list.nested(SOCK_ITEM, item -> item.u32(SOCK_FD, offer.fd())));
    }

    private static NetlinkMessage withTimeouts(NetlinkMessage message) {
        return message.u64(ATTR_TIMEOUT, REQUEST_SECONDS).u64(ATTR_DEAD_CONN_TIMEOUT, DEAD_CONNECTION_SECONDS);
    }
}

package dev.dreamdisk.nbd.kernel;

import dev.dreamdisk.nbd.kernel.Native.Fd;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.OptionalInt;

/** Sends generic netlink requests to the kernel, each on a socket of its own. */
final class GenericNetlink {
    private static final int AF_NETLINK = 16;
    private static final int SOCK_RAW = 3;
    private static final int NETLINK_GENERIC = 16;
    private static final int GENL_ID_CTRL = 16;
    private static final int CTRL_CMD_GETFAMILY = 3;
    private static final int CTRL_ATTR_FAMILY_ID = 1;
    private static final int CTRL_ATTR_FAMILY_NAME = 2;

    private GenericNetlink() {}

    /** The number of a family. Empty if the kernel has none of that name here, or netlink is forbidden. */
    static OptionalInt family(String name) throws IOException {
        NetlinkMessage query = new NetlinkMessage(GENL_ID_CTRL, CTRL_CMD_GETFAMILY).string(CTRL_ATTR_FAMILY_NAME, name);
        try {
            return OptionalInt.of(NetlinkMessage.u16Of(request(name, query), CTRL_ATTR_FAMILY_ID));
        } catch (Native.Failure unavailable) {
            return OptionalInt.empty();
        }
    }

    /** Waits for the acknowledgement, and returns the reply that came before it, which may be empty. */
    static ByteBuffer request(String what, NetlinkMessage message) throws IOException {
        byte[] request = message.toBytes();
        try (Fd socket = Native.socket(AF_NETLINK, SOCK_RAW, NETLINK_GENERIC)) {
            Native.call(what, libc -> libc.send(socket.fd(), request, request.length, 0));
            ByteBuffer reply = ByteBuffer.allocate(0);
            ByteBuffer next = receive(what, socket);
            while (!NetlinkMessage.isAcknowledgement(next)) {
                reply = next;
                next = receive(what, socket);
            }
            if (NetlinkMessage.errno(next) != 0) {
                throw new Native.Failure(what, NetlinkMessage.errno(next));
            }
            return reply;
        }
    }

    private static ByteBuffer receive(String what, Fd socket) throws IOException {
        byte[] data = new byte[NetlinkMessage.MAX_BYTES];
        int bytes = Native.call(what, libc -> libc.recv(socket.fd(), data, data.length, 0));
        return ByteBuffer.wrap(data, 0, bytes).order(ByteOrder.nativeOrder());
    }
}

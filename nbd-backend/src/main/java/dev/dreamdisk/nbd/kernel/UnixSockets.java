package dev.dreamdisk.nbd.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dreamdisk.nbd.kernel.Native.Fd;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** What Java's own Unix sockets cannot do: datagrams, and an end whose file descriptor is known. */
public final class UnixSockets {
    private static final int AF_UNIX = 1;
    private static final int SOCK_STREAM = 1;
    private static final int SOCK_DGRAM = 2;

    private UnixSockets() {}

    /** Two connected sockets. The kernel takes its own reference to its end, so ours can be closed afterwards. */
    record Pair(Fd kernelEnd, SocketChannel serverEnd) {}

    /** Sends one datagram to a path, or to an abstract name that starts with {@code @}. */
    public static void sendDatagram(String address, String text) throws IOException {
        byte[] data = text.getBytes(UTF_8);
        try (Fd socket = Native.socket(AF_UNIX, SOCK_DGRAM, 0)) {
            connect(socket, address);
            Native.call("cannot send to " + address, libc -> libc.send(socket.fd(), data, data.length, 0));
        }
    }

    /**
     * What socketpair(2) gives, but with one end a channel. Java cannot make a channel of a descriptor, so the two
     * ends meet at a name that exists for a moment in a directory that only this user can enter.
     */
    static Pair pair() throws IOException {
        Path directory = Files.createTempDirectory("dreamdisk");
        Path name = directory.resolve("pair");
        try (ServerSocketChannel listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
            listener.bind(UnixDomainSocketAddress.of(name));
            Fd kernelEnd = Native.socket(AF_UNIX, SOCK_STREAM, 0);
            try {
                connect(kernelEnd, name.toString());
                return new Pair(kernelEnd, listener.accept());
            } catch (IOException e) {
                kernelEnd.close();
                throw e;
            }
        } finally {
            Files.deleteIfExists(name);
            Files.delete(directory);
        }
    }

    private static void connect(Fd socket, String address) throws IOException {
        byte[] name = (address.startsWith("@") ? '\0' + address.substring(1) : address).getBytes(UTF_8);
        byte[] sockaddr = ByteBuffer.allocate(Short.BYTES + name.length)
                .order(ByteOrder.nativeOrder())
                .putShort((short) AF_UNIX)
                .put(name)
                .array();
        Native.call("cannot connect to " + address, libc -> libc.connect(socket.fd(), sockaddr, sockaddr.length));
    }
}

package dev.dreamdisk.tools.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dreamdisk.nbd.socket.UnixListener;
import dev.dreamdisk.tools.text.Human;
import java.io.Closeable;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.URLEncoder;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A listening socket, and how clients name it.
 *
 * @param clientArguments the address as nbd-client takes it, quoted for a shell
 */
public record Endpoint(ServerSocketChannel channel, String uri, String clientArguments, Closeable cleanUp)
        implements Closeable {
    /** IMAGE.sock, or if there can be no socket of that name, one in a private directory. */
    public static Endpoint beside(Path image, boolean tls) throws IOException {
        Path path = Path.of(image.toAbsolutePath() + ".sock");
        try {
            return UnixListener.fitsAddress(path) ? unix(path, tls) : elsewhere(tls);
        } catch (UnixListener.UnsuitablePlaceException unsuitable) {
            return elsewhere(tls);
        }
    }

    private static Endpoint elsewhere(boolean tls) throws IOException {
        Path directory = Files.createTempDirectory("dreamdisk");
        Endpoint inner = unix(directory.resolve("nbd.sock"), tls);
        return new Endpoint(inner.channel, inner.uri, inner.clientArguments, () -> {
            inner.close();
            Files.deleteIfExists(directory);
        });
    }

    public static Endpoint unix(Path path, boolean tls) throws IOException {
        UnixListener listener = UnixListener.bind(path);
        return of(listener.channel(), UnixDomainSocketAddress.of(path), tls, listener);
    }

    public static Endpoint tcp(InetSocketAddress address, boolean tls) throws IOException {
        ServerSocketChannel channel = ServerSocketChannel.open(
                address.getAddress() instanceof Inet6Address
                        ? StandardProtocolFamily.INET6
                        : StandardProtocolFamily.INET);
        try {
            channel.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(address);
        } catch (IOException failure) {
            channel.close();
            throw new IOException(
                    "cannot listen on " + address.getHostString() + " port " + address.getPort() + " ("
                            + failure.getMessage() + "); choose another",
                    failure);
        }
        return of(channel, channel.getLocalAddress(), tls, channel);
    }

    public static Endpoint inherited(ServerSocketChannel channel, boolean tls, boolean unprotected) throws IOException {
        SocketAddress address = channel.getLocalAddress();
        if (address instanceof InetSocketAddress inet
                && !inet.getAddress().isLoopbackAddress()
                && !tls
                && !unprotected) {
            throw new IllegalArgumentException(
                    "the socket that was passed is open to the network; add --tls DIR, or --unprotected if that is meant");
        }
        return of(channel, address, tls, channel);
    }

    @Override
    public void close() throws IOException {
        cleanUp.close();
    }

    private static Endpoint of(ServerSocketChannel channel, SocketAddress address, boolean tls, Closeable cleanUp) {
        String scheme = tls ? "nbds" : "nbd";
        if (address instanceof InetSocketAddress inet) {
            String host = (inet.getAddress().isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : inet.getAddress())
                    .getHostAddress();
            String authority = (host.contains(":") ? "[" + host + "]" : host) + ":" + inet.getPort();
            return new Endpoint(channel, scheme + "://" + authority, host + " " + inet.getPort(), cleanUp);
        }
        String path = ((UnixDomainSocketAddress) address).getPath().toString();
        String encoded = URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
        return new Endpoint(channel, scheme + "+unix:///?socket=" + encoded, "-unix " + Human.shellWord(path), cleanUp);
    }
}

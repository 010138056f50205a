package dev.dreamdisk.tools.cli;

import dev.dreamdisk.nbd.socket.UnixListener;
import dev.dreamdisk.nbd.transport.Tls;
import dev.dreamdisk.tools.attach.SocketActivation;
import dev.dreamdisk.tools.serve.Endpoint;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where a server listens, and for whom. */
public final class ListenOptions {
    @Option(
            names = "--socket",
            paramLabel = "PATH",
            description = "Listen on this Unix socket, which only its owner can open. Default: IMAGE.sock.")
    private @Nullable Path socket;

    @Option(names = "--port", paramLabel = "N", description = "Listen on TCP instead; 0 takes any free port.")
    private @Nullable Integer port;

    @Option(
            names = "--bind",
            paramLabel = "ADDRESS",
            description = "The address for --port. Default: 127.0.0.1. Any but loopback needs --tls or --unprotected.")
    private @Nullable String address;

    @Option(
            names = "--tls",
            paramLabel = "DIR",
            description = "Require TLS, with server-cert.pem, server-key.pem and ca-cert.pem from this directory.")
    private @Nullable Path tlsDirectory;

    @Option(names = "--tls-verify-peer", description = "Accept only clients whose certificate the CA signed.")
    private boolean verifyPeer;

    @Option(names = "--unprotected", description = "Let anyone who can reach --bind read and write the drive.")
    private boolean unprotected;

    /** Refuses options that do not go together, and loads the certificates if there are any. */
    public @Nullable Tls check() throws IOException {
        require(socket == null || port == null, "--socket and --port exclude each other; give one");
        require(port == null || (port >= 0 && port <= 65_535), "--port cannot be " + port + "; it takes 0 to 65535");
        require(address == null || port != null, "--bind needs a port; add --port 10809");
        require(!verifyPeer || tlsDirectory != null, "--tls-verify-peer needs certificates; add --tls DIR");
        require(
                socket == null || UnixListener.fitsAddress(socket.toAbsolutePath()),
                "the socket's full path is longer than " + UnixListener.MAX_PATH_BYTES
                        + " bytes, which clients cannot reach; choose a shorter one");
        require(
                host().isLoopbackAddress() || tlsDirectory != null || unprotected,
                "--bind " + address
                        + " would open the drive to the network; add --tls DIR, or --unprotected if that is meant");
        return tlsDirectory == null ? null : Tls.load(tlsDirectory, verifyPeer);
    }

    public Endpoint listen(Path image) throws IOException {
        boolean tls = tlsDirectory != null;
        ServerSocketChannel inherited = SocketActivation.listener();
        if (inherited != null) {
            return Endpoint.inherited(inherited, tls, unprotected);
        }
        if (port != null) {
            return Endpoint.tcp(new InetSocketAddress(host(), port), tls);
        }
        return socket != null ? Endpoint.unix(socket.toAbsolutePath(), tls) : Endpoint.beside(image, tls);
    }

    private InetAddress host() {
        try {
            return InetAddress.getByName(address == null ? "127.0.0.1" : address);
        } catch (UnknownHostException unknown) {
            throw new IllegalArgumentException(
                    "--bind '" + address + "' is not an address; give one of this machine's", unknown);
        }
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}

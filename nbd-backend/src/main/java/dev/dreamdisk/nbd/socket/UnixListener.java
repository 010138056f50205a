package dev.dreamdisk.nbd.socket;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.Closeable;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A listening Unix socket that nobody but its owner can open, at any time. */
public final class UnixListener implements Closeable {
    /** The longest path that every client can connect to: the JDK takes two bytes less than {@code sun_path}. */
    public static final int MAX_PATH_BYTES = 106;

    private static final int BACKLOG = 128;
    private static final int FILE_TYPE_MASK = 0xF000;
    private static final int FILE_TYPE_SOCKET = 0xC000;

    /** The directory is missing or read-only, or its filesystem cannot hold sockets. */
    public static final class UnsuitablePlaceException extends IOException {
        private static final long serialVersionUID = 1;

        UnsuitablePlaceException(String message, IOException cause) {
            super(message, cause);
        }
    }

    private final ServerSocketChannel channel;
    private final Path path;
    private final @Nullable Object fileKey;

    private UnixListener(ServerSocketChannel channel, Path path) throws IOException {
        this.channel = channel;
        this.path = path;
        this.fileKey = fileKey(path);
    }

    /** Listens on a path of any length. It replaces a socket whose server has died, and nothing else. */
    public static UnixListener bind(Path path) throws IOException {
        removeStale(path);
        ServerSocketChannel channel = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
        try {
            bindPrivately(channel, path);
            return new UnixListener(channel, path);
        } catch (IOException failure) {
            channel.close();
            throw new UnsuitablePlaceException(
                    "cannot make the socket " + path + ": " + reason(failure) + "; choose another place", failure);
        }
    }

    /** Connects to a path of any length. */
    public static SocketChannel connect(Path path) throws IOException {
        try (ShortName name = ShortName.of(path)) {
            return SocketChannel.open(UnixDomainSocketAddress.of(name.path()));
        }
    }

    /** Whether a client can name this path in a socket address. */
    public static boolean fitsAddress(Path path) {
        return path.toString().getBytes(UTF_8).length <= MAX_PATH_BYTES;
    }

    public ServerSocketChannel channel() {
        return channel;
    }

    /** Stops listening and removes the socket, unless another server has taken its place. */
    @Override
    public void close() throws IOException {
        try (channel) {
            if (Files.exists(path, NOFOLLOW_LINKS) && Objects.equals(fileKey, fileKey(path))) {
                Files.deleteIfExists(path);
            }
        }
    }

    /** Binding applies the umask, which Java cannot set. So the socket gets its mode in a private directory first. */
    private static void bindPrivately(ServerSocketChannel channel, Path path) throws IOException {
        Path privateDirectory = Files.createTempDirectory(path.toAbsolutePath().getParent(), ".dreamdisk");
        Path socket = privateDirectory.resolve("s");
        try (ShortName name = ShortName.of(privateDirectory)) {
            channel.bind(UnixDomainSocketAddress.of(name.path().resolve("s")), BACKLOG);
            Files.setPosixFilePermissions(socket, PosixFilePermissions.fromString("rw-------"));
            Files.move(socket, path);
        } finally {
            Files.deleteIfExists(socket);
            Files.delete(privateDirectory);
        }
    }

    private static void removeStale(Path path) throws IOException {
        if (!Files.exists(path, NOFOLLOW_LINKS)) {
            return;
        }
        int mode = (Integer) Files.getAttribute(path, "unix:mode", NOFOLLOW_LINKS);
        if ((mode & FILE_TYPE_MASK) != FILE_TYPE_SOCKET) {
            throw new IOException(path + " exists and is not a socket; move it away or choose another socket");
        }
        try {
            connect(path).close();
        } catch (ConnectException nobodyListens) {
            Files.deleteIfExists(path);
            return;
        } catch (SocketException failure) {
            throw new IOException(
                    "the socket " + path + " may be in use (" + failure.getMessage() + "); choose another socket",
                    failure);
        }
        throw new IOException("the socket " + path + " is in use; stop its server or choose another socket");
    }

    private static String reason(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return "its directory does not exist";
        }
        return failure instanceof AccessDeniedException ? "permission denied" : String.valueOf(failure.getMessage());
    }

    private static @Nullable Object fileKey(Path path) throws IOException {
        return Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS)
                .fileKey();
    }

    /** A name that fits a socket address with room for a short child: the path, or a temporary link to it. */
    private record ShortName(Path path, boolean isLink) implements Closeable {
        static ShortName of(Path target) throws IOException {
            if (fitsAddress(target.resolve("s"))) {
                return new ShortName(target, false);
            }
            Path link = Files.createTempDirectory("dreamdisk").resolve("link");
            return new ShortName(Files.createSymbolicLink(link, target.toAbsolutePath()), true);
        }

        @Override
        public void close() throws IOException {
            if (isLink) {
                Files.delete(path);
                Files.delete(path.getParent());
            }
        }
    }
}

package dev.dreamdisk.tools.crash;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;

/**
 * The file $ACKED, which notices whether a check asks for it. Its path leads through a symbolic link, and Linux sets a
 * link's time of access whenever it is followed, so even {@code test -s} shows.
 */
final class AckedFile {
    private static final String NAME = "acked";
    private static final FileTime NEVER = FileTime.fromMillis(0);

    interface Promises {
        void writeTo(OutputStream acked) throws IOException;
    }

    private final Path file;
    private final Path link;

    /** The directory's filesystem must keep times of access. */
    AckedFile(Path directory) {
        file = directory.resolve(NAME);
        link = directory.resolve("state");
    }

    /** Writes the file anew, and returns the path for a check to use. */
    Path write(Promises promises) throws IOException {
        Files.deleteIfExists(file);
        try (OutputStream acked = Files.newOutputStream(file)) {
            promises.writeTo(acked);
        }
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("r--r--r--"));
        Files.deleteIfExists(link);
        Files.createSymbolicLink(link, Path.of("."));
        Files.getFileAttributeView(link, BasicFileAttributeView.class, NOFOLLOW_LINKS)
                .setTimes(null, NEVER, null);
        return link.resolve(NAME);
    }

    boolean wasUsed() throws IOException {
        return !Files.readAttributes(link, BasicFileAttributes.class, NOFOLLOW_LINKS)
                .lastAccessTime()
                .equals(NEVER);
    }
}

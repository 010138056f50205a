package dev.dreamdisk.model.image;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A new file that gets its name only once it is whole. Until then it has none, so even a kill leaves nothing. Where the
 * filesystem cannot do that, it is NAME.NUMBER.partial meanwhile.
 */
final class DraftFile implements Closeable {
    private final Path path;
    private final LinuxDescriptor descriptor;
    private final @Nullable Path partial;

    private DraftFile(Path path, LinuxDescriptor descriptor, @Nullable Path partial) {
        this.path = path;
        this.descriptor = descriptor;
        this.partial = partial;
    }

    /** Creates a draft that only its owner can read or write. */
    static DraftFile create(Path path) throws IOException {
        if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            throw HostFile.alreadyExists(path);
        }
        Path directory = directoryOf(path).toRealPath();
        if (!Files.isWritable(directory)) {
            throw new AccessDeniedException(directory.toString());
        }
        LinuxDescriptor unnamed = LinuxDescriptor.createUnnamed(directory, PrivateFile.MODE);
        return unnamed != null ? new DraftFile(path, unnamed, null) : named(path);
    }

    LinuxDescriptor descriptor() {
        return descriptor;
    }

    /** Syncs the file, gives it its name unless that is taken, and syncs the directory. */
    void publish() throws IOException {
        descriptor.sync();
        try {
            if (partial == null) {
                descriptor.link(path);
            } else {
                rename(partial);
            }
        } catch (FileAlreadyExistsException taken) {
            throw HostFile.alreadyExists(path);
        }
        HostFile.syncDirectoryOf(path);
    }

    @Override
    public void close() throws IOException {
        descriptor.close();
        if (partial != null) {
            Files.deleteIfExists(partial);
        }
    }

    private static DraftFile named(Path path) throws IOException {
        Path partial = Files.createTempFile(directoryOf(path), path.getFileName() + ".", ".partial");
        partial.toFile().deleteOnExit();
        return new DraftFile(path, Objects.requireNonNull(LinuxDescriptor.open(partial, true)), partial);
    }

    private static Path directoryOf(Path path) {
        return Objects.requireNonNull(path.toAbsolutePath().getParent());
    }

    /** A link cannot replace a file. A move, for a filesystem without links, can only look first. */
    private void rename(Path from) throws IOException {
        try {
            Files.createLink(path, from);
        } catch (FileSystemException noLink) {
            Files.move(from, path);
        }
        Files.deleteIfExists(from);
    }
}

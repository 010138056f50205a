package dev.dreamdisk.model.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** An image in a file of the host, locked against other writers while it is open. One thread owns it. */
public final class HostFile implements ImageFile {
    /** Closing any descriptor of a file drops the process's lock on it, so a process must not open it twice. */
    private static final Set<Object> OPEN_FILES = ConcurrentHashMap.newKeySet();

    /** Long enough for a command that only reads the counters to finish. */
    private static final int LOCK_TRIES = 20;

    private static final long LOCK_PAUSE_NANOS = 50_000_000;

    private final Path path;
    private final Object fileKey;
    private final FileChannel channel;
    private @Nullable MemoryMapping mapping;

    private HostFile(Path path, Object fileKey, FileChannel channel) {
        this.path = path;
        this.fileKey = fileKey;
        this.channel = channel;
    }

    public static HostFile open(Path path, boolean writable) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
        if (!attributes.isRegularFile()) {
            throw new ImageException(
                    ImageException.Kind.NOT_AN_IMAGE, path + " is not a regular file; name a dreamdisk image");
        }
        Object key = Objects.requireNonNullElse(attributes.fileKey(), path.toRealPath());
        if (!OPEN_FILES.add(key)) {
            throw inUse(path);
        }
        FileChannel channel = null;
        try {
            channel = writable
                    ? FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE)
                    : FileChannel.open(path, StandardOpenOption.READ);
            for (int tries = 1; channel.tryLock(0, Long.MAX_VALUE, !writable) == null; tries++) {
                if (tries == LOCK_TRIES) {
                    throw inUse(path);
                }
                LockSupport.parkNanos(LOCK_PAUSE_NANOS);
            }
            return new HostFile(path, key, channel);
        } catch (IOException failure) {
            if (channel != null) {
                channel.close();
            }
            OPEN_FILES.remove(key);
            throw failure;
        }
    }

    /** Makes later reads cheaper if the file is in memory, at a cost that only a long run repays. */
    public void expectHeavyUse() {
        try {
            mapping = Files.getFileStore(path).type().equals("tmpfs") ? new MemoryMapping(channel) : null;
        } catch (IOException unlisted) {
            // In a chroot the file's mount may not be listed, and system calls work anywhere.
            mapping = null;
        }
    }

    /** Makes an empty file, and never replaces one. */
    public static HostFile create(Path path) throws IOException {
        try {
            Files.createFile(path);
        } catch (FileAlreadyExistsException exists) {
            throw new IOException(path + " already exists; remove it or choose another name", exists);
        }
        try (FileChannel directory = FileChannel.open(path.toAbsolutePath().getParent())) {
            directory.force(true);
        } catch (IOException unsupported) {
            // Some filesystems cannot sync a directory. The file's own syncs still report their failures.
        }
        return open(path, true);
    }

    @Override
    public String name() {
        return path.toString();
    }

    @Override
    public long size() throws IOException {
        return channel.size();
    }

    @Override
    public void read(long offset, ByteBuffer into) throws IOException {
        if (mapping != null && mapping.read(offset, into)) {
            return;
        }
        int start = into.position();
        long origin = offset - start;
        while (into.hasRemaining()) {
            if (channel.read(into, origin + into.position()) < 0) {
                throw ImageException.damaged(name(), "it is cut short at " + channel.size() + " bytes");
            }
        }
        if (mapping != null) {
            mapping.learn(offset, into, start, false);
        }
    }

    @Override
    public void write(long offset, ByteBuffer from) throws IOException {

        int start = from.position();
        long origin = offset - start;
        try {
            while (from.hasRemaining()) {
                channel.write(from, origin + from.position());
            }
        } catch (IOException failure) {
            // Java has no errno, and the message may be translated.
            String message = String.valueOf(failure.getMessage());
            if (message.contains("No space")
                    || message.contains("quota")
                    || path.toFile().getUsableSpace() == 0) {
                throw new HostFullException(name());
            }
            throw new IOException("cannot write " + path + ": " + message + "; check its filesystem", failure);
        }
        if (mapping != null) {
            mapping.learn(offset, from, start, true);
        }
    }

    @Override
    public void sync() throws IOException {
        channel.force(false);
    }

    @Override
    public void close() throws IOException {
        if (channel.isOpen()) {
            try {
                channel.close();
            } finally {
                OPEN_FILES.remove(fileKey);
            }
        }
    }

    private static ImageException inUse(Path path) {
        return new ImageException(
                ImageException.Kind.IN_USE, path + " is in use by another program; stop that one first");
    }
}

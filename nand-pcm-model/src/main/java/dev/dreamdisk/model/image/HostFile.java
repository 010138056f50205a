package dev.dreamdisk.model.image;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An image in a file of the host, locked against other writers while it is open. */
public final class HostFile implements ImageFile {
    /** The kind of program that opens the image. */
    public enum Owner {
        /** The {@code dreamdisk} command, which opens it once and interrupts no thread, so the JDK's channel serves. */
        COMMAND,
        /**
         * A user's program, which may interrupt threads or open the file again. The C library is used where it can be
         * loaded.
         */
        APPLICATION
    }

    /** The files open through a channel. Closing any other descriptor of one would drop its lock. */
    private static final Set<Object> OPEN_FILES = ConcurrentHashMap.newKeySet();

    /**
     * The links in this directory lead to an open file even after that has been renamed, or another has taken its name.
     */
    static final Path OWN_DESCRIPTORS = Path.of("/proc/self/fd");

    /** Long enough for a command that only reads the counters to finish. */
    private static final int LOCK_TRIES = 20;

    private static final long LOCK_PAUSE_NANOS = 50_000_000;

    private final Path path;
    private final Object fileKey;
    private final Descriptor descriptor;
    private @Nullable MemoryMapping mapping;
    private @Nullable SyncThread syncThread;
    private @Nullable LinuxDescriptor linuxDescriptor;
    private boolean reserved;
    private boolean closed;

    private HostFile(Path path, Object fileKey, Descriptor descriptor) {
        this.path = path;
        this.fileKey = fileKey;
        this.descriptor = descriptor;
        linuxDescriptor = descriptor instanceof LinuxDescriptor linux ? linux : null;
    }

    public static HostFile open(Path path, boolean writable) throws IOException {
        return open(path, writable, Owner.COMMAND);
    }

    public static HostFile open(Path path, boolean writable, Owner owner) throws IOException {
        Object key = keyOf(path);
        Descriptor linux =
                owner == Owner.APPLICATION && !OPEN_FILES.contains(key) ? LinuxDescriptor.open(path, writable) : null;
        HostFile file = new HostFile(path, key, linux == null ? openChannel(path, key, writable) : linux);
        try {
            for (int tries = 1; !file.descriptor.tryLock(); tries++) {
                if (tries == LOCK_TRIES) {
                    throw inUse(path);
                }
                LockSupport.parkNanos(LOCK_PAUSE_NANOS);
            }
            return file;
        } catch (IOException failure) {
            file.close();
            throw failure;
        }
    }

    /** Loads what {@link #punch} needs, which takes a moment. Any thread may call it. */
    public static boolean canPunch() {
        return LinuxDescriptor.isAvailable();
    }

    /** Makes later reads and syncs cheaper, at a cost that only a long run repays. */
    public void expectHeavyUse() throws IOException {
        if (descriptor instanceof ChannelDescriptor jdk) {
            syncThread = new SyncThread(jdk::sync, this::writeBack);
            // The pages of a larger file leave memory, and come back through a mapping more slowly than through a read.
            if (MemoryMapping.isSupported() && fitsMemory(size())) {
                mapping = new MemoryMapping(jdk.channel());
            }
        }
    }

    /** Makes an empty, private file, and never replaces one. */
    public static HostFile create(Path path, Owner owner) throws IOException {
        try {
            Files.createFile(path, PrivateFile.attributes(path));
        } catch (FileAlreadyExistsException exists) {
            throw alreadyExists(path);
        }
        syncDirectoryOf(path);
        return open(path, true, owner);
    }

    static IOException alreadyExists(Path path) {
        return new IOException(path + " already exists; remove it or choose another name");
    }

    static void syncDirectoryOf(Path path) {
        boolean interrupted = Thread.interrupted();
        try (FileChannel directory = FileChannel.open(path.toAbsolutePath().getParent())) {
            directory.force(true);
        } catch (IOException unsupported) {
            // Some filesystems cannot sync a directory. The file's own syncs still report their failures.
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public String name() {
        return path.toString();
    }

    @Override
    public long size() throws IOException {
        return descriptor.size();
    }

    @Override
    public void read(long offset, ByteBuffer into) throws IOException {
        if (mapping != null && mapping.read(offset, into)) {
            return;
        }
        int start = into.position();
        long origin = offset - start;
        while (into.hasRemaining()) {
            if (!descriptor.read(origin + into.position(), into)) {
                throw ImageException.damaged(name(), "it is cut short at " + descriptor.size() + " bytes");
            }
        }
        if (mapping != null) {
            mapping.learn(offset, into, start, false);
        }
    }

    @Override
    public boolean readFromMemory(long offset, long[] target, int from, int words) {
        return mapping != null && mapping.read(offset, target, from, words);
    }

    @Override
    public void write(long offset, ByteBuffer from) throws IOException {
        int start = from.position();
        long origin = offset - start;
        try {
            while (from.hasRemaining()) {
                writeSome(origin + from.position(), from);
            }
        } catch (LinuxDescriptor.NoSpaceException full) {
            throw new HostFullException(name());
        } catch (IOException failure) {
            throw new IOException(
                    "cannot write " + path + ": " + failure.getMessage() + "; check its filesystem", failure);
        }
        if (mapping != null) {
            mapping.learn(offset, from, start, true);
        }
    }

    @Override
    public void sync() throws IOException {
        if (syncThread == null) {
            descriptor.sync();
        } else {
            syncThread.sync();
        }
    }

    @Override
    public PendingSync startSync() throws IOException {
        return syncThread == null ? ImageFile.super.startSync() : syncThread.start();
    }

    @Override
    public void startWriteback(long offset, long bytes) {
        if (syncThread != null) {
            syncThread.startWriteback(offset, bytes);
        }
    }

    /** The range is whole pages of 4 KiB. */
    @Override
    public boolean punch(long offset, long bytes) throws IOException {
        LinuxDescriptor linux = reserved ? null : linux();
        if (linux != null && mapping != null) {
            mapping.forget(offset, bytes);
        }
        return linux != null && linux.punch(offset, bytes);
    }

    @Override
    public void reserve() throws IOException {
        try {
            LinuxDescriptor linux = linux();
            if (linux == null) {
                throw new IOException("that needs 64-bit Linux, with /proc");
            }
            linux.reserve();
            reserved = true;
        } catch (IOException failure) {
            throw new IOException(
                    "cannot reserve " + (size() >> 20) + " MiB for " + name() + ": " + failure.getMessage(), failure);
        }
    }

    @Override
    public void close() throws IOException {
        if (closed) {
            return;
        }
        closed = true;
        if (syncThread != null) {
            syncThread.close();
        }
        try (descriptor) {
            if (linuxDescriptor != null) {
                linuxDescriptor.close();
            }
        } finally {
            if (descriptor instanceof ChannelDescriptor) {
                OPEN_FILES.remove(fileKey);
            }
        }
    }

    /** The JDK hides errno, so a write that it fails is made again through the C library. */
    private void writeSome(long offset, ByteBuffer from) throws IOException {
        try {
            descriptor.write(offset, from);
        } catch (IOException failure) {
            LinuxDescriptor linux =
                    descriptor instanceof ChannelDescriptor jdk && jdk.channel().isOpen() ? linux() : null;
            if (linux == null) {
                throw failure;
            }
            linux.write(offset, from);
        }
    }

    private void writeBack(long offset, long bytes) throws IOException {
        LinuxDescriptor linux = canPunch() ? linux() : null;
        if (linux != null) {
            linux.startWriteback(offset, bytes);
        }
    }

    /** The sync thread calls it too. */
    private synchronized @Nullable LinuxDescriptor linux() throws IOException {
        if (linuxDescriptor == null && !closed && Files.isDirectory(OWN_DESCRIPTORS)) {
            try (Stream<Path> links = Files.list(OWN_DESCRIPTORS)) {
                Optional<Path> link = links.filter(this::isThisFile).findFirst();
                // It stays open, as closing it would drop the channel's lock.
                linuxDescriptor = link.isPresent() ? LinuxDescriptor.open(link.get(), true) : null;
            }
        }
        return linuxDescriptor;
    }

    private boolean isThisFile(Path link) {
        try {
            return keyOf(link).equals(fileKey);
        } catch (IOException gone) {
            return false;
        }
    }

    /** Checks the heap's limit first, because asking for the machine's memory is slow. */
    private static boolean fitsMemory(long bytes) {
        return bytes <= Runtime.getRuntime().maxMemory()
                || bytes
                        <= ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class)
                                .getTotalMemorySize();
    }

    private static Object keyOf(Path path) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
        if (!attributes.isRegularFile()) {
            throw new ImageException(
                    ImageException.Problem.NOT_AN_IMAGE, path + " is not a regular file; name a dreamdisk image");
        }
        return Objects.requireNonNullElse(attributes.fileKey(), path.toRealPath());
    }

    private static Descriptor openChannel(Path path, Object key, boolean writable) throws IOException {
        if (!OPEN_FILES.add(key)) {
            throw inUse(path);
        }
        try {
            return ChannelDescriptor.open(path, writable);
        } catch (IOException failure) {
            OPEN_FILES.remove(key);
            throw failure;
        }
    }

    private static ImageException inUse(Path path) {
        return new ImageException(
                ImageException.Problem.IN_USE,
                path + " is in use by another program, or elsewhere in this one; stop or close that first");
    }
}

package dev.dreamdisk.model.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ClosedChannelException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.LongSupplier;
import jnr.ffi.LibraryLoader;
import jnr.ffi.Platform;
import jnr.ffi.Runtime;
import org.jspecify.annotations.Nullable;

/**
 * A file through the C library. Its lock belongs to this descriptor alone, yet excludes the JDK's locks too. It ignores
 * interrupts, and can punch holes and share blocks.
 */
final class LinuxDescriptor implements Descriptor {
    private static final int O_RDWR = 2;
    private static final int O_CLOEXEC = 0x80000;
    private static final int O_TMPFILE_ALONE = 0x400000;
    private static final int AT_FDCWD = -100;
    private static final int AT_SYMLINK_FOLLOW = 0x400;
    private static final long FICLONERANGE = 0x4020940DL;
    private static final int F_OFD_SETLK = 37;
    private static final short F_RDLCK = 0;
    private static final short F_WRLCK = 1;
    private static final short F_UNLCK = 2;
    private static final int FLOCK_BYTES = 32;
    private static final int SEEK_END = 2;
    private static final int SEEK_DATA = 3;
    private static final int SEEK_HOLE = 4;
    private static final int KEEP_SIZE_AND_PUNCH_HOLE = 3;
    private static final int SYNC_FILE_RANGE_WRITE = 2;
    private static final int EINTR = 4;
    private static final int ENXIO = 6;
    private static final int EAGAIN = 11;
    private static final int EACCES = 13;
    private static final int EEXIST = 17;
    private static final int ENOSPC = 28;
    private static final int EDQUOT = 122;

    /** The filesystem is full, or the user's quota of it. */
    static final class NoSpaceException extends IOException {
        private static final long serialVersionUID = 1;

        NoSpaceException(String message) {
            super(message);
        }
    }

    private final FileCalls c;
    private final boolean writable;
    private int fd;

    /** Loaded on first use, which takes longer than most commands do. */
    private static final class Library {
        static final @Nullable FileCalls CALLS = load();

        private static @Nullable FileCalls load() {
            // Unpacking the native code goes through a channel, which an interrupt would close.
            boolean interrupted = Thread.interrupted();
            try {
                Platform platform = Platform.getNativePlatform();
                return platform.getOS() == Platform.OS.LINUX && platform.is64Bit()
                        ? LibraryLoader.create(FileCalls.class)
                                .map("syncFileRange", "sync_file_range")
                                .failImmediately()
                                .load(platform.getStandardCLibraryName())
                        : null;
            } catch (LinkageError unavailable) {
                return null;
            } finally {
                if (interrupted) {
                    Thread.currentThread().interrupt();
                }
            }
        }
    }

    private LinuxDescriptor(FileCalls c, Path path, int flags, int mode) throws IOException {
        this.c = c;
        writable = (flags & O_RDWR) != 0;
        fd = (int) call(() -> c.open(nameOf(path), O_CLOEXEC | flags, mode));
        if (fd < 0) {
            throw fd == -EACCES
                    ? new AccessDeniedException(path.toString())
                    : new FileSystemException(path.toString(), null, c.strerror(-fd));
        }
    }

    static boolean isAvailable() {
        return Library.CALLS != null;
    }

    /** Null unless this is 64-bit Linux, native code can be loaded, and the path is the host's. */
    static @Nullable LinuxDescriptor open(Path path, boolean writable) throws IOException {
        FileCalls calls = path.getFileSystem().equals(FileSystems.getDefault()) ? Library.CALLS : null;
        return calls == null ? null : new LinuxDescriptor(calls, path, writable ? O_RDWR : 0, 0);
    }

    /** A new file in the directory, which has no name until {@link #link}. Null if the host cannot make one. */
    static @Nullable LinuxDescriptor createUnnamed(Path directory, int mode) throws IOException {
        FileCalls calls = Library.CALLS;
        if (calls == null || !Files.isDirectory(HostFile.OWN_DESCRIPTORS)) {
            return null;
        }
        int directoryFlag = switch (Platform.getNativePlatform().getCPU()) {
            case AARCH64, PPC64, PPC64LE -> 0x4000;
            default -> 0x10000;
        };
        try {
            return new LinuxDescriptor(calls, directory, O_RDWR | O_TMPFILE_ALONE | directoryFlag, mode);
        } catch (FileSystemException unsupported) {
            return null;
        }
    }

    /** A path that leads to the file while it is open. */
    Path path() {
        return HostFile.OWN_DESCRIPTORS.resolve(Integer.toString(fd));
    }

    /** Gives the file a name that nothing else has. */
    void link(Path name) throws IOException {
        long result = call(() -> c.linkat(AT_FDCWD, nameOf(path()), AT_FDCWD, nameOf(name), AT_SYMLINK_FOLLOW));
        if (result == -EEXIST) {
            throw new FileAlreadyExistsException(name.toString());
        }
        check(result);
    }

    void resize(long bytes) throws IOException {
        check(call(() -> c.ftruncate(fd, bytes)));
    }

    /** Shares a range of the source's blocks, at the same offset. False if the filesystem would not. */
    boolean reflink(LinuxDescriptor source, long offset, long bytes) {
        byte[] range = ByteBuffer.allocate(4 * Long.BYTES)
                .order(ByteOrder.nativeOrder())
                .putLong(source.fd)
                .putLong(offset)
                .putLong(bytes)
                .putLong(offset)
                .array();
        return call(() -> c.ioctl(fd, FICLONERANGE, range)) == 0;
    }

    /** The offset of the next data, or the file's {@code size} if there is none. */
    long nextData(long from, long size) throws IOException {
        return seek(from, SEEK_DATA, size);
    }

    long nextHole(long from, long size) throws IOException {
        return seek(from, SEEK_HOLE, size);
    }

    @Override
    public boolean tryLock() throws IOException {
        long result = lock(writable ? F_WRLCK : F_RDLCK);
        return result != -EAGAIN && result != -EACCES && check(result) == 0;
    }

    @Override
    public long size() throws IOException {
        return check(call(() -> c.lseek(fd, 0, SEEK_END)));
    }

    @Override
    public boolean read(long offset, ByteBuffer into) throws IOException {
        int bytes = (int) check(call(() -> c.pread(fd, into, into.remaining(), offset)));
        into.position(into.position() + bytes);
        return bytes > 0;
    }

    @Override
    public void write(long offset, ByteBuffer from) throws IOException {
        int bytes = (int) check(call(() -> c.pwrite(fd, from, from.remaining(), offset)));
        from.position(from.position() + bytes);
    }

    @Override
    public void sync() throws IOException {
        check(call(() -> c.fdatasync(fd)));
    }

    /** A write that fails is reported by the next sync. */
    void startWriteback(long offset, long bytes) {
        c.syncFileRange(fd, offset, bytes, SYNC_FILE_RANGE_WRITE);
    }

    /** Punches a hole. Returns false if the filesystem refuses. */
    boolean punch(long offset, long bytes) {
        return call(() -> c.fallocate(fd, KEEP_SIZE_AND_PUNCH_HOLE, offset, bytes)) == 0;
    }

    /** Has the filesystem set space aside for every hole, or for none. */
    void reserve() throws IOException {
        long size = size();
        long result = call(() -> c.fallocate(fd, 0, 0, size));
        // A filesystem keeps what it got before it ran out, and still lists that as holes.
        for (long data = 0; result < 0 && data < size; ) {
            long hole = nextHole(data, size);
            data = nextData(hole, size);
            punch(hole, data - hole);
        }
        check(result);
    }

    @Override
    public void close() {
        if (fd >= 0) {
            // A child that is being started shares the descriptor for a moment, and would keep the lock.
            lock(F_UNLCK);
            c.close(fd);
            fd = -1;
        }
    }

    private static byte[] nameOf(Path path) {
        return (path.toAbsolutePath() + "\0").getBytes(Charset.forName(System.getProperty("sun.jnu.encoding")));
    }

    private long seek(long from, int whence, long size) throws IOException {
        long found = call(() -> c.lseek(fd, from, whence));
        return found == -ENXIO ? size : check(found);
    }

    /** A {@code struct flock} that is zero but for its first field covers the whole file. */
    private long lock(short type) {
        byte[] flock = ByteBuffer.allocate(FLOCK_BYTES)
                .order(ByteOrder.nativeOrder())
                .putShort(type)
                .array();
        return call(() -> c.fcntl(fd, F_OFD_SETLK, flock));
    }

    /** The result, or minus the error number. */
    private long call(LongSupplier function) {
        while (true) {
            long result = function.getAsLong();
            int errno = result < 0 ? Runtime.getRuntime(c).getLastError() : 0;
            if (errno != EINTR) {
                return result < 0 ? -errno : result;
            }
        }
    }

    private long check(long result) throws IOException {
        if (result == -ENOSPC || result == -EDQUOT) {
            throw new NoSpaceException(c.strerror((int) -result));
        }
        if (result < 0) {
            throw fd < 0 ? new ClosedChannelException() : new IOException(c.strerror((int) -result));
        }
        return result;
    }
}

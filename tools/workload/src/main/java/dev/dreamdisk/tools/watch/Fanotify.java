package dev.dreamdisk.tools.watch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dreamdisk.tools.scratch.Linux;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A queue of fanotify events, which is read without waiting. The layouts are those of linux/fanotify.h. */
final class Fanotify implements Closeable {
    static final long MODIFY = 0x2;
    static final long ATTRIB = 0x4;
    static final long CLOSE_WRITE = 0x8;
    static final long OPEN_EXEC = 0x1000;
    static final long CREATE = 0x100;
    static final long DELETE = 0x200;
    static final long RENAME = 0x10000000;
    static final long ON_DIRECTORY = 0x40000000;

    private static final int CLOEXEC_NONBLOCK_UNLIMITED = 0x1 | 0x2 | 0x10;
    private static final int REPORT_HANDLES_AND_NAMES = 0x200 | 0x400 | 0x800 | 0x1000;
    private static final int OPEN_NONBLOCK_NOATIME_CLOEXEC = 0x800 | 0x40000 | 0x80000;
    private static final int ADD_MOUNT = 0x1 | 0x10;
    private static final int ADD_FILESYSTEM = 0x1 | 0x100;
    private static final int AT_FDCWD = -100;

    private static final int INFO_FILE = 1;
    private static final int INFO_NAME = 2;
    private static final int INFO_OLD_NAME = 10;
    private static final int INFO_NEW_NAME = 12;
    private static final int HANDLE_OFFSET = 20;
    private static final int O_PATH = 0x200000;
    private static final String DELETED = " (deleted)";

    /** Each event of a read may take a file descriptor, so a read is kept short. */
    private final byte[] bytes = new byte[8192];

    private final int fd;

    /** A name in the directory that has this handle. */
    record Entry(String directory, int handleType, String name) {}

    /**
     * One event, or several that the kernel merged.
     *
     * @param pid the process, as this one sees it
     * @param fd the file, if events come with descriptors; it is open only while the notice is being received
     * @param handle the file's, a byte to a character, if events come with handles
     */
    record Notice(
            long mask,
            int pid,
            int fd,
            @Nullable String handle,
            @Nullable Entry entry,
            @Nullable Entry oldEntry) {
        boolean has(long bits) {
            return (mask & bits) != 0;
        }

        /** Leads to the file, even one that has been removed. */
        Path link() {
            return linkTo(fd);
        }

        /** The file's path as its process sees it, or the last that it had. */
        Path path() throws IOException {
            String path = Files.readSymbolicLink(link()).toString();
            return Path.of(path.endsWith(DELETED) ? path.substring(0, path.length() - DELETED.length()) : path);
        }
    }

    private Fanotify(int flags) throws IOException {
        fd = Linux.check(
                Linux.CALLS.fanotifyInit(CLOEXEC_NONBLOCK_UNLIMITED | flags, OPEN_NONBLOCK_NOATIME_CLOEXEC),
                "cannot watch files, which needs the fanotify of Linux 5.17 or later");
    }

    /** Events of the whole filesystem that holds {@code path}. They come with handles and names, and open nothing. */
    static Fanotify ofFilesystem(Path path, long mask) throws IOException {
        Fanotify queue = new Fanotify(REPORT_HANDLES_AND_NAMES);
        try {
            Linux.check(
                    Linux.CALLS.fanotifyMark(queue.fd, ADD_FILESYSTEM, mask, AT_FDCWD, path.toString()),
                    "cannot watch the scratch filesystem");
        } catch (IOException failure) {
            queue.close();
            throw failure;
        }
        return queue;
    }

    /** Events of those mounts that can be watched. They come with descriptors. */
    static Fanotify ofMounts(Iterable<Path> mounts, long mask) throws IOException {
        Fanotify queue = new Fanotify(0);
        mounts.forEach(mount -> Linux.CALLS.fanotifyMark(queue.fd, ADD_MOUNT, mask, AT_FDCWD, mount.toString()));
        return queue;
    }

    /** Takes some of the events that wait. Returns false if there were none. */
    boolean read(Consumer<Notice> receiver) {
        long length = Linux.CALLS.read(fd, bytes, bytes.length);
        ByteBuffer events = ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
        for (int at = 0; at < length; at += events.getInt(at)) {
            Notice notice = parse(events, at);
            receiver.accept(notice);
            if (notice.fd >= 0) {
                Linux.CALLS.close(notice.fd);
            }
        }
        return length > 0;
    }

    /** Takes all the events that wait. */
    void drain(Consumer<Notice> receiver) {
        boolean more = true;
        while (more) {
            more = read(receiver);
        }
    }

    /** The path of an entry's directory, as it is reached through this mount; empty if it has gone. */
    static Optional<Path> directoryOf(Entry entry, Path mount) {
        // A struct file_handle.
        byte[] handle = ByteBuffer.allocate(2 * Integer.BYTES + entry.directory.length())
                .order(ByteOrder.nativeOrder())
                .putInt(entry.directory.length())
                .putInt(entry.handleType)
                .put(entry.directory.getBytes(ISO_8859_1))
                .array();
        int mountFd = Linux.CALLS.open(mount.toString(), Linux.O_CLOEXEC);
        int fd = Linux.CALLS.openByHandleAt(mountFd, handle, O_PATH | Linux.O_CLOEXEC);
        try {
            Path path = Files.readSymbolicLink(linkTo(fd));
            return Optional.of(path).filter(found -> !found.toString().endsWith(DELETED));
        } catch (IOException gone) {
            return Optional.empty();
        } finally {
            Linux.CALLS.close(fd);
            Linux.CALLS.close(mountFd);
        }
    }

    @Override
    public void close() {
        Linux.CALLS.close(fd);
    }

    private static Path linkTo(int fd) {
        return Path.of("/proc/self/fd/" + fd);
    }

    private Notice parse(ByteBuffer events, int start) {
        String file = null;
        Entry entry = null;
        Entry oldEntry = null;
        int end = start + events.getInt(start);
        for (int at = start + events.getShort(start + 6); at < end; at += events.getShort(at + 2)) {
            int handleBytes = events.getInt(at + 12);
            String handle = new String(bytes, at + HANDLE_OFFSET, handleBytes, ISO_8859_1);
            switch (bytes[at]) {
                case INFO_FILE -> file = handle;
                case INFO_NAME, INFO_NEW_NAME ->
                    entry = new Entry(handle, events.getInt(at + 16), name(at + HANDLE_OFFSET + handleBytes));
                case INFO_OLD_NAME ->
                    oldEntry = new Entry(handle, events.getInt(at + 16), name(at + HANDLE_OFFSET + handleBytes));
                default -> {}
            }
        }
        return new Notice(
                events.getLong(start + 8), events.getInt(start + 20), events.getInt(start + 16), file, entry, oldEntry);
    }

    private String name(int start) {
        int end = start;
        while (bytes[end] != 0) {
            end++;
        }
        return new String(bytes, start, end - start, UTF_8);
    }
}

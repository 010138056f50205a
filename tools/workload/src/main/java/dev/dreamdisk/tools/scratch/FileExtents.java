package dev.dreamdisk.tools.scratch;

import dev.dreamdisk.tools.record.RecordingExport;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import jnr.ffi.LibraryLoader;
import jnr.ffi.Platform;
import jnr.ffi.Pointer;
import jnr.ffi.annotations.Variadic;
import jnr.ffi.types.size_t;

/** Asks the kernel where a file's pages lie. */
final class FileExtents {
    private static final int PAGE_BYTES = RecordingExport.PAGE_BYTES;
    private static final int O_NONBLOCK_CLOEXEC = 0x800 | 0x80000;
    private static final long FS_IOC_FIEMAP = 0xC020660BL;
    private static final long FS_IOC_GETVERSION = 0x80087601L;
    private static final long BTRFS_IOC_TREE_SEARCH = 0xD0009411L;

    // struct fiemap, and each struct fiemap_extent after it.
    private static final int HEAD_BYTES = 32;
    private static final int EXTENT_BYTES = 56;
    private static final int EXTENTS = 64;
    private static final int LAST = 0x1;
    private static final int UNKNOWN_OR_INLINE = 0x2 | 0x200;

    // struct btrfs_ioctl_search_args, and the items that it returns.
    private static final int SEARCH_KEY_BYTES = 104;
    private static final int SEARCH_HEADER_BYTES = 32;
    private static final int CHUNK_TREE = 3;
    private static final int FIRST_CHUNK_OBJECT = 256;
    private static final int CHUNK_ITEM = 228;

    /** Public only because jnr-ffi implements it from another class loader. */
    public interface IoctlCalls {
        @Variadic(fixedCount = 2)
        int open(String path, int flags);

        @Variadic(fixedCount = 2)
        int ioctl(int fd, @size_t long request, Pointer argument);

        int close(int fd);

        @size_t
        long signal(int signal, @size_t long handler);
    }

    /** So many pages of a file, from {@code filePage} on, lie at {@code page}. */
    record Extent(long filePage, long page, long pages) {}

    /** So many pages of Btrfs's own addresses, from {@code logicalPage} on, have a copy at {@code page} of the device. */
    record Chunk(long logicalPage, long page, long pages, boolean holdsData) {}

    private final IoctlCalls libc = loadLibc();
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(PAGE_BYTES).order(ByteOrder.nativeOrder());
    private final Pointer argument = Pointer.wrap(jnr.ffi.Runtime.getRuntime(libc), buffer);

    /** {@code generation} tells a file from an earlier one that had its inode. */
    record FileMap(int generation, List<Extent> extents) {}

    static IoctlCalls loadLibc() {
        return LibraryLoader.create(IoctlCalls.class)
                .load(Platform.getNativePlatform().getStandardCLibraryName());
    }

    /** A file's extents, of which there are none if the file has gone. */
    FileMap layout(Path file) {
        List<Extent> extents = new ArrayList<>();
        int fd = libc.open(file.toString(), O_NONBLOCK_CLOEXEC);
        for (long start = 0; fd >= 0 && start >= 0; ) {
            buffer.putLong(0, start)
                    .putLong(8, -1)
                    .putLong(16, 0)
                    .putInt(24, EXTENTS)
                    .putInt(28, 0);
            int count = libc.ioctl(fd, FS_IOC_FIEMAP, argument) < 0 ? 0 : buffer.getInt(20);
            start = -1;
            for (int at = HEAD_BYTES; at < HEAD_BYTES + count * EXTENT_BYTES; at += EXTENT_BYTES) {
                long offset = buffer.getLong(at);
                long length = buffer.getLong(at + 16);
                int flags = buffer.getInt(at + 40);
                if ((flags & UNKNOWN_OR_INLINE) == 0) {
                    extents.add(new Extent(
                            offset / PAGE_BYTES,
                            buffer.getLong(at + 8) / PAGE_BYTES,
                            (length + PAGE_BYTES - 1) / PAGE_BYTES));
                }
                start = (flags & LAST) == 0 ? offset + length : -1;
            }
        }
        int generation = libc.ioctl(fd, FS_IOC_GETVERSION, argument) < 0 ? 0 : buffer.getInt(0);
        libc.close(fd);
        return new FileMap(generation, extents);
    }

    /** The chunks of the Btrfs filesystem that is mounted at {@code root}. */
    List<Chunk> chunks(Path root) {
        List<Chunk> chunks = new ArrayList<>();
        ByteBuffer item = buffer.duplicate().order(ByteOrder.LITTLE_ENDIAN);
        int fd = libc.open(root.toString(), O_NONBLOCK_CLOEXEC);
        for (long from = 0, count = 1; count > 0; ) {
            buffer.putLong(0, CHUNK_TREE)
                    .putLong(8, FIRST_CHUNK_OBJECT)
                    .putLong(16, FIRST_CHUNK_OBJECT)
                    .putLong(24, from)
                    .putLong(32, -1)
                    .putLong(40, 0)
                    .putLong(48, -1)
                    .putInt(56, CHUNK_ITEM)
                    .putInt(60, CHUNK_ITEM)
                    .putInt(64, PAGE_BYTES);
            count = libc.ioctl(fd, BTRFS_IOC_TREE_SEARCH, argument) < 0 ? 0 : buffer.getInt(64);
            for (int index = 0, at = SEARCH_KEY_BYTES; index < count; index++) {
                long logical = buffer.getLong(at + 16);
                int chunk = at + SEARCH_HEADER_BYTES;
                for (int stripe = 0; stripe < item.getShort(chunk + 44); stripe++) {
                    chunks.add(new Chunk(
                            logical / PAGE_BYTES,
                            item.getLong(chunk + 56 + 32 * stripe) / PAGE_BYTES,
                            item.getLong(chunk) / PAGE_BYTES,
                            (item.getLong(chunk + 24) & 1) != 0));
                }
                from = logical + 1;
                at = chunk + buffer.getInt(at + 28);
            }
        }
        libc.close(fd);
        return chunks;
    }
}

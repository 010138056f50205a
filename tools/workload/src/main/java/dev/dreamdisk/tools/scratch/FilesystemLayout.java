package dev.dreamdisk.tools.scratch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.dreamdisk.nbd.kernel.SystemCommand;
import dev.dreamdisk.tools.record.RecordingExport;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Which pages of a mounted filesystem are its journal or its metadata. */
final class FilesystemLayout {
    private static final int PAGE_BYTES = RecordingExport.PAGE_BYTES;

    private static final Pattern EXT4_GROUP_PART =
            Pattern.compile("(?:superblock|descriptors|GDT blocks|bitmap|table) at (\\d+)(?:-(\\d+))?");
    private static final Pattern EXT4_EXTENT = Pattern.compile("\\([\\d-]+\\):(\\d+)(?:-(\\d+))?");
    private static final short EXT4_EXTENT_NODE = (short) 0xF30A;

    /** Headers, trees, directories, links and inodes; and, from byte 8, the inner nodes of directories and attributes. */
    private static final Pattern XFS_MAGIC = Pattern.compile(
            "(?s)XFSB|XAG[FI]|XAFL|AB3[BC]|IAB3|FIB3|RMB3|R3FC|BMA3|XD[BDF]3|XSLM|IN..\\x03|.{8}(?:=[\\xF1\\xFF]|>\\xBE|;\\xEE)");

    private static final int XFS_MAGIC_BYTES = 10;
    private static final int F2FS_SUPERBLOCK = 1024;
    private static final int F2FS_NODE_FOOTER = 4072;

    private record OwnedRange(long end, int owner) {}

    private final Filesystem filesystem;
    private final ScratchDisk disk;
    private final TreeMap<Long, OwnedRange> byStart = new TreeMap<>();
    private long journalPages;

    FilesystemLayout(Filesystem filesystem, ScratchMount mount, ScratchDisk disk, FileExtents fileExtents)
            throws IOException {
        this.filesystem = filesystem;
        this.disk = disk;
        switch (filesystem) {
            case EXT4 -> {
                String device = mount.device().toString();
                addAll(
                        EXT4_GROUP_PART,
                        SystemCommand.check(SystemCommand.require("dumpe2fs", "e2fsprogs"), device),
                        Recording.METADATA);
                addAll(
                        EXT4_EXTENT,
                        SystemCommand.check(
                                SystemCommand.require("debugfs", "e2fsprogs"), "-c", "-R", "stat <8>", device),
                        Recording.JOURNAL);
            }
            case XFS -> {
                ByteBuffer superblock = disk.page(0);
                long log = superblock.getLong(48);
                int groupBits = superblock.get(124);
                long start = (log >> groupBits) * superblock.getInt(84) + (log & (1L << groupBits) - 1);
                add(start, start + superblock.getInt(96), Recording.JOURNAL);
            }
            case F2FS -> {
                ByteBuffer superblock = disk.page(0).order(ByteOrder.LITTLE_ENDIAN);
                add(0, superblock.getInt(F2FS_SUPERBLOCK + 92), Recording.METADATA);
            }
            case BTRFS -> {
                fileExtents.chunks(mount.root()).stream()
                        .filter(chunk -> !chunk.holdsData())
                        .forEach(chunk -> add(chunk.page(), chunk.page() + chunk.pages(), Recording.METADATA));
                // The superblock's copies may lie within a chunk.
                LongStream.of(64L << 10, 64L << 20, 256L << 30)
                        .map(offset -> offset / PAGE_BYTES)
                        .filter(page -> find(page) == Recording.UNKNOWN)
                        .forEach(page -> add(page, page + 1, Recording.METADATA));
            }
        }
    }

    /** The journal's length in pages; 0 if the filesystem has none. */
    long journalPages() {
        return journalPages;
    }

    /** The owner of a page, judged by its address, or else by what it holds now. */
    int ownerOf(long page) throws IOException {
        int owner = find(page);
        return owner == Recording.UNKNOWN && looksLikeMetadata(disk.page(page).order(ByteOrder.LITTLE_ENDIAN))
                ? Recording.METADATA
                : owner;
    }

    private int find(long page) {
        Map.Entry<Long, OwnedRange> area = byStart.floorEntry(page);
        return area != null && page < area.getValue().end ? area.getValue().owner : Recording.UNKNOWN;
    }

    private boolean looksLikeMetadata(ByteBuffer page) {
        return switch (filesystem) {
            case EXT4 -> page.getShort(0) == EXT4_EXTENT_NODE;
            case XFS ->
                XFS_MAGIC
                        .matcher(ISO_8859_1.decode(page.limit(XFS_MAGIC_BYTES)))
                        .lookingAt();
            // A node's footer has its number, its inode's and the next node's address, none beyond the pages that there
            // are.
            case F2FS ->
                IntStream.of(0, 4, 20)
                        .map(field -> page.getInt(F2FS_NODE_FOOTER + field))
                        .allMatch(value -> value >= 3 && value <= disk.sizeBytes() / PAGE_BYTES);
            case BTRFS -> false;
        };
    }

    private void addAll(Pattern range, String text, int owner) {
        range.matcher(text)
                .results()
                .forEach(match -> add(
                        Long.parseLong(match.group(1)),
                        Long.parseLong(match.group(match.group(2) == null ? 1 : 2)) + 1,
                        owner));
    }

    private void add(long start, long end, int owner) {
        byStart.put(start, new OwnedRange(end, owner));
        journalPages += owner == Recording.JOURNAL ? end - start : 0;
    }
}

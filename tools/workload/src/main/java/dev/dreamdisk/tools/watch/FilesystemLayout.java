package dev.dreamdisk.tools.watch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.dreamdisk.hfsl.layout.DiskLayout;
import dev.dreamdisk.hfsl.layout.LayoutReader;
import dev.dreamdisk.hfsl.layout.Structure;
import dev.dreamdisk.nbd.kernel.SystemCommand;
import dev.dreamdisk.tools.record.RecordingExport;
import dev.dreamdisk.tools.scratch.Filesystem;
import dev.dreamdisk.tools.scratch.ScratchDisk;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Which pages of an unmounted filesystem are its journal or its metadata. */
final class FilesystemLayout {
    static final int PAGE_BYTES = RecordingExport.PAGE_BYTES;

    private static final short EXT4_EXTENT_NODE = (short) 0xF30A;

    /** Headers, trees, directories, links and inodes; and, from byte 8, the inner nodes of directories and attributes. */
    private static final Pattern XFS_MAGIC = Pattern.compile(
            "(?s)XFSB|XAG[FI]|XAFL|AB3[BC]|IAB3|FIB3|RMB3|R3FC|BMA3|XD[BDF]3|XSLM|IN..\\x03|.{8}(?:=[\\xF1\\xFF]|>\\xBE|;\\xEE)");

    private static final int XFS_MAGIC_BYTES = 10;

    /** A chunk's own address, its length and its type; then, for each copy of it, where that lies. */
    private static final Pattern BTRFS_CHUNK = Pattern.compile(
            "CHUNK_ITEM (\\d+)\\).*\\s+length (\\d+) .* type (\\S+)|stripe \\d+ devid \\d+ offset (\\d+)");

    /** {@code shift} is what the filesystem adds to a page of the device to get its own address for it. */
    private record Area(long end, int owner, long shift) {}

    private final Filesystem filesystem;
    private final ScratchDisk disk;
    private final DiskLayout fixed;

    /** Btrfs keeps nothing in a fixed place, so the drive knows nothing of it. These are its chunks, by their first pages. */
    private final TreeMap<Long, Area> byStart = new TreeMap<>();

    FilesystemLayout(Filesystem filesystem, Path device, ScratchDisk disk) throws IOException {
        this.filesystem = filesystem;
        this.disk = disk;
        fixed = LayoutReader.read((offset, into) -> disk.fill(offset, ByteBuffer.wrap(into)), disk.sizeBytes());
        if (filesystem == Filesystem.BTRFS) {
            // Btrfs writes past the device's page cache, which may hold what was there before.
            output("util-linux", "blockdev", "--flushbufs", device.toString());
            addChunks(
                    output("btrfs-progs", "btrfs", "inspect-internal", "dump-tree", "-t", "chunk", device.toString()));
        } else if (fixed.type() == null) {
            throw new IOException(
                    "the scratch drive no longer holds " + filesystem + "; the command must leave it alone");
        }
    }

    /** XFS numbers a block by its allocation group and its place there. */
    static long xfsPage(ByteBuffer superblock, long block) {
        int groupBits = superblock.get(124);
        return (block >> groupBits) * superblock.getInt(84) + (block & (1L << groupBits) - 1);
    }

    /** What a drive would learn. */
    DiskLayout fixed() {
        return fixed;
    }

    /** The owner of a page by its address alone. */
    int ownerOf(long page) {
        Area area = find(page);
        if (area != null) {
            return area.owner;
        }
        // FAT's tables may end within a page, whose rest a file then has.
        Structure structure = fixed.at((page + 1) * PAGE_BYTES - 1);
        return structure == Structure.JOURNAL
                ? Recording.JOURNAL
                : structure.isMetadata() ? Recording.METADATA : Recording.UNKNOWN;
    }

    /** What the filesystem's extents call a page of the device. */
    long addressOf(long page) {
        Area area = find(page);
        return area == null ? page : page + area.shift;
    }

    /** Whether a page now holds metadata of a kind that lies among the data. */
    boolean holdsMetadata(long page) throws IOException {
        return switch (filesystem) {
            case EXT4 -> disk.page(page).order(ByteOrder.LITTLE_ENDIAN).getShort(0) == EXT4_EXTENT_NODE;
            case XFS ->
                XFS_MAGIC
                        .matcher(ISO_8859_1.decode(disk.page(page).limit(XFS_MAGIC_BYTES)))
                        .lookingAt();
            case BTRFS -> LongStream.of(64L << 10, 64L << 20, 256L << 30).anyMatch(copy -> copy / PAGE_BYTES == page);
            case F2FS, VFAT -> false;
        };
    }

    private @Nullable Area find(long page) {
        Map.Entry<Long, Area> area = byStart.floorEntry(page);
        return area != null && page < area.getValue().end ? area.getValue() : null;
    }

    private void addChunks(String tree) {
        MatchResult chunk = null;
        for (MatchResult match : BTRFS_CHUNK.matcher(tree).results().toList()) {
            if (match.group(4) == null) {
                chunk = match;
            } else if (chunk != null) {
                long start = Long.parseLong(match.group(4)) / PAGE_BYTES;
                byStart.put(
                        start,
                        new Area(
                                start + Long.parseLong(chunk.group(2)) / PAGE_BYTES,
                                chunk.group(3).startsWith("DATA") ? Recording.UNKNOWN : Recording.METADATA,
                                Long.parseLong(chunk.group(1)) / PAGE_BYTES - start));
            }
        }
    }

    private static String output(String debianPackage, String program, String... arguments) throws IOException {
        return SystemCommand.check(SystemCommand.require(program, debianPackage), arguments);
    }
}

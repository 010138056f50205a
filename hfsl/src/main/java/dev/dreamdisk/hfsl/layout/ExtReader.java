package dev.dreamdisk.hfsl.layout;

import static dev.dreamdisk.hfsl.layout.NoLayoutException.require;
import static dev.dreamdisk.hfsl.layout.Partition.requirePowerOfTwo;
import static dev.dreamdisk.hfsl.layout.Partition.unitsFor;

import java.io.IOException;

/** The layout of ext2, ext3 and ext4. The source is "ext4 Data Structures and Algorithms" in Linux's documentation. */
final class ExtReader {
    private static final int SUPERBLOCK = 1024;
    private static final int BLOCKS_LOW = SUPERBLOCK + 0x4;
    private static final int FIRST_DATA_BLOCK = SUPERBLOCK + 0x14;
    private static final int LOG_BLOCK_SIZE = SUPERBLOCK + 0x18;
    private static final int BLOCKS_PER_GROUP = SUPERBLOCK + 0x20;
    private static final int INODES_PER_GROUP = SUPERBLOCK + 0x28;
    private static final int MAGIC = SUPERBLOCK + 0x38;
    private static final int REVISION = SUPERBLOCK + 0x4C;
    private static final int INODE_SIZE = SUPERBLOCK + 0x58;
    private static final int COMPAT = SUPERBLOCK + 0x5C;
    private static final int INCOMPAT = SUPERBLOCK + 0x60;
    private static final int RO_COMPAT = SUPERBLOCK + 0x64;
    private static final int RESERVED_GDT_BLOCKS = SUPERBLOCK + 0xCE;
    private static final int JOURNAL_INODE = SUPERBLOCK + 0xE0;
    private static final int DESCRIPTOR_SIZE = SUPERBLOCK + 0xFE;
    private static final int FIRST_META_BG = SUPERBLOCK + 0x104;
    private static final int BLOCKS_HIGH = SUPERBLOCK + 0x150;
    private static final int BACKUP_GROUPS = SUPERBLOCK + 0x24C;

    private static final int COMPAT_HAS_JOURNAL = 0x4;
    private static final int COMPAT_SPARSE_SUPER2 = 0x200;
    private static final int INCOMPAT_JOURNAL_DEVICE = 0x8;
    private static final int INCOMPAT_META_BG = 0x10;
    private static final int INCOMPAT_64BIT = 0x80;
    private static final int RO_COMPAT_SPARSE_SUPER = 0x1;

    /** The features that ext3 knows. Any other makes it ext4. */
    private static final int EXT3_INCOMPAT = 0x16;

    private static final int EXT3_RO_COMPAT = 0x7;

    /** A descriptor's fields. In one of 64 bytes or more, each has its high half 32 bytes on. */
    private static final int BLOCK_BITMAP = 0x0;

    private static final int INODE_BITMAP = 0x4;
    private static final int INODE_TABLE = 0x8;
    private static final int SHORT_DESCRIPTOR_BYTES = 32;

    private final Partition volume;
    private final long compat;
    private final long incompat;
    private final long roCompat;
    private final long blockBytes;
    private final long firstDataBlock;
    private final long blocksPerGroup;
    private final long groups;
    private final long inodesPerGroup;
    private final long inodeBytes;
    private final long descriptorBytes;
    private final long groupsPerBlock;

    /** The blocks of descriptors that follow the superblock. Under meta_bg each further one lies among its groups. */
    private final long leadingBlocks;

    private ExtReader(Partition partition) throws IOException, NoLayoutException {
        require(partition.little(MAGIC, 2) == 0xEF53);
        compat = partition.little(COMPAT, 4);
        incompat = partition.little(INCOMPAT, 4);
        roCompat = partition.little(RO_COMPAT, 4);
        long logBlockSize = partition.little(LOG_BLOCK_SIZE, 4);
        require(logBlockSize <= 6 && (incompat & INCOMPAT_JOURNAL_DEVICE) == 0);
        blockBytes = 1024L << logBlockSize;
        boolean wide = (incompat & INCOMPAT_64BIT) != 0;
        long blocks = partition.little(BLOCKS_LOW, 4) | (wide ? partition.little(BLOCKS_HIGH, 4) << 32 : 0);
        volume = partition.slice(0, blocks, blockBytes);
        firstDataBlock = volume.little(FIRST_DATA_BLOCK, 4);
        blocksPerGroup = volume.little(BLOCKS_PER_GROUP, 4);
        inodesPerGroup = volume.little(INODES_PER_GROUP, 4);
        require(firstDataBlock < blocks && blocksPerGroup > 0 && inodesPerGroup > 0);
        groups = unitsFor(blocks - firstDataBlock, blocksPerGroup);
        inodeBytes = volume.little(REVISION, 4) == 0
                ? 128
                : requirePowerOfTwo(volume.little(INODE_SIZE, 2), 128, blockBytes);
        descriptorBytes =
                wide ? requirePowerOfTwo(volume.little(DESCRIPTOR_SIZE, 2), 64, 1024) : SHORT_DESCRIPTOR_BYTES;
        groupsPerBlock = blockBytes / descriptorBytes;
        leadingBlocks =
                (incompat & INCOMPAT_META_BG) != 0 ? volume.little(FIRST_META_BG, 4) : unitsFor(groups, groupsPerBlock);
    }

    static DiskLayout.Volume read(Partition partition) throws IOException, NoLayoutException {
        return new ExtReader(partition).markAll();
    }

    private DiskLayout.Volume markAll() throws IOException, NoLayoutException {
        long tableBlocks = unitsFor(inodesPerGroup * inodeBytes, blockBytes);
        for (long group = 0; group < groups; group++) {
            markHead(group);
            volume.mark(Structure.BITMAP, blockOf(group, BLOCK_BITMAP), 1, blockBytes);
            volume.mark(Structure.BITMAP, blockOf(group, INODE_BITMAP), 1, blockBytes);
            volume.mark(Structure.INODE_TABLE, blockOf(group, INODE_TABLE), tableBlocks, blockBytes);
        }
        boolean hasJournal = (compat & COMPAT_HAS_JOURNAL) != 0;
        // A journal on another device has no inode.
        long index = hasJournal ? volume.little(JOURNAL_INODE, 4) - 1 : -1;
        if (index >= 0) {
            long table = blockOf(index / inodesPerGroup, INODE_TABLE) * blockBytes;
            new ExtJournal(volume, blockBytes).mark(table + index % inodesPerGroup * inodeBytes);
        }
        boolean isExt4 = (incompat & ~EXT3_INCOMPAT) != 0 || (roCompat & ~EXT3_RO_COMPAT) != 0;
        return volume.asVolume(isExt4 ? "ext4" : hasJournal ? "ext3" : "ext2");
    }

    /** The copies of the superblock and the descriptors with which a group may start. */
    private void markHead(long group) throws IOException, NoLayoutException {
        long next = afterSuperblock(group);
        boolean hasSuperblock = hasSuperblock(group);
        if (hasSuperblock) {
            volume.mark(Structure.SUPERBLOCK, next - 1, 1, blockBytes);
        }
        long place = group % groupsPerBlock;
        if (group / groupsPerBlock >= leadingBlocks) {
            boolean hasCopy = place <= 1 || place == groupsPerBlock - 1;
            volume.mark(Structure.GROUP_DESCRIPTORS, next, hasCopy ? 1 : 0, blockBytes);
        } else if (hasSuperblock) {
            volume.mark(
                    Structure.GROUP_DESCRIPTORS,
                    next,
                    leadingBlocks + volume.little(RESERVED_GDT_BLOCKS, 2),
                    blockBytes);
        }
    }

    /** The block that a field of a group's descriptor names. */
    private long blockOf(long group, int field) throws IOException, NoLayoutException {
        long index = group / groupsPerBlock;
        long block = index < leadingBlocks ? afterSuperblock(0) + index : afterSuperblock(index * groupsPerBlock);
        long at = block * blockBytes + group % groupsPerBlock * descriptorBytes + field;
        long high = descriptorBytes > SHORT_DESCRIPTOR_BYTES ? volume.little(at + SHORT_DESCRIPTOR_BYTES, 4) : 0;
        long named = high << 32 | volume.little(at, 4);
        require(named != 0);
        return named;
    }

    /** A group's first block, or the next if that is a superblock. */
    private long afterSuperblock(long group) throws IOException, NoLayoutException {
        return group == 0
                ? SUPERBLOCK / blockBytes + 1
                : firstDataBlock + group * blocksPerGroup + (hasSuperblock(group) ? 1 : 0);
    }

    private boolean hasSuperblock(long group) throws IOException, NoLayoutException {
        if ((compat & COMPAT_SPARSE_SUPER2) != 0) {
            return group == 0
                    || group == volume.little(BACKUP_GROUPS, 4)
                    || group == volume.little(BACKUP_GROUPS + 4, 4);
        }
        return group == 0
                || (roCompat & RO_COMPAT_SPARSE_SUPER) == 0
                || isPower(group, 3)
                || isPower(group, 5)
                || isPower(group, 7);
    }

    private static boolean isPower(long number, int base) {
        return number == 1 || (number % base == 0 && isPower(number / base, base));
    }
}

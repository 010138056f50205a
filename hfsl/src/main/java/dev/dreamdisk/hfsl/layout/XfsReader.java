package dev.dreamdisk.hfsl.layout;

import static dev.dreamdisk.hfsl.layout.NoLayoutException.require;
import static dev.dreamdisk.hfsl.layout.Partition.requirePowerOfTwo;
import static dev.dreamdisk.hfsl.layout.Partition.unitsFor;

import java.io.IOException;

/** The layout of XFS, whose inodes and trees lie among the data. The source is "XFS Algorithms and Data Structures". */
final class XfsReader {
    private static final int MAGIC = 0;
    private static final int BLOCK_SIZE = 4;
    private static final int BLOCKS = 8;
    private static final int LOG_START = 48;
    private static final int GROUP_BLOCKS = 84;
    private static final int GROUPS = 88;
    private static final int LOG_BLOCKS = 96;
    private static final int SECTOR_SIZE = 102;
    private static final int GROUP_BITS = 124;

    /** The superblock, and the headers of the free space, the inodes and the free list. */
    private static final int HEADER_SECTORS = 4;

    private XfsReader() {}

    static DiskLayout.Volume read(Partition partition) throws IOException, NoLayoutException {
        require(partition.big(MAGIC, 4) == 0x58465342);
        long blockBytes = requirePowerOfTwo(partition.big(BLOCK_SIZE, 4), 512, 65536);
        Partition volume = partition.slice(0, partition.big(BLOCKS, 8), blockBytes);
        long sectorBytes = requirePowerOfTwo(volume.big(SECTOR_SIZE, 2), 512, blockBytes);
        long headerBlocks = unitsFor(HEADER_SECTORS * sectorBytes, blockBytes);
        long groupBlocks = volume.big(GROUP_BLOCKS, 4);
        long groups = volume.big(GROUPS, 4);
        require(groupBlocks > headerBlocks);
        for (long group = 0; group < groups; group++) {
            volume.mark(Structure.GROUP_HEADERS, group * groupBlocks, headerBlocks, blockBytes);
        }
        // A block's number is its group and then its place there. A log on another device has none.
        long log = volume.big(LOG_START, 8);
        if (log != 0) {
            long bits = volume.big(GROUP_BITS, 1);
            long first = (log >>> bits) * groupBlocks + (log & (1L << bits) - 1);
            volume.mark(Structure.JOURNAL, first, volume.big(LOG_BLOCKS, 4), blockBytes);
        }
        return volume.asVolume("xfs");
    }
}

package dev.dreamdisk.hfsl.layout;

import static dev.dreamdisk.hfsl.layout.NoLayoutException.require;

import java.io.IOException;
import java.util.List;

/** The layout of F2FS, whose nodes lie among the data. The source is "On-disk Layout" in Linux's page on it. */
final class F2fsReader {
    private static final int SUPERBLOCK = 1024;
    private static final int LOG_BLOCK_SIZE = SUPERBLOCK + 16;
    private static final int BLOCKS = SUPERBLOCK + 36;

    /** The first block of each area after the superblock's, and then that of the main area, in 4 bytes each. */
    private static final int AREA_STARTS = SUPERBLOCK + 76;

    private static final List<Structure> AREAS = List.of(
            Structure.SUPERBLOCK,
            Structure.CHECKPOINT,
            Structure.SEGMENT_TABLE,
            Structure.NODE_TABLE,
            Structure.SEGMENT_SUMMARIES);

    private F2fsReader() {}

    static DiskLayout.Volume read(Partition partition) throws IOException, NoLayoutException {
        require(partition.little(SUPERBLOCK, 4) == 0xF2F52010L);
        long logBlockSize = partition.little(LOG_BLOCK_SIZE, 4);
        require(logBlockSize >= 12 && logBlockSize <= 16);
        long blockBytes = 1L << logBlockSize;
        Partition volume = partition.slice(0, partition.little(BLOCKS, 8), blockBytes);
        long first = 0;
        for (int index = 0; index < AREAS.size(); index++) {
            long next = volume.little(AREA_STARTS + 4L * index, 4);
            volume.mark(AREAS.get(index), first, next - first, blockBytes);
            first = next;
        }
        return volume.asVolume("f2fs");
    }
}

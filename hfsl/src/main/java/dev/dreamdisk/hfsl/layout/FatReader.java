package dev.dreamdisk.hfsl.layout;

import static dev.dreamdisk.hfsl.layout.NoLayoutException.require;
import static dev.dreamdisk.hfsl.layout.Partition.requirePowerOfTwo;
import static dev.dreamdisk.hfsl.layout.Partition.unitsFor;

import java.io.IOException;

/** The layout of FAT12, FAT16 and FAT32, whose root directory lies among the data. The source is Microsoft's specification. */
final class FatReader {
    private static final int JUMP = 0;
    private static final int SECTOR_SIZE = 11;
    private static final int CLUSTER_SECTORS = 13;
    private static final int RESERVED_SECTORS = 14;
    private static final int TABLES = 16;
    private static final int ROOT_ENTRIES = 17;
    private static final int SECTORS_16 = 19;
    private static final int MEDIA = 21;
    private static final int TABLE_SECTORS_16 = 22;
    private static final int SECTORS_32 = 32;
    private static final int TABLE_SECTORS_32 = 36;
    private static final int ENTRY_BYTES = 32;

    private FatReader() {}

    /** FAT has no magic number, so every field must be plausible. */
    static DiskLayout.Volume read(Partition partition) throws IOException, NoLayoutException {
        long jump = partition.little(JUMP, 1);
        require(jump == 0xEB || jump == 0xE9);
        long sectorBytes = requirePowerOfTwo(partition.little(SECTOR_SIZE, 2), 512, 4096);
        requirePowerOfTwo(partition.little(CLUSTER_SECTORS, 1), 1, 128);
        long media = partition.little(MEDIA, 1);
        Partition volume = partition.slice(0, shortOrLong(partition, SECTORS_16, SECTORS_32), sectorBytes);
        long reserved = volume.little(RESERVED_SECTORS, 2);
        long tables = volume.little(TABLES, 1) * shortOrLong(volume, TABLE_SECTORS_16, TABLE_SECTORS_32);
        require((media == 0xF0 || media >= 0xF8) && reserved > 0 && tables > 0);
        long root = unitsFor(volume.little(ROOT_ENTRIES, 2) * ENTRY_BYTES, sectorBytes);
        volume.mark(Structure.RESERVED_SECTORS, 0, reserved, sectorBytes);
        volume.mark(Structure.ALLOCATION_TABLE, reserved, tables, sectorBytes);
        volume.mark(Structure.ROOT_DIRECTORY, reserved + tables, root, sectorBytes);
        return volume.asVolume("vfat");
    }

    private static long shortOrLong(Partition boot, int shortField, int longField)
            throws IOException, NoLayoutException {
        long count = boot.little(shortField, 2);
        return count != 0 ? count : boot.little(longField, 4);
    }
}

package dev.dreamdisk.hfsl.layout;

import static dev.dreamdisk.hfsl.layout.NoLayoutException.require;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * The partitions of an MBR, logical ones included, or of a GPT. The source is chapter 5 of the UEFI specification.
 *
 * <pre>
 *  MBR        446 four entries of 16 bytes | 510 signature
 *  its entry  4 type | 8 first sector | 12 sectors
 *  GPT        in sector 1: 0 signature | 72 sector of the entries | 80 their number | 84 their size
 *  its entry  0 type | 32 first sector | 40 last sector
 * </pre>
 */
final class PartitionTable {
    private static final int MBR_ENTRIES = 446;
    private static final int MBR_ENTRY_BYTES = 16;
    private static final int MBR_SIGNATURE = 0xAA55;
    private static final int PROTECTS_GPT = 0xEE;
    private static final long GPT_SIGNATURE = 0x5452415020494645L;
    private static final int MAX_PARTITIONS = 128;

    private final Partition disk;
    private final int sectorBytes;
    private final List<Partition> partitions = new ArrayList<>();

    private PartitionTable(Partition disk, int sectorBytes) {
        this.disk = disk;
        this.sectorBytes = sectorBytes;
    }

    /** The partitions up to the first entry that makes no sense; none if the disk has no table. */
    static List<Partition> read(Partition disk, int sectorBytes) throws IOException {
        PartitionTable table = new PartitionTable(disk, sectorBytes);
        try {
            table.readMbr();
            return table.partitions;
        } catch (NoLayoutException damaged) {
            return table.partitions;
        }
    }

    private void readMbr() throws IOException, NoLayoutException {
        require(disk.little(510, 2) == MBR_SIGNATURE);
        long extended = 0;
        for (int entry = MBR_ENTRIES; entry < MBR_ENTRIES + 4 * MBR_ENTRY_BYTES; entry += MBR_ENTRY_BYTES) {
            if (disk.little(entry + 4, 1) == PROTECTS_GPT) {
                partitions.clear();
                readGpt();
                return;
            } else if (isExtended(entry)) {
                extended = disk.little(entry + 8, 4);
            } else {
                addEntry(entry, 0);
            }
        }
        if (extended != 0) {
            readLogical(extended);
        }
    }

    /** Each record has one partition, counted from itself, and a link, counted from the first record. */
    private void readLogical(long extended) throws IOException, NoLayoutException {
        long sector = extended;
        for (int records = 0; records < MAX_PARTITIONS; records++) {
            long entry = sector * sectorBytes + MBR_ENTRIES;
            require(disk.little(sector * sectorBytes + 510, 2) == MBR_SIGNATURE);
            addEntry(entry, sector);
            if (!isExtended(entry + MBR_ENTRY_BYTES)) {
                return;
            }
            sector = extended + disk.little(entry + MBR_ENTRY_BYTES + 8, 4);
        }
    }

    private boolean isExtended(long entry) throws IOException, NoLayoutException {
        long type = disk.little(entry + 4, 1);
        return type == 0x05 || type == 0x0F || type == 0x85;
    }

    private void addEntry(long entry, long baseSector) throws IOException, NoLayoutException {
        long sectors = disk.little(entry + 12, 4);
        if (sectors != 0) {
            partitions.add(disk.slice(baseSector + disk.little(entry + 8, 4), sectors, sectorBytes));
        }
    }

    private void readGpt() throws IOException, NoLayoutException {
        require(disk.little(sectorBytes, 8) == GPT_SIGNATURE);
        long entries = disk.little(sectorBytes + 72, 8) * sectorBytes;
        long count = Math.min(MAX_PARTITIONS, disk.little(sectorBytes + 80, 4));
        long entryBytes = disk.little(sectorBytes + 84, 4);
        for (int index = 0; index < count; index++) {
            long entry = entries + index * entryBytes;
            if (disk.little(entry, 8) != 0) {
                long first = disk.little(entry + 32, 8);
                partitions.add(disk.slice(first, disk.little(entry + 40, 8) + 1 - first, sectorBytes));
            }
        }
    }
}

package dev.dreamdisk.hfsl.layout;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Reads a disk's layout. Whatever the bytes say, it reads at most 2 MiB and throws only what the disk does. A filesystem that
 * makes no sense, or is past the limits of {@link FieldsRead}, is left unknown.
 */
public final class LayoutReader {
    private interface Format {
        DiskLayout.Volume read(Partition partition) throws IOException, NoLayoutException;
    }

    /** Those that own the first sector come first: it is what a later mkfs is surest to overwrite. */
    private static final List<Format> FORMATS =
            List.of(XfsReader::read, FatReader::read, ExtReader::read, F2fsReader::read);

    /** A partition table does not say which size of sector it counts in. */
    private static final List<Integer> SECTOR_BYTES = List.of(512, 4096);

    private LayoutReader() {}

    public static DiskLayout read(DiskBytes disk, long sizeBytes) throws IOException {
        return read(new FieldsRead(disk, sizeBytes), sizeBytes);
    }

    static DiskLayout read(FieldsRead fields, long sizeBytes) throws IOException {
        Partition disk = new Partition(fields, 0, sizeBytes);
        // Partitioning leaves the superblock of a filesystem that had the whole disk, so the table comes first.
        for (int sectorBytes : SECTOR_BYTES) {
            List<DiskLayout.Volume> volumes = new ArrayList<>();
            for (Partition partition : PartitionTable.read(disk, sectorBytes)) {
                volumeOn(partition).ifPresent(volumes::add);
            }
            if (!volumes.isEmpty()) {
                return new DiskLayout(volumes);
            }
        }
        return volumeOn(disk).map(volume -> new DiskLayout(List.of(volume))).orElse(DiskLayout.EMPTY);
    }

    private static Optional<DiskLayout.Volume> volumeOn(Partition partition) throws IOException {
        for (Format format : FORMATS) {
            try {
                return Optional.of(format.read(partition));
            } catch (NoLayoutException another) {
                // The next format may fit.
            }
        }
        return Optional.empty();
    }
}

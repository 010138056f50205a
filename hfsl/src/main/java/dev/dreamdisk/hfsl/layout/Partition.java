package dev.dreamdisk.hfsl.layout;

import static dev.dreamdisk.hfsl.layout.NoLayoutException.require;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A partition or a whole disk, as one filesystem's reader sees it. Addresses count from its start, and any that is outside
 * it ends the reading, so a reader need not check what it has calculated from damaged fields.
 */
final class Partition {
    private final FieldsRead fields;
    private final long start;
    private final long sizeBytes;
    private final List<DiskLayout.Area> areas = new ArrayList<>();

    Partition(FieldsRead fields, long start, long sizeBytes) {
        this.fields = fields;
        this.start = start;
        this.sizeBytes = sizeBytes;
    }

    /** So many units of this partition, with no areas yet. */
    Partition slice(long first, long count, long unitBytes) throws NoLayoutException {
        requireInside(first, count, unitBytes);
        return new Partition(fields, start + first * unitBytes, count * unitBytes);
    }

    /** An unsigned little-endian number. */
    long little(long offset, int bytes) throws IOException, NoLayoutException {
        requireInside(offset, bytes, 1);
        return fields.number(start + offset, bytes);
    }

    /** An unsigned big-endian number. */
    long big(long offset, int bytes) throws IOException, NoLayoutException {
        return Long.reverseBytes(little(offset, bytes)) >>> Long.SIZE - Byte.SIZE * bytes;
    }

    /** Notes that so many units hold a structure. */
    void mark(Structure structure, long first, long count, long unitBytes) throws NoLayoutException {
        requireInside(first, count, unitBytes);
        long from = start + first * unitBytes;
        long to = from + count * unitBytes;
        DiskLayout.Area last = areas.isEmpty() ? null : areas.get(areas.size() - 1);
        if (last != null && last.end() == from && last.structure() == structure) {
            areas.set(areas.size() - 1, new DiskLayout.Area(last.start(), to, structure));
        } else if (count > 0) {
            fields.countArea();
            areas.add(new DiskLayout.Area(from, to, structure));
        }
    }

    /** The filesystem that fills this partition, with the areas that have been marked. */
    DiskLayout.Volume asVolume(String type) {
        return new DiskLayout.Volume(type, start, start + sizeBytes, List.copyOf(areas));
    }

    static long requirePowerOfTwo(long value, long least, long most) throws NoLayoutException {
        require(Long.bitCount(value) == 1 && value >= least && value <= most);
        return value;
    }

    /** The units that so many things take, the last of which may be part full. */
    static long unitsFor(long things, long perUnit) {
        return (things + perUnit - 1) / perUnit;
    }

    private void requireInside(long first, long count, long unitBytes) throws NoLayoutException {
        require(first >= 0 && count >= 0 && count <= sizeBytes / unitBytes - first);
    }
}

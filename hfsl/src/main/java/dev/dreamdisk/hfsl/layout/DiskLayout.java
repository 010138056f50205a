package dev.dreamdisk.hfsl.layout;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What each address of a disk holds. A look-up is a binary search, and allocates nothing. */
public final class DiskLayout {
    public static final DiskLayout EMPTY = new DiskLayout(List.of());

    /** The bytes from {@code start} up to {@code end}. */
    public record Area(long start, long end, Structure structure) {}

    /**
     * A filesystem, whose addresses outside its areas hold data.
     *
     * @param type as {@code mount} names it
     */
    public record Volume(String type, long start, long end, List<Area> areas) {}

    private final List<Volume> volumes;

    /** The areas in order and without gaps, from address 0 on. */
    private final long[] starts;

    private final Structure[] structures;
    private final long journalBytes;

    /** Where volumes or areas overlap, as on a damaged disk, the one that starts first has the bytes. */
    public DiskLayout(List<Volume> volumes) {
        this.volumes =
                volumes.stream().sorted(Comparator.comparingLong(Volume::start)).toList();
        List<Area> all = new ArrayList<>();
        for (Volume volume : this.volumes) {
            extend(all, volume.start, Structure.UNKNOWN);
            volume.areas.stream().sorted(Comparator.comparingLong(Area::start)).forEachOrdered(area -> {
                extend(all, area.start, Structure.DATA);
                extend(all, area.end, area.structure);
            });
            extend(all, volume.end, Structure.DATA);
        }
        extend(all, Long.MAX_VALUE, Structure.UNKNOWN);
        starts = all.stream().mapToLong(Area::start).toArray();
        structures = all.stream().map(Area::structure).toArray(Structure[]::new);
        journalBytes = all.stream()
                .filter(area -> area.structure == Structure.JOURNAL)
                .mapToLong(area -> area.end - area.start)
                .sum();
    }

    /** The type of the filesystem, such as {@code ext4} or, for several, {@code vfat+ext4}; null without any. */
    public @Nullable String type() {
        return volumes.isEmpty()
                ? null
                : volumes.stream().map(Volume::type).distinct().collect(joining("+"));
    }

    public @Nullable String typeAt(long offset) {
        return volumes.stream()
                .filter(volume -> volume.start <= offset && offset < volume.end)
                .map(Volume::type)
                .findFirst()
                .orElse(null);
    }

    public Structure at(long offset) {
        return structures[indexOf(offset)];
    }

    /** The first address after this one that holds something else. */
    public long endOf(long offset) {
        int next = indexOf(offset) + 1;
        return next < starts.length ? starts[next] : Long.MAX_VALUE;
    }

    public long journalBytes() {
        return journalBytes;
    }

    boolean agreesWith(DiskLayout other) {
        return volumes.equals(other.volumes);
    }

    private int indexOf(long offset) {
        int found = Arrays.binarySearch(starts, offset);
        return found >= 0 ? found : -found - 2;
    }

    /** Gives a structure whatever lies between the last area and {@code end}. */
    private static void extend(List<Area> areas, long end, Structure structure) {
        Area last = areas.isEmpty() ? null : areas.get(areas.size() - 1);
        long start = last == null ? 0 : last.end;
        if (end <= start) {
            return;
        }
        if (last != null && last.structure == structure) {
            areas.set(areas.size() - 1, new Area(last.start, end, structure));
        } else {
            areas.add(new Area(start, end, structure));
        }
    }
}

package dev.dreamdisk.tools.measure;

import static dev.dreamdisk.tools.measure.ScaleModel.PAGE_BYTES;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.tools.watch.Recording;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Lays a run on the scale model of a card that maps allocation units. What a write costs there depends on which others share
 * its unit, so each unit that the run wrote gets one of the model's, and its pages keep their places in it.
 */
final class UnitLayout implements RunLayout {
    /** A slice costs at least this many units for each open one, as the jump to the next may close them all. */
    private static final int SLICE_UNITS = 16;

    /** A model has at least this many units for each open one, as units that share one of the model's close each other less. */
    private static final int MODEL_UNITS = 24;

    private final Recording recording;
    private final int[] entries;
    private final long unitBytes;
    private final int openUnits;
    private final int smallWritesPerUnit;
    private final long modelBytes;

    /** Those that the run wrote, in order of address. */
    private final int[] units;

    /** {@code card} has the settings of the model. */
    UnitLayout(Recording recording, int[] entries, Settings card) {
        this.recording = recording;
        this.entries = entries;
        unitBytes = card.bytes(Setting.ALLOCATION_UNIT);
        openUnits = card.whole(Setting.OPEN_UNITS);
        smallWritesPerUnit = card.smallWritesPerUnit();
        modelBytes = card.bytes(Setting.SIZE);
        units = IntStream.of(entries)
                .filter(entry -> !recording.isFlush(entry))
                .map(this::unitOf)
                .sorted()
                .distinct()
                .toArray();
    }

    /** The least size of a scale model of this drive; 0 if it has a page map. */
    static long leastModelBytes(Settings drive) {
        return drive.bytes(Setting.ALLOCATION_UNIT) * drive.whole(Setting.OPEN_UNITS) * MODEL_UNITS;
    }

    @Override
    public long filledPages() {
        return modelBytes / PAGE_BYTES;
    }

    @Override
    public long pageStart(int index) {
        int entry = entries[index];
        long modelUnits = modelBytes / unitBytes;
        long start = (long) recording.page(entry) * PAGE_BYTES;
        return modelUnits == 0
                ? start
                : Arrays.binarySearch(units, unitOf(entry)) % modelUnits * unitBytes + start % unitBytes;
    }

    /** The slices are of about equal cost. */
    @Override
    public int[] sliceStarts() {
        IntArrayList starts = IntArrayList.from(0);
        Set<Integer> open = new LinkedHashSet<>();
        IntIntHashMap buffered = new IntIntHashMap();
        long bytes = 0;
        for (int index = 0; index < entries.length; index++) {
            if (recording.isFlush(entries[index])) {
                continue;
            }
            if (bytes >= SLICE_UNITS * unitBytes * openUnits) {
                starts.add(index);
                bytes = 0;
            }
            int unit = unitOf(entries[index]);
            if (!open.contains(unit) && isOnePage(index) && buffered.addTo(unit, 1) % smallWritesPerUnit != 0) {
                bytes += PAGE_BYTES;
                continue;
            }
            bytes += open.remove(unit) ? PAGE_BYTES : unitBytes;
            open.add(unit);
            if (open.size() > openUnits) {
                open.remove(open.iterator().next());
            }
        }
        starts.add(entries.length);
        return starts.toArray();
    }

    private boolean isOnePage(int index) {
        return !recording.continues(entries[index])
                && (index + 1 == entries.length || !recording.continues(entries[index + 1]));
    }

    private int unitOf(int entry) {
        return (int) ((long) recording.page(entry) * PAGE_BYTES / unitBytes);
    }
}

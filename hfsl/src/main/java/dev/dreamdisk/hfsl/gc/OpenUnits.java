package dev.dreamdisk.hfsl.gc;

import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import java.io.IOException;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The cost of mapping allocation units, as a cheap card does, in place of pages. An open unit has a log of its own size, which
 * takes the host's pages in any order. It is closed when that log is full or another unit needs its place, and closing it
 * copies every page that the log lacks. A small write to a unit that is closed may wait in the {@link SmallWriteBuffer}.
 *
 * <p>The copies are real, but the page map still finds the data. So nothing here is stored, and losing it loses no data.
 */
public final class OpenUnits {
    private static final class Log {
        /** By their place in the unit. */
        private final BitSet written = new BitSet();

        private int pagesUsed;
    }

    private final Relocator relocator;
    private final GarbageCollector collector;
    private final PageGrid grid;
    private final int unitPages;
    private final int limit;
    private final SmallWriteBuffer buffer;

    /** By unit, from the least recently written on. */
    private final Map<Integer, Log> open = new LinkedHashMap<>(16, 0.75f, true);

    /** Where the last write ended. */
    private long endOffset;

    private boolean scatteredAndSmall;

    public OpenUnits(DriveSpec spec, Relocator relocator, GarbageCollector collector, Counters counters) {
        this.relocator = relocator;
        this.collector = collector;
        grid = spec.grid();
        unitPages = (int) (spec.settings().bytes(Setting.ALLOCATION_UNIT) / grid.pageBytes());
        limit = spec.settings().whole(Setting.OPEN_UNITS);
        buffer = new SmallWriteBuffer(
                spec.settings().smallWritesPerUnit() - 1, spec.settings().seed() + counters.get(Counter.HOST_WRITES));
    }

    /** Starts a write, whose pages are then admitted. */
    public void begin(long offset, long length) {
        scatteredAndSmall = offset != endOffset && offset + length <= grid.offsetOf(grid.pageOf(offset) + 1);
        endOffset = offset + length;
    }

    /** Gives a page that the host is about to write a place in its unit's log. The write waits for any copies. */
    public void admit(int page) throws IOException {
        if (unitPages == 0) {
            return;
        }
        int unit = page / unitPages;
        Log log = open.get(unit);
        if (log == null && scatteredAndSmall && buffer.offer(unit)) {
            return;
        }
        if (log == null || log.pagesUsed == pagesOf(unit)) {
            if (log != null) {
                close(unit, log);
            } else if (open.size() == limit) {
                Map.Entry<Integer, Log> oldest = open.entrySet().iterator().next();
                close(oldest.getKey(), oldest.getValue());
            }
            log = new Log();
            open.put(unit, log);
        }
        log.written.set(page % unitPages);
        log.pagesUsed++;
    }

    /** A drive that wears out meanwhile leaves the remaining pages where they are. */
    private void close(int unit, Log log) throws IOException {
        open.remove(unit);
        for (int place = log.written.nextClearBit(0);
                place < pagesOf(unit) && collector.makeRoom();
                place = log.written.nextClearBit(place + 1)) {
            relocator.merge(unit * unitPages + place);
        }
    }

    /** The drive's last unit may be short. */
    private int pagesOf(int unit) {
        return Math.min(unitPages, grid.pages() - unit * unitPages);
    }
}

package dev.dreamdisk.hfsl.fault;

import com.carrotsearch.hppc.IntObjectHashMap;
import com.carrotsearch.hppc.cursors.IntCursor;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.settings.Setting;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The changes that a power cut can take back: the newest since the last flush that fit the write cache, page by page.
 * They follow from the requests alone. Trims carry no data and must not push writes out, so they queue apart.
 */
public final class UnflushedChanges {
    /** The largest write cache that a power cut can empty. It bounds the memory that the old data takes. */
    static final long MAX_CACHE_BYTES = 64 << 20;

    /** One request's share of one page. */
    static final class Change {
        final int page;
        final int sectors;

        /** Counts the requests at risk since the flush. */
        final long request;

        final PageVersions.Version before;

        /** The sectors that a later, safe change has covered. Neither this change nor an older one can lose them. */
        int superseded;

        /** The page's previous change that is at risk. */
        @Nullable
        Change older;

        private @Nullable Change newer;
        private final boolean startsRequest;

        private Change(int page, int sectors, long request, boolean startsRequest, PageVersions.Version before) {
            this.page = page;
            this.sectors = sectors;
            this.request = request;
            this.startsRequest = startsRequest;
            this.before = before;
        }
    }

    private final PageGrid grid;
    private final PageVersions versions;
    private final int capacityPages;
    private final ArrayDeque<Change> writes = new ArrayDeque<>();
    private final ArrayDeque<Change> trims = new ArrayDeque<>();
    private final List<ArrayDeque<Change>> queues = List.of(writes, trims);
    private final IntObjectHashMap<Change> newestByPage = new IntObjectHashMap<>();

    /** The blocks that may hold the only copy of some old data. */
    private final BitSet neededBlocks = new BitSet();

    private long requests;

    public UnflushedChanges(DriveSpec spec, PageVersions versions, boolean hasData) {
        grid = spec.grid();
        this.versions = versions;
        int cachePages = grid.pageOf(Math.min(MAX_CACHE_BYTES, spec.settings().bytes(Setting.WRITE_CACHE)));
        // Even without a cache, pages wait in RAM for their wordline to fill.
        capacityPages = hasData && !spec.settings().isOn(Setting.POWER_PROTECTION)
                ? Math.max(cachePages, spec.geometry().plainSlots())
                : 0;
    }

    /** Copies out the old data that is about to go with a block's cells. */
    public void rescue(int block) throws IOException {
        if (!neededBlocks.get(block)) {
            return;
        }
        for (ArrayDeque<Change> queue : queues) {
            for (Change change : queue) {
                if (change.before.block() == block) {
                    versions.copyOut(change.before);
                }
            }
        }
        neededBlocks.clear(block);
    }

    void beforeWrite(long offset, long length) throws IOException {
        add(writes, offset, length);
    }

    void beforeTrim(long offset, long length) throws IOException {
        add(trims, offset, length);
    }

    /** Notes that a change is on the medium, so that nothing older can come back in its range. */
    void makeSafe(long offset, long length) {
        int first = grid.pageOf(offset);
        int end = length == 0 ? first : grid.pageFrom(offset + length);
        if (end - first <= newestByPage.size()) {
            for (int page = first; page < end; page++) {
                supersede(page, offset, length);
            }
        } else {
            for (IntCursor page : newestByPage.keys()) {
                if (page.value >= first && page.value < end) {
                    supersede(page.value, offset, length);
                }
            }
        }
    }

    /** Makes every change so far safe. */
    void clear() {
        queues.forEach(queue -> shorten(queue, 0));
        requests = 0;
    }

    /** Empties the cache, and returns the newest change of each page that was in it. */
    SortedMap<Integer, Change> takeAll(int tearBytes) {
        for (ArrayDeque<Change> queue : queues) {
            // The end of the cache must not tear a unit either.
            while (!queue.isEmpty()
                    && !queue.getFirst().startsRequest
                    && grid.offsetOf(queue.getFirst().page) % tearBytes != 0) {
                shorten(queue, queue.size() - 1);
            }
        }
        SortedMap<Integer, Change> byPage = new TreeMap<>();
        for (IntCursor page : newestByPage.keys()) {
            byPage.put(page.value, newestByPage.get(page.value));
        }
        queues.forEach(ArrayDeque::clear);
        newestByPage.clear();
        requests = 0;
        return byPage;
    }

    /** Takes over the changes at risk after the drive's components have been built again with their data in place. */
    public void takeOver(UnflushedChanges previous) {
        writes.addAll(previous.writes);
        trims.addAll(previous.trims);
        newestByPage.putAll(previous.newestByPage);
        neededBlocks.or(previous.neededBlocks);
        requests = previous.requests;
        queues.forEach(queue -> shorten(queue, capacityPages));
    }

    private void add(ArrayDeque<Change> queue, long offset, long length) throws IOException {
        if (capacityPages == 0 || length == 0) {
            return;
        }
        requests++;
        int end = grid.pageFrom(offset + length);
        int first = Math.max(grid.pageOf(offset), end - capacityPages);
        makeSafe(offset, Math.max(0, grid.offsetOf(first) - offset));
        for (int page = first; page < end; page++) {
            Change change = new Change(
                    page, sectorsOf(page, offset, length), requests, page == grid.pageOf(offset), versions.note(page));
            if (change.before.block() >= 0) {
                neededBlocks.set(change.before.block());
            }
            Change older = newestByPage.put(page, change);
            if (older != null) {
                change.older = older;
                older.newer = change;
            }
            queue.addLast(change);
            shorten(queue, capacityPages);
        }
    }

    /** Lets the oldest changes reach the medium, until only {@code pages} are left. */
    private void shorten(ArrayDeque<Change> queue, int pages) {
        while (queue.size() > pages) {
            Change change = queue.removeFirst();
            Change older = change.older;
            if (older != null) {
                older.superseded |= change.sectors | change.superseded;
                older.newer = change.newer;
            }
            if (change.newer != null) {
                change.newer.older = older;
            } else if (older != null) {
                newestByPage.put(change.page, older);
            } else {
                newestByPage.remove(change.page);
            }
        }
    }

    private void supersede(int page, long offset, long length) {
        Change newest = newestByPage.get(page);
        if (newest != null) {
            newest.superseded |= sectorsOf(page, offset, length);
        }
    }

    private int sectorsOf(int page, long offset, long length) {
        long start = grid.offsetOf(page);
        return PageGrid.sectors(
                (int) Math.max(0, offset - start), (int) Math.min(grid.pageBytes(), offset + length - start));
    }
}

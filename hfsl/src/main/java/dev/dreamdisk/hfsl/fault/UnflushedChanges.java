package dev.dreamdisk.hfsl.fault;

import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import java.io.IOException;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The changes that a power cut can take back: those since the last flush, to as many of the last written pages as fit
 * the write cache. They follow from the requests alone. Trims carry no data and must not push writes out, so pages that
 * have only been trimmed queue apart.
 *
 * <p>Each change holds at most one old copy of its page. So the old data takes at most {@link #CHANGES_PER_PAGE} times
 * the cache, plus {@link #MAX_CACHE_BYTES} for trims.
 */
public final class UnflushedChanges {
    /** The largest write cache that a power cut can empty, and how much trimmed data it can bring back on any drive. */
    static final long MAX_CACHE_BYTES = 64 << 20;

    /** How many changes of a written page have a fate of their own. The oldest stands for all before it as well. */
    private static final int CHANGES_PER_PAGE = 4;

    /** Cached pages, in the order in which they will be stored. */
    private static final class PageQueue {
        final int capacityPages;
        final int changesPerPage;
        final Map<Integer, CachedPage> pages = new LinkedHashMap<>();

        /** The blocks that may hold the only copy of some old data. */
        final BitSet neededBlocks = new BitSet();

        PageQueue(int capacityPages, int changesPerPage) {
            this.capacityPages = capacityPages;
            this.changesPerPage = changesPerPage;
        }

        /** Puts a page last, unless it is here already, and lets the first reach the medium if there is no room. */
        void put(CachedPage cached) {
            for (CachedPage.Change change : cached.changes) {
                if (change.before.block() >= 0) {
                    neededBlocks.set(change.before.block());
                }
            }
            pages.put(cached.page, cached);
            if (pages.size() > capacityPages) {
                pages.remove(pages.keySet().iterator().next());
            }
        }

        void rescue(int block, PageVersions versions) throws IOException {
            if (!neededBlocks.get(block)) {
                return;
            }
            for (CachedPage cached : pages.values()) {
                for (CachedPage.Change change : cached.changes) {
                    if (change.before.block() == block) {
                        versions.copyOut(change.before);
                    }
                }
            }
            neededBlocks.clear(block);
        }

        /** The cached pages from {@code first} to before {@code end}. */
        Collection<CachedPage> within(int first, int end) {
            return end - first <= pages.size()
                    ? IntStream.range(first, end)
                            .mapToObj(pages::get)
                            .filter(Objects::nonNull)
                            .toList()
                    : pages.values().stream()
                            .filter(cached -> cached.page >= first && cached.page < end)
                            .toList();
        }
    }

    private final PageGrid grid;
    private final PageVersions versions;
    private final PageQueue written;
    private final PageQueue trimmed;
    private final List<PageQueue> queues;
    private long requests;

    public UnflushedChanges(DriveSpec spec, PageVersions versions, boolean hasData) {
        grid = spec.grid();
        this.versions = versions;
        boolean canLose = hasData && !spec.settings().isOn(Setting.POWER_PROTECTION);
        int cachePages = grid.pageOf(Math.min(MAX_CACHE_BYTES, spec.settings().bytes(Setting.WRITE_CACHE)));
        // Even without a cache, pages wait in RAM for their wordline to fill.
        written = new PageQueue(canLose ? Math.max(cachePages, spec.geometry().plainSlots()) : 0, CHANGES_PER_PAGE);
        trimmed = new PageQueue(canLose ? grid.pageOf(MAX_CACHE_BYTES) : 0, 1);
        queues = List.of(written, trimmed);
    }

    /** The most heap that the old data can take. */
    public static long heapBytes(Settings settings) {
        if (settings.isOn(Setting.POWER_PROTECTION)) {
            return 0;
        }
        long most = Math.min(MAX_CACHE_BYTES, settings.bytes(Setting.SIZE));
        return CHANGES_PER_PAGE * Math.min(most, settings.bytes(Setting.WRITE_CACHE)) + most;
    }

    /** Copies out the old data that is about to go with a block's cells. */
    public void rescue(int block) throws IOException {
        written.rescue(block, versions);
        trimmed.rescue(block, versions);
    }

    void beforeWrite(long offset, long length) throws IOException {
        add(written, offset, length);
    }

    void beforeTrim(long offset, long length) throws IOException {
        add(trimmed, offset, length);
    }

    /** Notes that a change is on the medium, so that nothing older can come back in its range. */
    void makeSafe(long offset, long length) {
        for (PageQueue queue : queues) {
            if (length > 0 && !queue.pages.isEmpty()) {
                queue.within(grid.pageOf(offset), grid.pageFrom(offset + length))
                        .forEach(cached -> cached.supersede(sectorsOf(cached.page, offset, length)));
            }
        }
    }

    /** Makes every change so far safe. */
    void clear() {
        queues.forEach(queue -> queue.pages.clear());
        requests = 0;
    }

    /** Empties the cache, and returns the pages that were in it, by address. */
    Collection<CachedPage> takeAll(int tearBytes) {
        SortedMap<Integer, CachedPage> cache = new TreeMap<>();
        queues.forEach(queue -> cache.putAll(queue.pages));
        clear();
        TearUnits.keepWhole(cache, grid, tearBytes);
        return cache.values();
    }

    /** Takes over the changes at risk after the drive's components have been built again with their data in place. */
    public void takeOver(UnflushedChanges previous) {
        previous.written.pages.values().forEach(written::put);
        previous.trimmed.pages.values().forEach(trimmed::put);
        requests = previous.requests;
    }

    private void add(PageQueue queue, long offset, long length) throws IOException {
        if (queue.capacityPages == 0 || length == 0) {
            return;
        }
        requests++;
        int start = grid.pageOf(offset);
        int end = grid.pageFrom(offset + length);
        int first = Math.max(start, end - queue.capacityPages);
        if (first > start) {
            // The request's own end pushes its start out.
            queues.forEach(each -> each.within(start, first).forEach(cached -> each.pages.remove(cached.page)));
        }
        for (int page = first; page < end; page++) {
            CachedPage.Change change =
                    new CachedPage.Change(requests, sectorsOf(page, offset, length), versions.note(page));
            change.firstWithPrevious = page > start ? requests : CachedPage.NONE;
            change.firstWithNext = page + 1 < end ? requests : CachedPage.NONE;
            add(queue, page, change);
        }
    }

    /** A write moves its page to the end of the written ones. A trim leaves a written page in its place. */
    private void add(PageQueue queue, int page, CachedPage.Change change) throws IOException {
        CachedPage cached = queue == written ? written.pages.remove(page) : written.pages.get(page);
        PageQueue home = cached == null ? queue : written;
        if (cached == null) {
            cached = trimmed.pages.remove(page);
        }
        if (cached == null) {
            cached = new CachedPage(page, requests);
        }
        cached.add(change, home.changesPerPage, versions);
        home.put(cached);
    }

    private int sectorsOf(int page, long offset, long length) {
        long start = grid.offsetOf(page);
        return PageGrid.sectors(
                (int) Math.max(0, offset - start), (int) Math.min(grid.pageBytes(), offset + length - start));
    }
}

package dev.dreamdisk.hfsl.fault;

import dev.dreamdisk.hfsl.settings.PageGrid;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** The cache stores and merges page by page, which must not tear a request inside a unit of several pages. */
final class TearUnits {
    private TearUnits() {}

    /** Gives each request one fate in each unit. */
    static void keepWhole(SortedMap<Integer, CachedPage> cache, PageGrid grid, int tearBytes) {
        int unitPages = Math.max(1, grid.pageOf(tearBytes));
        cache.keySet().stream()
                .mapToInt(page -> page - page % unitPages)
                .distinct()
                .forEach(first -> keepWhole(cache, first, first + unitPages, grid.allSectors()));
    }

    /**
     * Requests that are merged in one page are merged in all. If part of a request has been stored, then so has the
     * rest of it, with the earlier requests and the merged ones.
     */
    private static void keepWhole(SortedMap<Integer, CachedPage> cache, int first, int end, int allSectors) {
        SortedMap<Integer, CachedPage> unit = cache.subMap(first, end);
        long mergedUpTo = 0;
        long storedUpTo = 0;
        for (CachedPage cached : unit.values()) {
            mergedUpTo = Math.max(mergedUpTo, cached.mergedUpTo);
            for (CachedPage.Change change : cached.changes) {
                if ((cached.page > first && hasStored(unit.get(cached.page - 1), change.firstWithPrevious))
                        || (cached.page + 1 < end && hasStored(unit.get(cached.page + 1), change.firstWithNext))) {
                    storedUpTo = Math.max(storedUpTo, change.request);
                }
            }
        }
        for (CachedPage cached : unit.values()) {
            for (CachedPage.Change change : cached.changes) {
                change.request = Math.max(change.request, mergedUpTo);
                if (storedUpTo > 0 && change.request <= Math.max(storedUpTo, mergedUpTo)) {
                    change.superseded = allSectors;
                }
            }
        }
    }

    private static boolean hasStored(@Nullable CachedPage neighbour, long request) {
        return request != CachedPage.NONE && (neighbour == null || neighbour.firstRequest > request);
    }
}

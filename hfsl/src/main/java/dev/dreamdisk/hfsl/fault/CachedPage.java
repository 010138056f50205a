package dev.dreamdisk.hfsl.fault;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A page in the write cache, with the changes that it has had since it was last stored. */
final class CachedPage {
    /** Stands for no request, and is later than any. */
    static final long NONE = Long.MAX_VALUE;

    /** One request's share of the page, or the merged shares of several. */
    static final class Change {
        final PageVersions.Version before;
        int sectors;

        /** The request whose fate it shares. Requests at risk are counted from 1, since the flush. */
        long request;

        /** The sectors that a later, safe change has covered. Neither this change nor an older one can lose them. */
        int superseded;

        /** The first of its requests that also covered the page before this one, and the page after it. */
        long firstWithPrevious = NONE;

        long firstWithNext = NONE;

        Change(long request, int sectors, PageVersions.Version before) {
            this.request = request;
            this.sectors = sectors;
            this.before = before;
        }
    }

    final int page;

    /** The request that brought the page into the cache. */
    final long firstRequest;

    /** Oldest first. */
    final List<Change> changes = new ArrayList<>(1);

    /** The newest request that has been merged with earlier ones, or 0. */
    long mergedUpTo;

    CachedPage(int page, long firstRequest) {
        this.page = page;
        this.firstRequest = firstRequest;
    }

    /** Adds a change, and merges the oldest two if there are then more than {@code most}. */
    void add(Change change, int most, PageVersions versions) throws IOException {
        changes.add(change);
        if (changes.size() <= most) {
            return;
        }
        Change oldest = changes.get(0);
        Change next = changes.remove(1);
        // Where a safe change came between the two, its data is what a cut goes back to.
        int reopened = oldest.superseded & next.sectors & ~next.superseded;
        if (reopened != 0) {
            versions.overlay(oldest.before, next.before, reopened);
            oldest.superseded &= ~reopened;
        }
        oldest.sectors |= next.sectors;
        oldest.request = next.request;
        oldest.firstWithPrevious = Math.min(oldest.firstWithPrevious, next.firstWithPrevious);
        oldest.firstWithNext = Math.min(oldest.firstWithNext, next.firstWithNext);
        mergedUpTo = next.request;
    }

    /** Notes that a safe change has covered these sectors. */
    void supersede(int sectors) {
        for (Change change : changes) {
            change.superseded |= sectors;
        }
    }
}

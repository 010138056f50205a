package dev.dreamdisk.hfsl.tier;

import dev.dreamdisk.hfsl.layout.DiskLayout;
import dev.dreamdisk.hfsl.layout.Structure;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.settings.PinnedPages;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the pages of metadata that PCM keeps, and evicts only after all data.
 *
 * <p>A page joins while there is room, and none is pushed out for another. A journal is written in a circle, so pushing out
 * the oldest would lose every page of a large one just before it is rewritten. This way a fixed part of it stays, and the
 * rest is routed as data is.
 *
 * <p>The share has to earn its room, by the account that a {@link ShadowPcm} keeps. In debt it takes no page in, and its own
 * are evicted first.
 */
public final class MetadataShare {
    private final DriveSpec spec;
    private final PageGrid grid;
    private final PcmIndex index;
    private final PinnedPages pinned;
    private final int pcmPages;

    /** Three quarters of PCM, less what is pinned. That leaves data an eighth below the mark at which eviction starts. */
    private final int mostPages;

    /** Null until there is metadata, so that a drive without any pays nothing. */
    private @Nullable ShadowPcm shadow;

    /** The pages of metadata written. It and the times taken from it may wrap round. */
    private int clock;

    /** A page that is not rewritten for this long, two laps of the journal, is worth less than one of the journal's. */
    private int lifetime;

    MetadataShare(DriveSpec spec, PcmIndex index, PinnedPages pinned) {
        this.spec = spec;
        grid = spec.grid();
        this.index = index;
        this.pinned = pinned;
        pcmPages = spec.geometry().pcmSectors() / grid.sectorsPerPage();
        mostPages = spec.settings().prefersPcmForMetadata() ? pcmPages / 4 * 3 - pinned.count() : 0;
        lifetime = 2 * pcmPages;
    }

    /** Whether PCM keeps a page that the host is writing. If so, the write must go there. */
    public boolean keeps(int page, Structure structure) {
        if (mostPages <= 0 || !structure.isMetadata() || pinned.contains(page)) {
            return false;
        }
        boolean kept = index.isKept(index.find(page));
        clock++;
        if (!kept && index.keptCount() > 0 && clock - index.keptSince(index.oldestKept()) > lifetime) {
            index.dismiss(index.oldestKept());
        }
        return (!shadow().isInDebt() && hasRoomFor(structure)) || kept;
    }

    /** Hears of each write before it is made. The mask is of the sectors that would go to PCM as data. */
    public void noteWrite(int page, int mask) {
        if (shadow != null) {
            shadow.write(page, mask);
        }
    }

    public void noteTrim(int page) {
        if (shadow != null) {
            shadow.trim(page);
        }
    }

    /** Sorts what PCM holds by a new layout, as after a reformat, or when the drive has been opened. */
    public void follow(DiskLayout layout) {
        if (mostPages <= 0) {
            return;
        }
        lifetime = 2 * Math.max(pcmPages, grid.pageOf(layout.journalBytes()));
        for (int node : index.linkedNodes()) {
            Structure structure = layout.at(grid.offsetOf(index.page(node)));
            if (index.isKept(node) && !structure.isMetadata()) {
                index.dismiss(node);
            } else if (!index.isKept(node) && structure.isMetadata() && hasRoomFor(structure)) {
                index.linkAsKept(node, clock);
            }
        }
        if (index.keptCount() > 0) {
            shadow();
        }
    }

    /** Call it once the write that {@link #keeps} asked for is in PCM. */
    public void keep(int page) {
        index.linkAsKept(index.find(page), clock);
        shadow().entered(page);
    }

    /** Chooses the page that is evicted next, or returns -1 as {@link PcmTier#coldestPage} does. */
    public int takeVictim() {
        int page = index.coldestPage();
        if (page < 0 || shadow == null) {
            return page;
        }
        if (shadow.isInDebt() && shadow.findExtra()) {
            // The newest page is the furthest from its next write, unless the oldest has missed its lap.
            int oldest = index.find(shadow.oldestExtra());
            boolean stale = !index.isKept(oldest) || clock - index.keptSince(oldest) > lifetime / 2;
            return stale ? index.page(oldest) : shadow.newestExtra();
        }
        shadow.charge(page);
        return page;
    }

    void left(int page) {
        if (shadow != null) {
            shadow.left(page);
        }
    }

    private ShadowPcm shadow() {
        if (shadow == null) {
            shadow = new ShadowPcm(spec, index, pinned, mostPages);
        }
        return shadow;
    }

    /** A journal leaves an eighth of the share to the tables. */
    private boolean hasRoomFor(Structure structure) {
        return index.keptCount() < (structure == Structure.JOURNAL ? mostPages - mostPages / 8 : mostPages);
    }
}

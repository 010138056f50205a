package dev.dreamdisk.hfsl.tier;

import com.carrotsearch.hppc.BitMixer;
import dev.dreamdisk.hfsl.layout.DiskLayout;
import dev.dreamdisk.hfsl.layout.Structure;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.settings.PinnedPages;

/**
 * Chooses the pages of metadata that PCM keeps, and evicts only after all data.
 *
 * <p>A page joins while there is room, and none is pushed out for another. A journal is written in a circle, so pushing out
 * the oldest would lose every page of a large one just before it is rewritten. This way a fixed part of it stays, and the
 * rest is routed as data is.
 *
 * <p>The share has to earn its room. It gains credit for the writes that it spares NAND, and pays for each page of data that
 * is rewritten so soon after its eviction that PCM would otherwise still have held it. In debt it takes no page in, and
 * its own are evicted first.
 */
public final class MetadataShare {
    /** Each page that is bound for NAND earns 1, so a share that spares NAND nothing adds one page to this many. */
    private static final int LOSS = 128;

    /** Half a loss, so that a share settles where it gains more than it loses. */
    private static final int GAIN = LOSS / 2;

    private final PageGrid grid;
    private final PcmIndex index;
    private final PinnedPages pinned;
    private final int pcmPages;

    /** Three quarters of PCM, less what is pinned. That leaves data an eighth below the mark at which eviction starts. */
    private final int mostPages;

    /**
     * By a hash of the page: a page of data that was evicted (high half), and the {@link #evictedSectors} at which it
     * would have been without the share.
     */
    private long[] evictions = {};

    private int evictedSectors;

    /** The pages of metadata written. It and the times taken from it may wrap round. */
    private int clock;

    /** A page that is not rewritten for this long, two laps of the journal, is worth less than one of the journal's. */
    private int lifetime;

    private int credit;

    MetadataShare(DriveSpec spec, PcmIndex index, PinnedPages pinned) {
        grid = spec.grid();
        this.index = index;
        this.pinned = pinned;
        pcmPages = spec.geometry().pcmSectors() / grid.sectorsPerPage();
        mostPages = spec.settings().prefersPcmForMetadata() ? pcmPages / 4 * 3 - pinned.count() : 0;
        lifetime = 2 * pcmPages;
    }

    /**
     * Hears of the host's write to a page, and says whether PCM keeps that page. If so, the write must go there.
     *
     * @param toPcmAnyway whether the write would go to PCM if it were data
     */
    public boolean keeps(int page, Structure structure, boolean toPcmAnyway) {
        if (mostPages <= 0 || (evictions.length == 0 && !structure.isMetadata())) {
            return false;
        }
        int node = index.find(page);
        boolean kept = index.isKept(node);
        boolean spared = kept && (!toPcmAnyway || clock - index.keptSince(node) > pcmPages);
        earn(spared ? GAIN : toPcmAnyway ? 0 : 1);
        if (evictions.length > 0 && node == PcmIndex.ABSENT) {
            chargeIfEvictedEarly(page);
        }
        if (!structure.isMetadata() || pinned.contains(page)) {
            return false;
        }
        clock++;
        if (!kept && index.keptCount() > 0 && clock - index.keptSince(index.oldestKept()) > lifetime) {
            index.dismiss(index.oldestKept());
        }
        return kept || (credit >= 0 && hasRoomFor(structure));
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
                link(node);
            }
        }
    }

    /** Call it once the write that {@link #keeps} asked for is in PCM. */
    public void keep(int page) {
        link(index.find(page));
    }

    /** Chooses the page that is evicted next, or returns -1 as {@link PcmTier#coldestPage} does. */
    public int takeVictim() {
        int page = index.coldestPage();
        if (page < 0 || evictions.length == 0 || !index.isOrdinary(index.find(page))) {
            return page;
        }
        if (credit < 0 && index.keptCount() > 0) {
            // The newest page is the furthest from its next write, unless the oldest has missed its lap.
            boolean stale = clock - index.keptSince(index.oldestKept()) > lifetime / 2;
            return index.page(stale ? index.oldestKept() : index.newestKept());
        }
        earn(1);
        evictedSectors += Integer.bitCount(index.mask(index.find(page)));
        int due = evictedSectors + index.keptCount() * grid.sectorsPerPage();
        evictions[slotOf(page)] = (page + 1L) << 32 | Integer.toUnsignedLong(due);
        return page;
    }

    private void earn(int amount) {
        credit = Math.max(-LOSS * mostPages, Math.min(LOSS * mostPages, credit + amount));
    }

    private void link(int node) {
        if (evictions.length == 0) {
            evictions = new long[4 * Integer.highestOneBit(mostPages)];
        }
        index.linkAsKept(node, clock);
    }

    /** A journal leaves an eighth of the share to the tables. */
    private boolean hasRoomFor(Structure structure) {
        return index.keptCount() < (structure == Structure.JOURNAL ? mostPages - mostPages / 8 : mostPages);
    }

    private void chargeIfEvictedEarly(int page) {
        int slot = slotOf(page);
        long eviction = evictions[slot];
        if (eviction >>> 32 != page + 1L) {
            return;
        }
        evictions[slot] = 0;
        if ((int) eviction - evictedSectors > 0) {
            earn(-LOSS);
        }
    }

    private int slotOf(int page) {
        return BitMixer.mixPhi(page) & evictions.length - 1;
    }
}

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
 * is rewritten so soon after its eviction that PCM would otherwise still have held it. Without credit, it shrinks.
 */
public final class MetadataShare {
    /** A write of metadata earns 1, so a share that spares NAND nothing costs it at most one page in this many. */
    private static final int LOSS = 64;

    /** Half a loss, so that a share settles where it gains more than it loses. */
    private static final int GAIN = LOSS / 2;

    private final PageGrid grid;
    private final PcmIndex index;
    private final PinnedPages pinned;
    private final int pcmPages;

    /** Three quarters of PCM, less what is pinned. That leaves data an eighth below the mark at which eviction starts. */
    private final int mostPages;

    /** By a hash of the page: a page of data that was evicted (high half), and {@link #evictedSectors} then. */
    private long[] evictions = {};

    private int evictedSectors;

    /** The pages of metadata written. It and the times taken from it may wrap round. */
    private int clock;

    /** A page that is not rewritten for this long, two laps of the journal, is worth less than one of the journal's. */
    private int lifetime;

    private int credit = LOSS;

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
        if (index.keptCount() > 0) {
            chargeIfJustEvicted(page);
        }
        if (!structure.isMetadata() || mostPages <= 0 || pinned.contains(page)) {
            return false;
        }
        clock++;
        int node = index.find(page);
        boolean kept = index.isKept(node);
        boolean spared = kept && (!toPcmAnyway || clock - index.keptSince(node) > pcmPages);
        credit = Math.min(LOSS * mostPages, credit + (spared ? GAIN : 1));
        if (!kept && index.keptCount() > 0 && clock - index.keptSince(index.oldestKept()) > lifetime) {
            index.dismiss(index.oldestKept());
        }
        return kept || (credit > 0 && hasRoomFor(structure));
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

    /** Hears that a page is about to be evicted. */
    public void noteEviction(int page) {
        int node = index.find(page);
        if (index.keptCount() > 0 && index.isOrdinary(node)) {
            evictedSectors += Integer.bitCount(index.mask(node));
            evictions[slotOf(page)] = (page + 1L) << 32 | Integer.toUnsignedLong(evictedSectors);
        }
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

    private void chargeIfJustEvicted(int page) {
        int slot = slotOf(page);
        long eviction = evictions[slot];
        if (eviction >>> 32 != page + 1L) {
            return;
        }
        evictions[slot] = 0;
        if (Integer.compareUnsigned(evictedSectors - (int) eviction, index.keptCount() * grid.sectorsPerPage()) < 0) {
            credit = Math.max(-LOSS, credit - LOSS);
            for (int count = 0; credit <= 0 && count < LOSS && index.keptCount() > 0; count++) {
                index.dismiss(index.oldestKept());
            }
        }
    }

    private int slotOf(int page) {
        return BitMixer.mixPhi(page) & evictions.length - 1;
    }
}

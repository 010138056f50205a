package dev.dreamdisk.hfsl.map;

import com.carrotsearch.hppc.LongArrayList;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.space.Blocks;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.store.Region;

/** Where each logical page is in NAND. It keeps the blocks' counts of live data. */
public final class PageMap {
    private final PageGrid grid;
    private final Geometry geometry;
    private final Region entries;
    private final Blocks blocks;
    private final MapCache cache;
    private final int allPages;

    public PageMap(DriveSpec spec, Region entries, Blocks blocks, MapCache cache) {
        this.cache = cache;
        allPages = spec.grid().pages() + spec.mapPages();
        grid = spec.grid();
        geometry = spec.geometry();
        this.entries = entries;
        this.blocks = blocks;
    }

    /** Tells the blocks what they hold. {@code name} is the image's, for the message. */
    public void load(WearLedger ledger, String name) throws ImageException {
        int pages = allPages;
        for (int page = nextUsed(0, pages); page < pages; page = nextUsed(page + 1, pages)) {
            long entry = get(page);
            if (MapEntry.state(entry) == MapEntry.NAND) {
                int wordline = MapEntry.wordline(entry);
                if (wordline >= geometry.allWordlines()
                        || !ledger.isProgrammed(wordline)
                        || MapEntry.slot(entry) >= Geometry.MAX_SLOTS
                        || MapEntry.storedBytes(entry) > grid.pageBytes()) {
                    throw ImageException.damaged(name, "its map puts page " + page + " where nothing is programmed");
                }
                blocks.addPage(geometry.blockOf(wordline), page, MapEntry.storedBytes(entry));
            }
        }
        blocks.load();
    }

    /** Whether the page is one of those that stand for the map itself. */
    public boolean isMapPage(int page) {
        return page >= grid.pages();
    }

    /** The page's {@link MapEntry}. */
    public long get(int page) {
        return entries.get(page);
    }

    /** Whether the page's part of the map is newer than the last checkpoint's. */
    public boolean isChanged(int page) {
        return entries.isChanged(page);
    }

    /** The first page in {@code [from, to)} that may hold data, or {@code to}. */
    public int nextUsed(int from, int to) {
        return (int) entries.nextNonZero(from, to);
    }

    /** The block with the page's NAND copy, or -1. */
    public int blockOf(long entry) {
        return MapEntry.state(entry) == MapEntry.NAND ? geometry.blockOf(MapEntry.wordline(entry)) : -1;
    }

    /**
     * Adds the block's live pages to a list, each as a long with its wordline in the high half. A page may be listed
     * twice.
     */
    public void listBlock(int block, LongArrayList into) {
        int start = into.size();
        int written = blocks.writtenCount(block);
        into.ensureCapacity(start + written);
        long[] list = into.buffer;
        // Nearly each of these misses the processor's cache. In a loop that does nothing else, the misses overlap.
        for (int index = 0; index < written; index++) {
            list[start + index] = get(blocks.writtenPage(block, index));
        }
        int first = block * geometry.wordlinesPerBlock();
        int last = first + geometry.wordlinesPerBlock() - 1;
        int end = start;
        for (int index = 0; index < written; index++) {
            long entry = list[start + index];
            int wordline = MapEntry.wordline(entry);
            // Whether a page is live cannot be predicted, so each is stored, and only a live one counted.
            list[end] = (long) wordline << Integer.SIZE | blocks.writtenPage(block, index);
            int outside = wordline - first | last - wordline | -(MapEntry.state(entry) ^ MapEntry.NAND);
            end += ~outside >>> Integer.SIZE - 1;
        }
        into.elementsCount = end;
    }

    /** Checks that these pages have no place. Its misses of the processor's cache overlap, so placing them is then quick. */
    public void requireUnplaced(int[] pages, int count) {
        long entries = 0;
        for (int index = 0; index < count; index++) {
            entries |= get(pages[index]);
        }
        if (MapEntry.state(entries) != MapEntry.NONE) {
            throw new IllegalStateException("a page would be placed twice");
        }
    }

    public void place(int page, int wordline, int slot, int storedBytes, boolean plain) {
        cache.change(page);
        placeUncached(page, wordline, slot, storedBytes, plain);
    }

    /** Places a page at no cost to a map that lives in NAND. */
    public void placeUncached(int page, int wordline, int slot, int storedBytes, boolean plain) {
        blocks.addPage(geometry.blockOf(wordline), page, storedBytes);
        long old = get(page);
        replace(page, old, MapEntry.placed(old, wordline, slot, storedBytes, plain));
    }

    /** Drops the NAND copy, and keeps the page's usage. */
    public void unplace(int page, int state) {
        long old = get(page);
        replace(page, old, MapEntry.unplaced(old, state));
    }

    public void clear(int page) {
        cache.change(page);
        replace(page, get(page), 0);
    }

    /** Stores an entry that differs only in its usage bits. A crash may undo that. */
    void setUsage(int page, long entry) {
        entries.setQuietly(page, entry);
    }

    private void replace(int page, long old, long entry) {
        entries.set(page, entry);
        if (MapEntry.state(old) == MapEntry.NAND) {
            blocks.removePage(blockOf(old), page, MapEntry.storedBytes(old));
        }
    }
}

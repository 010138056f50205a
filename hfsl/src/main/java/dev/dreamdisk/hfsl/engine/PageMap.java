package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Tally;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.store.Region;

/** Where each logical page is in NAND and how it is used. It keeps the blocks' counts of live data. Owned by the HFSL thread. */
final class PageMap {
    private final Config config;
    private final Region entries;
    private final Blocks blocks;
    private final Tally tally;

    PageMap(Config config, Region entries, Blocks blocks, Tally tally) {
        this.config = config;
        this.entries = entries;
        this.blocks = blocks;
        this.tally = tally;
    }

    void load(WearLedger ledger, String name) throws ImageException {
        for (int page = nextUsed(0, config.pages); page < config.pages; page = nextUsed(page + 1, config.pages)) {
            long entry = get(page);
            if (MapEntry.state(entry) == MapEntry.NAND) {
                int wordline = MapEntry.wordline(entry);
                if (wordline >= config.geometry.wordlines()
                        || !ledger.isProgrammed(wordline)
                        || MapEntry.storedBytes(entry) > config.pageBytes) {
                    throw ImageException.damaged(name, "its map puts page " + page + " where nothing is programmed");
                }
                blocks.addPage(config.geometry.blockOf(wordline), page, MapEntry.storedBytes(entry));
            }
        }
    }

    long get(int page) {
        return entries.get(page);
    }

    boolean isChanged(int page) {
        return entries.isChanged(page);
    }

    /** The first page in {@code [from, to)} that may hold data, or {@code to}. */
    int nextUsed(int from, int to) {
        return (int) entries.nextNonZero(from, to);
    }

    /** The block with the page's NAND copy, or -1. */
    int blockOf(long entry) {
        return MapEntry.state(entry) == MapEntry.NAND ? config.geometry.blockOf(MapEntry.wordline(entry)) : -1;
    }

    int writes(long entry) {
        return MapEntry.writes(entry, epoch());
    }

    void noteWrite(int page) {
        entries.setQuietly(page, MapEntry.afterWrite(get(page), epoch()));
    }

    void noteRead(int page) {
        long entry = get(page);
        if (entry != 0) {
            entries.setQuietly(page, MapEntry.afterRead(entry));
        }
    }

    /** A hot page stays among the hot ones even when it is moved, since it would soon leave a hole anywhere else. */
    DataClass classify(int page, DataClass unlessHot) {
        long entry = get(page);
        if (config.writeMostly && MapEntry.isReadMostly(entry)) {
            return DataClass.READ_MOSTLY;
        }
        if (!config.separation) {
            return DataClass.HOT;
        }
        return writes(entry) >= 2 ? DataClass.HOT : unlessHot;
    }

    void place(int page, int wordline, int slot, int storedBytes, boolean plain) {
        blocks.addPage(config.geometry.blockOf(wordline), page, storedBytes);
        replace(page, MapEntry.placed(get(page), wordline, slot, storedBytes, plain));
    }

    void unplace(int page, int state) {
        replace(page, MapEntry.unplaced(get(page), state));
    }

    void clear(int page) {
        replace(page, 0);
    }

    private void replace(int page, long entry) {
        long old = get(page);
        entries.set(page, entry);
        if (MapEntry.state(old) == MapEntry.NAND) {
            blocks.removePage(blockOf(old), MapEntry.storedBytes(old));
        }
    }

    /** An epoch passes whenever the host has written half the drive's size. */
    private int epoch() {
        return (int) (tally.get(Counter.HOST_BYTES_WRITTEN) / (config.sizeBytes / 2));
    }
}

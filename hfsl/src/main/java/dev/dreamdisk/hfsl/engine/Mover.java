package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.compress.Compression;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Tally;
import java.io.IOException;

/** Empties a block, or one wordline of it, a few pages at a time. Pages move as they are stored. Owned by the HFSL thread. */
final class Mover {
    private final Config config;
    private final PageMap map;
    private final Blocks blocks;
    private final PageReader reader;
    private final PagePacker packer;
    private final Assembler assembler;
    private final Committer committer;
    private final Tally tally;
    private final byte[] raw;

    /** Wordline above page, sorted, so that each wordline is sensed once. */
    private long[] plan = {};

    private int planned;
    private int next;
    private Counter reason = Counter.GC_PAGES;

    Mover(
            Config config,
            PageMap map,
            Blocks blocks,
            PageReader reader,
            PagePacker packer,
            Assembler assembler,
            Committer committer,
            Tally tally) {
        this.config = config;
        this.map = map;
        this.blocks = blocks;
        this.reader = reader;
        this.packer = packer;
        this.assembler = assembler;
        this.committer = committer;
        this.tally = tally;
        raw = new byte[config.pageBytes];
    }

    boolean isBusy() {
        return next < planned;
    }

    /** Drops what was planned before, and counts the pages that it moves in {@code counter}. */
    void planBlock(int block, Counter counter) {
        reason = counter;
        next = 0;
        planned = 0;
        if (plan.length < blocks.writtenCount(block)) {
            plan = new long[2 * blocks.writtenCount(block)];
        }
        boolean sorted = true;
        for (int index = 0; index < blocks.writtenCount(block); index++) {
            int page = blocks.writtenPage(block, index);
            long entry = map.get(page);
            if (map.blockOf(entry) == block) {
                plan[planned] = (long) MapEntry.wordline(entry) << Integer.SIZE | page;
                sorted &= planned == 0 || plan[planned - 1] >>> Integer.SIZE <= plan[planned] >>> Integer.SIZE;
                planned++;
            }
        }
        if (!sorted) {
            sortPlan();
        }
    }

    void step(int maxPages) throws IOException {
        for (int moved = 0; moved < maxPages && isBusy(); next++) {
            moved += move((int) plan[next], (int) (plan[next] >>> Integer.SIZE), reason) ? 1 : 0;
        }
    }

    void refresh(int wordline) throws IOException {
        int block = config.geometry.blockOf(wordline);
        for (int index = 0; index < blocks.writtenCount(block); index++) {
            move(blocks.writtenPage(block, index), wordline, Counter.REFRESHED_PAGES);
        }
    }

    /** The plan is nearly in order, except for a block filled before the drive was opened. The JDK's sort allocates. */
    private void sortPlan() {
        for (int gap = Integer.highestOneBit(planned) - 1; gap > 0; gap /= 4) {
            insertionSort(gap);
        }
        insertionSort(1);
    }

    private void insertionSort(int gap) {
        for (int index = gap; index < planned; index++) {
            long item = plan[index];
            int to = index;
            for (; to >= gap && plan[to - gap] > item; to -= gap) {
                plan[to] = plan[to - gap];
            }
            plan[to] = item;
        }
    }

    private boolean move(int page, int wordline, Counter counter) throws IOException {
        long entry = map.get(page);
        if (MapEntry.state(entry) != MapEntry.NAND
                || MapEntry.wordline(entry) != wordline
                || assembler.find(page) != Assembler.NO_SLOT) {
            return false;
        }
        StoredPage stored = reader.fetch(page, entry);
        if (stored == null) {
            map.unplace(page, reader.lostToDamage() ? MapEntry.LOST_TO_DAMAGE : MapEntry.LOST_TO_WEAR);
            committer.settle();
            return true;
        }
        DataClass data = map.classify(
                page, counter == Counter.LEVELING_PAGES && !config.writeMostly ? DataClass.STATIC : DataClass.SURVIVOR);
        Compression compression = config.compressionOf(data);
        // A page that was stored plain has never met the compressor.
        if (MapEntry.isPlain(entry)
                && stored.bytes == config.pageBytes
                && compression != Compression.NONE
                && packer.unpack(stored, raw)) {
            stored = packer.pack(raw, compression)
                    .withLost(stored.lostSectors, (stored.format & StoredPage.LOST_TO_DAMAGE) != 0);
        }
        tally.add(counter, 1);
        assembler.add(data, page, Assembler.Role.MOVED, stored);
        return true;
    }
}

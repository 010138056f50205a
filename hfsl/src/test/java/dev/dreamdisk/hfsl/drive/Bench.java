package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.map.MapCache;
import dev.dreamdisk.hfsl.map.PageMap;
import dev.dreamdisk.hfsl.persist.Committer;
import dev.dreamdisk.hfsl.persist.CounterStore;
import dev.dreamdisk.hfsl.policy.Policies;
import dev.dreamdisk.hfsl.schedule.Flash;
import dev.dreamdisk.hfsl.schedule.PendingProgram;
import dev.dreamdisk.hfsl.schedule.Timeline;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.space.BlockCursor;
import dev.dreamdisk.hfsl.space.Blocks;
import dev.dreamdisk.hfsl.space.StreamIds;
import dev.dreamdisk.hfsl.space.WordlineAllocator;
import dev.dreamdisk.hfsl.space.WordlinePacking;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.model.device.Nand;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.device.WordlineContent;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.ImageLayout.Extents;
import dev.dreamdisk.model.store.MemoryStore;
import dev.dreamdisk.model.store.Region;
import dev.dreamdisk.model.store.Store;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;

/** The lower parts of a {@link Drives#tiny} drive without data, for tests that build one package on them. */
public final class Bench {
    public final DriveSpec spec;
    public final Store store;
    public final Counters counters = new Counters();
    public final WearLedger ledger;
    public final Nand nand;
    public final Timeline timeline;
    public final Flash flash;
    public final CounterStore counts;
    public final Committer committer;
    private final TableRegions tables;

    /** The parts that {@link #load} adds. */
    public record Space(
            Blocks blocks, PageMap map, WordlinePacking packing, BlockCursor cursor, WordlineAllocator allocator) {
        /** Programs a wordline with these pages, each of 1024 bytes, and returns it. */
        public int program(DataClass data, int... pages) throws IOException {
            int wordline = allocator.allocate(StreamIds.of(data), data);
            for (int slot = 0; slot < pages.length; slot++) {
                map.place(pages[slot], wordline, slot, 1024, false);
            }
            allocator.program(wordline, randomWordline(), new PendingProgram());
            return wordline;
        }

        /** On a drive with one channel, fills the next block with 8 pages from {@code first} on, and returns it. */
        public int fillBlock(int first) throws IOException {
            int wordline = 0;
            for (int page = first; page < first + 8; page += 2) {
                wordline = program(DataClass.HOT, page, page + 1);
            }
            return wordline / 4;
        }

        public void trim(int first, int count) {
            IntStream.range(first, first + count).forEach(map::clear);
        }
    }

    public Bench(String changes) {
        spec = DriveSpec.of(Drives.tiny(changes));
        store = new MemoryStore(TableRegions.layout(spec));
        tables = new TableRegions(store);
        ledger = tables.ledger(spec.geometry());
        nand = new Nand(spec.geometry(), ledger, null, spec.model(), 1, false, counters::addProgram);
        timeline = new Timeline(spec, counters);
        flash = new Flash(spec, nand, timeline, counters);
        counts = new CounterStore(
                counters,
                flash::nowSeconds,
                tables.get(TableRegions.Id.COUNTERS),
                tables.get(TableRegions.Id.MARK),
                tables.marked());
        committer = new Committer(store, flash, counts);
    }

    /** A table's worth of regions with these lengths. */
    public static Store regions(Long... words) {
        return new MemoryStore(new ImageLayout(List.of(words), 0, Extents.NONE, Extents.NONE, 0));
    }

    /** Two plain pages that do not compress, which cost one effective cycle. */
    public static WordlineContent randomWordline() {
        WordlineContent content = new WordlineContent(0);
        content.add(0, 2048, 0, 0, 0);
        content.add(1, 2048, 0, 0, 0);
        return content;
    }

    /** Fills a block so many times at one moment, behind the HFSL's back. */
    public void cycle(int block, int times, double atSeconds) throws IOException {
        int count = spec.geometry().wordlinesPerBlock();
        for (int time = 0; time < times; time++) {
            if (!ledger.isUnused(block)) {
                nand.erase(block);
            }
            for (int wordline = block * count; wordline < (block + 1) * count; wordline++) {
                nand.program(wordline, randomWordline(), atSeconds);
            }
        }
    }

    /** Builds the blocks and the map from the table as it is now, as opening a drive does. */
    public Space load() throws IOException {
        flash.completeAll();
        Blocks blocks = new Blocks(spec, ledger, counters, committer, tables.get(TableRegions.Id.BLOCK_CLASSES));
        PageMap map = new PageMap(spec, pageMap(), blocks, new MapCache(spec, pageMap(), flash));
        map.load(ledger, "bench.img");
        WordlinePacking packing = new WordlinePacking(spec, blocks, counters);
        BlockCursor cursor = new BlockCursor(
                spec,
                blocks,
                ledger,
                packing,
                flash::nowSeconds,
                Policies.of(spec.settings()).placement());
        WordlineAllocator allocator = new WordlineAllocator(spec, blocks, ledger, flash, cursor);
        allocator.load("bench.img");
        return new Space(blocks, map, packing, cursor, allocator);
    }

    public Region pageMap() {
        return tables.get(TableRegions.Id.PAGE_MAP);
    }

    public double completionMicros() {
        return timeline.completion() * 1e6;
    }
}

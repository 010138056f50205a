package dev.dreamdisk.hfsl.stage;

import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.compress.PagePacker;
import dev.dreamdisk.hfsl.map.PageMap;
import dev.dreamdisk.hfsl.map.PageUsage;
import dev.dreamdisk.hfsl.schedule.Flash;
import dev.dreamdisk.hfsl.settings.BuiltInSeparation;
import dev.dreamdisk.hfsl.settings.DeviceSettings;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.space.StreamIds;
import dev.dreamdisk.hfsl.space.WordlineAllocator;
import dev.dreamdisk.hfsl.space.WordlinePacking;
import dev.dreamdisk.hfsl.stats.Amplification;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.WordlineContent;
import java.io.IOException;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * Fills a new drive without data as uniform random writes would leave it. All pages die at one rate, so from the oldest
 * block (x = 0) to the newest (x = 1) the valid share is u^(1 - x), where u is the share at which GC collects. Each
 * block in use is programmed once and in no time, and each of its slots counts as a write of the host's.
 */
public final class SteadyLayout {
    /** With fewer cycles, the wear of reaching the steady state is itself a result. */
    private static final int LEAST_CYCLES = 100;

    /** The mean of a page's count in {@link PageUsage} under uniform writes, halfway through an epoch. */
    private static final double RECENT_WRITES = 0.4;

    private static final int SAMPLED_PAGES = 1000;
    private static final Set<BuiltInSeparation> SEPARATIONS =
            Set.of(BuiltInSeparation.OFF, BuiltInSeparation.ON, BuiltInSeparation.ADAPTIVE);

    private final DriveSpec spec;
    private final WordlineAllocator allocator;
    private final WordlinePacking packing;
    private final PageMap map;
    private final PageUsage usage;
    private final PagePacker packer;
    private final Flash flash;
    private final Counters counters;
    private final SplittableRandom random;
    private final PageShuffle shuffle;
    private final byte[] raw;

    public SteadyLayout(
            DriveSpec spec,
            WordlineAllocator allocator,
            WordlinePacking packing,
            PageMap map,
            PageUsage usage,
            PagePacker packer,
            Flash flash,
            Counters counters) {
        this.spec = spec;
        this.allocator = allocator;
        this.packing = packing;
        this.map = map;
        this.usage = usage;
        this.packer = packer;
        this.flash = flash;
        this.counters = counters;
        random = new SplittableRandom(spec.settings().seed()).split();
        shuffle = new PageShuffle(spec.grid().pages(), random);
        raw = new byte[spec.grid().pageBytes()];
    }

    /** Lays the drive out, or does nothing and returns false where this is not its steady state. */
    public boolean build(Runnable afterBlock) throws IOException {
        if (packer.hasData() || counters.get(Counter.HOST_WRITES) > 0) {
            throw new IllegalStateException("only a new drive without data can be laid out");
        }
        Settings settings = spec.settings();
        if (!suits(settings)) {
            return false;
        }
        Geometry main = spec.geometry();
        int pages = spec.grid().pages();
        int cacheBlocks = Math.max(0, main.cacheBlocks() - DeviceSettings.cacheOverheadBlocks(settings));
        int cacheSlots = main.plainSlots() / main.planes();
        // A cache holds the latest writes, less those that hit one page twice.
        double latest = settings.cachesInSlc() ? (double) cacheBlocks * main.wordlinesPerBlock() * cacheSlots : 0;
        int cached = (int) (-pages * Math.expm1(-latest / pages));
        int blocks = main.blocks() - DeviceSettings.overheadBlocks(settings);
        long wordlineSlots = (long) blocks * main.plainSlots() + (long) cacheBlocks * cacheSlots;
        // This comes first because the table takes its memory more cheaply when it is written in order.
        noteRecentWrites(wordlineSlots * main.wordlinesPerBlock() * raw.length);
        fillArea(StreamIds.of(DataClass.HOT), blocks, main.plainSlots(), pages - cached, afterBlock);
        fillArea(StreamIds.CACHE, cacheBlocks, cacheSlots, cached, afterBlock);
        return true;
    }

    /** Some policies and a map among the data leave another state, and dense packing changes a block's slots. */
    private boolean suits(Settings settings) {
        return !settings.mapsAllocationUnits()
                && settings.gc().isPresent()
                && settings.wearLeveling().isPresent()
                && settings.separation().filter(SEPARATIONS::contains).isPresent()
                && (!settings.keepsMapInNand() || settings.keepsMetadataInSlc())
                && !(settings.packsDensely() && anyCompresses())
                && spec.model().limitCycles() >= LEAST_CYCLES;
    }

    private boolean anyCompresses() {
        return random.ints(SAMPLED_PAGES, 0, spec.grid().pages())
                .anyMatch(page -> packer.pack(page, raw, DataClass.HOT).bytes() < raw.length);
    }

    /** Gives each page a Poisson count of recent writes, since the few that look hot by chance mix with those that are. */
    private void noteRecentWrites(long hostBytes) {
        int pages = spec.grid().pages();
        for (double page = random.nextExponential() / RECENT_WRITES;
                page < pages;
                page += random.nextExponential() / RECENT_WRITES) {
            usage.noteWrite((int) page, hostBytes);
        }
    }

    /** Spreads {@code live} pages over so many blocks, the oldest first. A wordline has so many {@code slots}. */
    private void fillArea(int stream, int blocks, int slots, int live, Runnable afterBlock) throws IOException {
        int blockSlots = slots * spec.geometry().wordlinesPerBlock();
        double oldest = live == 0 ? 0 : 1 - 1 / Amplification.ofUniformWrites((double) blocks * blockSlots / live);
        int[] pages = new int[blockSlots];
        for (int block = 1, placed = 0; block <= blocks; block++) {
            long due = Math.round(live * (Math.pow(oldest, 1 - (double) block / blocks) - oldest) / (1 - oldest));
            // Rounding must not leave more pages than the later blocks have slots.
            int count = (int) Math.min(blockSlots, Math.max(due, live - (long) (blocks - block) * blockSlots) - placed);
            for (int index = 0; index < count; index++) {
                pages[index] = shuffle.next();
            }
            map.requireUnplaced(pages, count);
            // The policies' clock does not run while GC moves pages.
            counters.add(Counter.GC_PAGES, stream == StreamIds.CACHE ? 0 : Math.round(blockSlots * oldest));
            fillBlock(stream, slots, pages, count);
            placed += count;
            counters.add(Counter.HOST_WRITES, blockSlots);
            counters.add(Counter.HOST_BYTES_WRITTEN, (long) blockSlots * raw.length);
            afterBlock.run();
        }
    }

    /** Puts the pages in random slots of a new block (Knuth's selection sampling), and leaves the others dead. */
    private void fillBlock(int stream, int slots, int[] pages, int count) throws IOException {
        Coding coding = packing.codingOf(stream, DataClass.HOT);
        int wordline = allocator.allocateBlock(stream, DataClass.HOT);
        int left = count;
        for (int slotsLeft = pages.length; slotsLeft > 0; wordline++) {
            WordlineContent content = flash.takeBuffer();
            content.coding(coding);
            for (int slot = 0; slot < slots; slot++, slotsLeft--) {
                int page = pages[Math.max(0, left - 1)];
                packer.pack(page, raw, DataClass.HOT).addTo(content, page);
                if (Integer.toUnsignedLong(random.nextInt()) * slotsLeft >>> Integer.SIZE < left) {
                    map.placeUncached(page, wordline, slot, content.bytes(slot), coding == Coding.PLAIN);
                    left--;
                }
            }
            allocator.programUntimed(wordline, content);
        }
    }
}

package dev.dreamdisk.hfsl.space;

import dev.dreamdisk.hfsl.api.BlockInfo.State;
import dev.dreamdisk.hfsl.persist.Committer;
import dev.dreamdisk.hfsl.settings.DeviceSettings;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.SlcStatus;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.store.Region;
import dev.dreamdisk.model.wear.WearModel;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Each block's state, live data and wear. None of it is stored: it all follows from the map and the wear ledger. A free
 * block keeps its old cells until it is opened again.
 */
public final class Blocks {
    /** Is told of a block while its outdated pages can still be read. */
    public interface DiscardListener {
        void beforeDiscard(int block) throws IOException;
    }

    private static final int[] NO_PAGES = {};
    private static final int EVENT_BITS = 40;

    /** A block of the SLC area may lag by this share of the cycles, and by so many more. */
    private static final double CACHE_GAP = 0.02;

    private static final int CACHE_SLACK_CYCLES = 4;

    private final Geometry geometry;
    private final WearModel model;
    private final WearLedger ledger;
    private final Counters counters;
    private final BlockAges ages;
    private final FreeBlocks free;
    private final FreeBlocks freeInCache;
    private final BlockRanking byPagesThenAge;
    private final BlockRanking cacheByAge;
    private final BlockRanking cacheByCycles;
    private final ChangedBlocks changed;
    private final double cacheEndurance;
    private final int hostPages;
    private final int spareBlocks;
    private final boolean retires;
    private final boolean ownPlacement;
    private final State[] states;
    private final int[] validPages;
    private final int[] validBytes;
    private final double[] wearCycles;
    private final double[] lifeUsed;

    /** The value of {@link #events} when the block was filled or freed. */
    private final long[] changedAt;

    /** The pages written to each block since it was opened, live or not. */
    private final int[][] written;

    private final int[] writtenCount;
    private IntConsumer emptied = block -> {};
    private long events;
    private int retired;
    private long mappedPages;
    private long storedBytes;
    private double lifeUsedSum;
    private long cacheCycles;
    private DiscardListener discardListener = block -> {};

    /** {@code opened} has a word for each block. The map then adds its pages, and calls {@link #load}. */
    public Blocks(DriveSpec spec, WearLedger ledger, Counters counters, Committer committer, Region opened) {
        geometry = spec.geometry();
        model = spec.model();
        this.ledger = ledger;
        this.counters = counters;
        ages = new BlockAges(geometry, opened, ledger, counters);
        free = new FreeBlocks(geometry, spec.settings().whole(Setting.RESERVED_BLOCKS), committer, block -> 0);
        freeInCache = new FreeBlocks(
                geometry,
                DeviceSettings.cacheOverheadBlocks(spec.settings()) - geometry.channels(),
                committer,
                ledger::peCycles);
        cacheEndurance = spec.settings().number(Setting.SLC_ENDURANCE);
        hostPages = spec.grid().pages();
        spareBlocks = spec.spareBlocks();
        retires = spec.settings().isOn(Setting.RETIRE);
        ownPlacement = spec.settings().wearLeveling().isPresent();
        int count = geometry.allBlocks();
        states = new State[count];
        validPages = new int[count];
        validBytes = new int[count];
        wearCycles = new double[count];
        lifeUsed = new double[count];
        changedAt = new long[count];
        written = new int[count][];
        writtenCount = new int[count];
        Arrays.fill(written, NO_PAGES);
        changed = new ChangedBlocks(count);
        byPagesThenAge = new BlockRanking(
                count,
                block -> states[block] == State.FULL && block < count()
                        ? (long) validPages[block] << EVENT_BITS | changedAt[block]
                        : BlockRanking.NEVER);
        cacheByAge = new BlockRanking(count, block -> isFullInCache(block) ? changedAt[block] : BlockRanking.NEVER);
        cacheByCycles =
                new BlockRanking(count, block -> isFullInCache(block) ? ledger.peCycles(block) : BlockRanking.NEVER);
    }

    public void onDiscard(DiscardListener listener) {
        discardListener = listener;
    }

    /** Tells the listener that a block is about to be erased, or its dead space given back to the host. */
    public void announceDiscard(int block) throws IOException {
        discardListener.beforeDiscard(block);
    }

    /** Gives each block its state. */
    public void load() {
        for (int block = 0; block < states.length; block++) {
            if (ledger.isUnused(block) || ledger.programmed(block) == geometry.wordlinesPerBlock()) {
                close(block);
            } else {
                states[block] = State.OPEN;
                measureWear(block);
            }
        }
        counters.add(Counter.RETIRED_BLOCKS, retired - counters.get(Counter.RETIRED_BLOCKS));
        ages.load();
        // Our own policies cannot tell unused blocks apart, and take the first of equals.
        free.start(ownPlacement ? ledger::isUnused : block -> false);
        freeInCache.start(ledger::isUnused);
    }

    /** The number of blocks, without the SLC cache's, which are numbered on from here. */
    public int count() {
        return geometry.blocks();
    }

    public State state(int block) {
        return states[block];
    }

    public int validPages(int block) {
        return validPages[block];
    }

    /** The oldest of the eligible full blocks with the fewest live pages, if they are below the limit; otherwise -1. */
    public int oldestWithFewestPages(int limit, IntPredicate eligible) {
        return byPagesThenAge.least((long) limit << EVENT_BITS, eligible);
    }

    /** As {@link #oldestWithFewestPages}, but of equal blocks the first. */
    public int firstWithFewestPages(int limit, IntPredicate eligible) {
        int oldest = oldestWithFewestPages(limit, eligible);
        return oldest < 0 ? -1 : byPagesThenAge.first(validPages[oldest] + 1L << EVENT_BITS, eligible);
    }

    /** Gives each block that was filled or lost a page since the last call, those of the SLC area too. */
    public void takeChanged(IntConsumer taker) {
        changed.take(taker);
    }

    /** The oldest of the SLC area's eligible full blocks, or -1. */
    public int oldestInCache(IntPredicate eligible) {
        return cacheByAge.least(BlockRanking.NEVER, eligible);
    }

    /** The host's pages in NAND. Those of a map that lives there do not count. */
    public long mappedPages() {
        return mappedPages;
    }

    public long storedBytes() {
        return storedBytes;
    }

    /** The mean life used of the blocks. Open ones count as they were when they were last closed. */
    public double lifeUsed() {
        return lifeUsedSum / count();
    }

    /** The life used by the SLC cache's most worn block. */
    public double cacheLifeUsed() {
        return (double) cacheCycles / cacheEndurance;
    }

    /** The first full block of the SLC area that is too far behind the most worn one, or -1. */
    public int laggardInCache() {
        long mostLag = (long) (CACHE_SLACK_CYCLES + CACHE_GAP * (double) cacheCycles);
        return cacheByCycles.first(cacheCycles - mostLag, block -> true);
    }

    public SlcStatus cacheStatus() {
        long pages = Arrays.stream(validPages, count(), validPages.length)
                .asLongStream()
                .sum();
        return new SlcStatus(pages * geometry.unitBytes(), cacheCycles, cacheLifeUsed());
    }

    /** The full blocks whose data has stayed while more than {@code programs} wordlines were programmed. */
    public List<Integer> staticFor(long programs) {
        return IntStream.range(0, count())
                .filter(block -> states[block] == State.FULL && ages.programsSince(block) > programs)
                .boxed()
                .toList();
    }

    /** The number that a policy has for the block's stream, or -1. */
    public int policyStream(int block) {
        int stream = ages.stream(block);
        return stream >= StreamIds.POLICY && stream < StreamIds.COUNT ? stream - StreamIds.POLICY : -1;
    }

    /** Sets who is told of each full block that loses its last page. */
    public void whenEmptied(IntConsumer listener) {
        emptied = listener;
    }

    public int writtenCount(int block) {
        return writtenCount[block];
    }

    public int writtenPage(int block, int index) {
        return written[block][index];
    }

    public void addPage(int block, int page, int bytes) {
        if (writtenCount[block] == written[block].length) {
            written[block] = Arrays.copyOf(
                    written[block], writtenCount[block] + geometry.plainSlots() * geometry.wordlinesPerBlock());
        }
        written[block][writtenCount[block]++] = page;
        validPages[block]++;
        validBytes[block] += bytes;
        if (page < hostPages) {
            mappedPages++;
            storedBytes += bytes;
        }
    }

    public void removePage(int block, int page, int bytes) {
        validPages[block]--;
        validBytes[block] -= bytes;
        if (page < hostPages) {
            mappedPages--;
            storedBytes -= bytes;
        }
        freeIfEmpty(block);
        byPagesThenAge.update(block);
        changed.note(block);
    }

    public BlockAges ages() {
        return ages;
    }

    FreeBlocks free() {
        return free;
    }

    FreeBlocks freeInCache() {
        return freeInCache;
    }

    boolean isCacheWornOut() {
        return retires && (double) cacheCycles >= cacheEndurance;
    }

    /** The blocks that may still retire. It falls below 0 if several retire at once. */
    int spareLeft() {
        return spareBlocks - retired;
    }

    int validBytes(int block) {
        return validBytes[block];
    }

    double wearCycles(int block) {
        return wearCycles[block];
    }

    /** How many blocks have been filled or freed since this one was. */
    public long age(int block) {
        return events - changedAt[block];
    }

    void open(int block) {
        states[block] = State.OPEN;
        writtenCount[block] = 0;
    }

    /**
     * Closes a block whose last program has reached the device. A worn one retires, and keeps its data until that is
     * moved.
     */
    void close(int block) {
        measureWear(block);
        ages.noteFilled(block);
        changedAt[block] = ++events;
        if (retires && block < count() && model.lifeUsed(block, wearCycles[block], ledger.peCycles(block)) >= 1) {
            states[block] = State.RETIRED;
            retired++;
            counters.add(Counter.RETIRED_BLOCKS, 1);
        } else {
            states[block] = State.FULL;
            freeIfEmpty(block);
            byPagesThenAge.update(block);
            changed.note(block);
            cacheByAge.update(block);
            cacheByCycles.update(block);
        }
    }

    private boolean isFullInCache(int block) {
        return block >= count() && states[block] == State.FULL;
    }

    private void freeIfEmpty(int block) {
        if (validPages[block] == 0 && states[block] == State.FULL) {
            emptied.accept(block);
            states[block] = State.FREE;
            changedAt[block] = ++events;
            (block < count() ? free : freeInCache).add(block);
        }
    }

    private void measureWear(int block) {
        if (block >= count()) {
            cacheCycles = Math.max(cacheCycles, ledger.peCycles(block));
            return;
        }
        wearCycles[block] = ledger.unrestedCycles(ledger.mostWorn(block), model.chip());
        double life = model.driveLifeUsed(wearCycles[block], (double) ledger.peCycles(block));
        lifeUsedSum += life - lifeUsed[block];
        lifeUsed[block] = life;
    }
}

package dev.dreamdisk.hfsl.space;

import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.store.Region;

/**
 * For which stream each block was last opened, and when, counted in wordlines programmed. That clock runs only while
 * the drive works, so it shows how a workload reuses blocks whatever its pace. The policies' clock counts the host's
 * pages instead, and the dates by that clock are kept only in memory.
 *
 * <pre>
 *  block  estimated (bit 63) | 1 + the wordlines programmed before it was opened, or 0 if it never was | stream (8 bits)
 * </pre>
 */
public final class BlockAges {
    private static final int STREAM_BITS = 8;
    private static final long STREAM_MASK = (1 << STREAM_BITS) - 1;
    private static final long ESTIMATED = Long.MIN_VALUE;

    private final Region words;
    private final WearLedger ledger;
    private final Counters counters;
    private final Geometry geometry;
    private final long[] openedAtWrite;
    private final long[] filledAtWrite;
    private long writes;

    BlockAges(Geometry geometry, Region words, WearLedger ledger, Counters counters) {
        this.geometry = geometry;
        this.words = words;
        this.ledger = ledger;
        this.counters = counters;
        openedAtWrite = new long[geometry.allBlocks()];
        filledAtWrite = new long[geometry.allBlocks()];
    }

    /** Whether a block's word says when it was opened. */
    public static boolean hasDate(long word) {
        return word >>> STREAM_BITS != 0;
    }

    /** Gives a date, in wordlines programmed, to a block's word that has none, and flags it as an estimate. */
    public static long withEstimatedDate(long word, long openedAt) {
        return ESTIMATED | (1 + openedAt) << STREAM_BITS | word;
    }

    /** Dates the blocks from before this opening of the drive, by its mean amplification. */
    void load() {
        long hostPages = counters.get(Counter.PAGES_WRITTEN)
                - counters.get(Counter.GC_PAGES)
                - counters.get(Counter.LEVELING_PAGES);
        double perProgram =
                (double) Math.max(0, hostPages) / (double) Math.max(1, counters.get(Counter.WORDLINES_PROGRAMMED));
        for (int block = 0; block < openedAtWrite.length; block++) {
            openedAtWrite[block] = writes - (long) (perProgram * (double) Math.max(0, programsSince(block)));
            filledAtWrite[block] = openedAtWrite[block];
        }
    }

    /** The policies' clock: the host's pages that have reached these blocks since the drive was opened. */
    public long writes() {
        return writes;
    }

    public void countWrite() {
        writes++;
    }

    public long writesSinceOpened(int block) {
        return writes - openedAtWrite[block];
    }

    long writesSinceFilled(int block) {
        return writes - filledAtWrite[block];
    }

    void noteFilled(int block) {
        filledAtWrite[block] = writes;
    }

    /** Gives an open block to another stream, which finishes it. */
    void handOver(int block, int stream) {
        words.set(block, words.get(block) & ~STREAM_MASK | stream);
    }

    int stream(int block) {
        return (int) (words.get(block) & STREAM_MASK);
    }

    void note(int block, int stream, double nowSeconds) {
        if (block < geometry.blocks() && stamp(block) > 0 && (words.get(block) & ESTIMATED) == 0) {
            counters.addReuse(
                    programsSince(block),
                    nowSeconds - ledger.programmedAtSeconds(block * geometry.wordlinesPerBlock()));
        }
        words.set(block, (1 + counters.get(Counter.WORDLINES_PROGRAMMED)) << STREAM_BITS | stream);
        openedAtWrite[block] = writes;
    }

    /** The wordlines programmed since the block was last opened, or all of them if it never was. */
    public long programsSince(int block) {
        return counters.get(Counter.WORDLINES_PROGRAMMED) - Math.max(0, stamp(block) - 1);
    }

    private long stamp(int block) {
        return (words.get(block) & ~ESTIMATED) >>> STREAM_BITS;
    }
}

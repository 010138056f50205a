package dev.dreamdisk.hfsl.gc;

import com.carrotsearch.hppc.LongArrayList;
import dev.dreamdisk.hfsl.map.PageMap;
import dev.dreamdisk.hfsl.persist.Committer;
import dev.dreamdisk.hfsl.space.Blocks;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.store.DataWriter;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Gives the host back the file space of wordlines that hold no live page. A lap goes once round the blocks, in bounded
 * steps.
 */
public final class HolePuncher {
    private static final int STEP_WORDLINES = 4096;

    /** A smaller hole would cost the host's filesystem more than it gains. */
    private static final int MIN_HOLE_BYTES = 16 << 10;

    private final Geometry geometry;
    private final Blocks blocks;
    private final PageMap map;
    private final WearLedger ledger;
    private final Committer committer;
    private final @Nullable DataWriter nand;

    /** By block, its {@link #fingerprint} when it was last swept. An unused block's is 0. */
    private final long[] swept;

    /** The next block of this lap, or 0 between laps. */
    private int next;

    private boolean requested = true;

    /** {@code nand} is null on a drive without data. */
    public HolePuncher(
            Geometry geometry,
            Blocks blocks,
            PageMap map,
            WearLedger ledger,
            Committer committer,
            @Nullable DataWriter nand) {
        this.geometry = geometry;
        this.blocks = blocks;
        this.map = map;
        this.ledger = ledger;
        this.committer = committer;
        this.nand = nand;
        swept = new long[nand == null ? 0 : geometry.allBlocks()];
    }

    /** Asks for a lap that starts after this moment. */
    public void request() {
        requested = true;
    }

    public boolean hasWork() {
        return requested || isInLap();
    }

    public boolean isInLap() {
        return next > 0;
    }

    /** Goes on with a lap, or starts one. The table must be consistent, as it may sync. */
    public void step() throws IOException {
        requested &= isInLap();
        int firstWordline = next * geometry.wordlinesPerBlock();
        BitSet dead = new BitSet();
        for (int seen = 0; next < swept.length && seen < STEP_WORDLINES; next++) {
            if (swept[next] != fingerprint(next)) {
                swept[next] = fingerprint(next);
                blocks.announceDiscard(next);
                markDead(next, dead, firstWordline);
                seen += geometry.wordlinesPerBlock();
            }
        }
        if (nand != null && !punch(nand, dead, firstWordline)) {
            Arrays.fill(swept, 0);
            next = 0;
        } else if (next == swept.length) {
            next = 0;
        }
    }

    /** A value that changes whenever the block is erased, is programmed or loses a page. */
    private long fingerprint(int block) {
        return ledger.erases(block) << Integer.SIZE | (long) ledger.programmed(block) << 20 | blocks.validPages(block);
    }

    private void markDead(int block, BitSet dead, int firstWordline) {
        int first = block * geometry.wordlinesPerBlock() - firstWordline;
        dead.set(first, first + geometry.wordlinesPerBlock());
        LongArrayList live = new LongArrayList();
        map.listBlock(block, live);
        for (int index = 0; index < live.size(); index++) {
            dead.clear((int) (live.get(index) >>> Integer.SIZE) - firstWordline);
        }
    }

    /** Punches holes where the dead wordlines are. False if the host's filesystem cannot. */
    private boolean punch(DataWriter file, BitSet dead, int firstWordline) throws IOException {
        long wordlineBytes = geometry.wordlineBytes();
        boolean synced = false;
        for (int from = dead.nextSetBit(0); from >= 0; from = dead.nextSetBit(dead.nextClearBit(from))) {
            long bytes = (dead.nextClearBit(from) - from) * wordlineBytes;
            if (bytes >= MIN_HOLE_BYTES) {
                if (!synced) {
                    committer.syncAside();
                    synced = true;
                }
                if (!file.punch((firstWordline + from) * wordlineBytes, bytes)) {
                    return false;
                }
            }
        }
        return true;
    }
}

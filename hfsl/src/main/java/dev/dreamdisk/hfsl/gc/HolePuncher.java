package dev.dreamdisk.hfsl.gc;

import com.carrotsearch.hppc.LongArrayList;
import dev.dreamdisk.hfsl.map.PageMap;
import dev.dreamdisk.hfsl.persist.Committer;
import dev.dreamdisk.hfsl.space.Blocks;
import dev.dreamdisk.model.device.BlockExtents;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.WearLedger;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Gives the host back the file space of wordlines that hold no live page. A lap goes once round the extents, in bounded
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
    private final @Nullable BlockExtents extents;

    /** By extent, its {@link #fingerprint} when it was last swept. An unused block's is 0. */
    private final long[] swept;

    /** The next extent of this lap, or 0 between laps. */
    private int next;

    private boolean requested = true;

    /** {@code extents} is null on a drive without data. */
    public HolePuncher(
            Geometry geometry,
            Blocks blocks,
            PageMap map,
            WearLedger ledger,
            Committer committer,
            @Nullable BlockExtents extents) {
        this.geometry = geometry;
        this.blocks = blocks;
        this.map = map;
        this.ledger = ledger;
        this.committer = committer;
        this.extents = extents;
        swept = new long[extents == null ? 0 : extents.count()];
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
        if (extents == null) {
            return;
        }
        int first = next;
        BitSet dead = new BitSet();
        for (int seen = 0; next < swept.length && seen < STEP_WORDLINES; next++) {
            if (swept[next] != fingerprint(extents, next)) {
                swept[next] = fingerprint(extents, next);
                markDead(extents.blockIn(next), dead, (next - first) * geometry.wordlinesPerBlock());
                seen += geometry.wordlinesPerBlock();
            }
        }
        if (!punch(extents, dead, (long) first * geometry.wordlinesPerBlock())) {
            Arrays.fill(swept, 0);
            next = 0;
        } else if (next == swept.length) {
            next = 0;
        }
    }

    /** A value that changes whenever the extent is taken or left, or its block is programmed or loses a page. */
    private long fingerprint(BlockExtents all, int extent) {
        int block = all.blockIn(extent);
        long uses = (long) all.uses(extent) << Integer.SIZE;
        return block < 0 ? ~uses : uses | (long) ledger.programmed(block) << 20 | blocks.validPages(block);
    }

    /** Sets the bits from {@code first} on for an extent's dead wordlines. A free one has no block. */
    private void markDead(int block, BitSet dead, int first) throws IOException {
        dead.set(first, first + geometry.wordlinesPerBlock());
        if (block < 0) {
            return;
        }
        blocks.announceDiscard(block);
        LongArrayList live = new LongArrayList();
        map.listBlock(block, live);
        for (int index = 0; index < live.size(); index++) {
            dead.clear(first + (int) (live.get(index) >>> Integer.SIZE) % geometry.wordlinesPerBlock());
        }
    }

    /** Punches holes where the dead wordlines are. False if the host's filesystem cannot. */
    private boolean punch(BlockExtents file, BitSet dead, long firstPlace) throws IOException {
        boolean synced = false;
        for (int from = dead.nextSetBit(0); from >= 0; from = dead.nextSetBit(dead.nextClearBit(from))) {
            int wordlines = dead.nextClearBit(from) - from;
            if ((long) wordlines * geometry.wordlineBytes() >= MIN_HOLE_BYTES) {
                if (!synced) {
                    committer.syncAside();
                    synced = true;
                }
                if (!file.punch(firstPlace + from, wordlines)) {
                    return false;
                }
            }
        }
        return true;
    }
}

package dev.dreamdisk.hfsl.gc;

import com.carrotsearch.hppc.LongArrayList;
import dev.dreamdisk.hfsl.map.PageMap;
import dev.dreamdisk.hfsl.persist.Committer;
import dev.dreamdisk.hfsl.space.Blocks;
import dev.dreamdisk.model.device.BlockExtents;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.image.PendingSync;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Gives the host back the file space of wordlines that hold no live page. A lap goes once round the extents, in bounded
 * steps. Each finds some dead wordlines, and punches them once recovery cannot need them.
 */
public final class HolePuncher {
    private static final int STEP_WORDLINES = 4096;

    /** A smaller hole would cost the host's filesystem more than it gains. */
    private static final int MIN_HOLE_BYTES = 16 << 10;

    /** The first saves the deaths, and the second the note that recovery need not read the dead data. */
    private static final int SYNCS_BEFORE_PUNCHING = 2;

    /** The bits of a {@link #fingerprint} that count the live pages. */
    private static final int PAGE_BITS = 20;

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

    /** The wordlines that wait to be punched, counted from the start of the extent {@link #first}. */
    private final BitSet dead = new BitSet();

    private int first;
    private int syncsToStart;
    private PendingSync sync = PendingSync.DONE;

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
        return next > 0 || !dead.isEmpty();
    }

    /** Goes on with a lap, or starts one, as far as it can unless it may {@code wait}. The table must be consistent. */
    public void step(boolean wait) throws IOException {
        requested &= isInLap();
        if (extents == null) {
            return;
        }
        if (dead.isEmpty()) {
            findDead(extents);
        }
        while (!dead.isEmpty() && (wait || sync.isDone())) {
            sync.await();
            if (syncsToStart-- > 0) {
                sync = committer.startSyncAside();
            } else {
                punch(extents);
            }
        }
    }

    private void findDead(BlockExtents all) throws IOException {
        committer.commit();
        first = next;
        for (int seen = 0; next < swept.length && seen < STEP_WORDLINES; next++) {
            if (swept[next] != fingerprint(all, next)) {
                swept[next] = fingerprint(all, next);
                markDead(all.blockIn(next), (next - first) * geometry.wordlinesPerBlock());
                seen += geometry.wordlinesPerBlock();
            }
        }
        next %= swept.length;
        for (int from = dead.nextSetBit(0); from >= 0; from = dead.nextSetBit(dead.nextClearBit(from))) {
            int to = dead.nextClearBit(from);
            dead.set(from, to, (long) (to - from) * geometry.wordlineBytes() >= MIN_HOLE_BYTES);
        }
        syncsToStart = SYNCS_BEFORE_PUNCHING;
    }

    /** A value that changes whenever the extent is taken or left, or its block is programmed or loses a page. */
    private long fingerprint(BlockExtents all, int extent) {
        int block = all.blockIn(extent);
        long uses = (long) all.uses(extent) << Integer.SIZE;
        return block < 0 ? ~uses : uses | (long) ledger.programmed(block) << PAGE_BITS | blocks.validPages(block);
    }

    /** Sets the bits from {@code start} on for an extent's dead wordlines. A free one has no block. */
    private void markDead(int block, int start) throws IOException {
        dead.set(start, start + geometry.wordlinesPerBlock());
        if (block < 0) {
            return;
        }
        blocks.announceDiscard(block);
        LongArrayList live = new LongArrayList();
        map.listBlock(block, live);
        for (int index = 0; index < live.size(); index++) {
            dead.clear(start + (int) (live.get(index) >>> Integer.SIZE) % geometry.wordlinesPerBlock());
        }
    }

    /** Leaves out the extents that have been taken or programmed meanwhile. A host that cannot punch ends the lap. */
    private void punch(BlockExtents all) throws IOException {
        int perExtent = geometry.wordlinesPerBlock();
        for (int from = dead.nextSetBit(0); from >= 0; from = dead.nextSetBit((from / perExtent + 1) * perExtent)) {
            int extent = first + from / perExtent;
            if (fingerprint(all, extent) >>> PAGE_BITS != swept[extent] >>> PAGE_BITS) {
                dead.clear(from, (from / perExtent + 1) * perExtent);
            }
        }
        for (int from = dead.nextSetBit(0); from >= 0; from = dead.nextSetBit(dead.nextClearBit(from))) {
            if (!all.punch((long) first * perExtent + from, dead.nextClearBit(from) - from)) {
                Arrays.fill(swept, 0);
                next = 0;
                break;
            }
        }
        dead.clear();
    }
}

package dev.dreamdisk.hfsl.engine;

import com.carrotsearch.hppc.IntArrayList;
import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.api.PlacementPolicy;
import dev.dreamdisk.hfsl.settings.DeviceSettings;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.store.Region;
import java.io.IOException;
import java.util.Arrays;

/**
 * Hands out erased wordlines. Each kind of data has a lane on every channel, with at most one open block, and takes its
 * lanes in turn: that is the striping. Owned by the HFSL thread.
 */
@SuppressWarnings("EnumOrdinal")
final class Allocator {
    private static final int NONE = -1;

    private final int channels;
    private final int wordlinesPerBlock;
    private final Blocks blocks;
    private final FreeBlocks free;
    private final Flash flash;
    private final BlockCursor cursor;
    private final PlacementPolicy placement;
    private final Region classes;

    /** By lane, the next wordline of its open block. */
    private final int[] next;

    private final int[] turn = new int[DeviceSettings.STREAMS];
    private int erasedInOpenBlocks;
    private long opened;

    Allocator(
            Config config,
            Blocks blocks,
            FreeBlocks free,
            Flash flash,
            BlockCursor cursor,
            PlacementPolicy placement,
            Region classes) {
        channels = config.geometry.channels();
        wordlinesPerBlock = config.wordlinesPerBlock;
        this.blocks = blocks;
        this.free = free;
        this.flash = flash;
        this.cursor = cursor;
        this.placement = placement;
        this.classes = classes;
        next = new int[DeviceSettings.STREAMS * channels];
        Arrays.fill(next, NONE);
    }

    /** No setting uses both static and read-mostly data, so they share their lanes. */
    static int streamOf(DataClass data) {
        return Math.min(data.ordinal(), DeviceSettings.STREAMS - 1);
    }

    void load(WearLedger ledger, String name) throws ImageException {
        for (int block = 0; block < blocks.count(); block++) {
            if (blocks.states[block] == BlockInfo.State.OPEN) {
                int lane = (int) (classes.get(block) & DeviceSettings.STREAMS - 1) * channels + block % channels;
                if (next[lane] != NONE || ledger.programmed(block) > wordlinesPerBlock) {
                    throw ImageException.damaged(name, "block " + block + " is open in a way that cannot be");
                }
                next[lane] = block * wordlinesPerBlock + ledger.programmed(block);
                erasedInOpenBlocks += wordlinesPerBlock - ledger.programmed(block);
            }
        }
    }

    /** The wordlines that can be programmed without collecting any more garbage. */
    int erasedWordlines() {
        return free.count() * wordlinesPerBlock + erasedInOpenBlocks;
    }

    long blocksOpened() {
        return opened;
    }

    /** The caller programs the wordline and then calls {@link #programmed}. The table must be consistent. */
    int allocate(DataClass data) throws IOException {
        int lane = findLane(data, false);
        if (lane == NONE) {
            lane = findLane(data, true);
        }
        for (int other = 0; lane == NONE; other++) {
            // Only other kinds of data have room left. GC sees to it that some lane has.
            lane = next[other] == NONE ? NONE : other;
        }
        int wordline = next[lane];
        next[lane] = isLast(wordline) ? NONE : wordline + 1;
        erasedInOpenBlocks--;
        return wordline;
    }

    void programmed(int wordline) throws IOException {
        if (isLast(wordline)) {
            int block = wordline / wordlinesPerBlock;
            flash.complete(block);
            blocks.close(block);
            cursor.updateWear(block);
        }
    }

    private boolean isLast(int wordline) {
        return (wordline + 1) % wordlinesPerBlock == 0;
    }

    private int findLane(DataClass data, boolean urgent) throws IOException {
        int stream = streamOf(data);
        for (int tries = 0; tries < channels; tries++) {
            int channel = turn[stream];
            turn[stream] = channel + 1 == channels ? 0 : channel + 1;
            int lane = stream * channels + channel;
            if (next[lane] != NONE || open(lane, data, free.usable(channel, urgent))) {
                return lane;
            }
        }
        return NONE;
    }

    private boolean open(int lane, DataClass data, IntArrayList candidates) throws IOException {
        if (candidates.isEmpty()) {
            return false;
        }
        int best = 0;
        double bestScore = Double.NEGATIVE_INFINITY;
        for (int index = 0; index < candidates.size(); index++) {
            double score = placement.score(cursor.at(candidates.get(index)), data);
            if (score > bestScore) {
                bestScore = score;
                best = index;
            }
        }
        int block = free.take(lane % channels, best);
        flash.eraseIfUsed(block);
        blocks.open(block);
        classes.set(block, streamOf(data));
        next[lane] = block * wordlinesPerBlock;
        erasedInOpenBlocks += wordlinesPerBlock;
        opened++;
        return true;
    }
}

package dev.dreamdisk.hfsl.space;

import com.carrotsearch.hppc.IntArrayList;
import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.schedule.Flash;
import dev.dreamdisk.hfsl.settings.DeviceSettings;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.device.WordlineContent;
import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.store.Region;
import java.io.IOException;
import java.util.Arrays;

/**
 * Hands out erased wordlines. Each kind of data has a lane on every channel, with at most one open block, and takes its
 * lanes in turn: that is the striping. Owned by the HFSL thread.
 */
public final class Allocator {
    private static final int NONE = -1;

    private final int channels;
    private final int wordlinesPerBlock;
    private final Blocks blocks;
    private final FreeBlocks free;
    private final WearLedger ledger;
    private final Flash flash;
    private final BlockCursor cursor;
    private final Region classes;

    /** By lane, the next wordline of its open block. */
    private final int[] next;

    private final int[] turn = new int[DeviceSettings.STREAMS];
    private int erasedInOpenBlocks;
    private long opened;

    /** {@code classes} has a word for each block: the stream that it was last opened for. */
    public Allocator(
            Geometry geometry, Blocks blocks, WearLedger ledger, Flash flash, BlockCursor cursor, Region classes) {
        channels = geometry.channels();
        wordlinesPerBlock = geometry.wordlinesPerBlock();
        this.blocks = blocks;
        free = blocks.free();
        this.ledger = ledger;
        this.flash = flash;
        this.cursor = cursor;
        this.classes = classes;
        next = new int[DeviceSettings.STREAMS * channels];
        Arrays.fill(next, NONE);
    }

    /** No setting uses both static and read-mostly data, so they share their lanes. */
    @SuppressWarnings("EnumOrdinal")
    public static int streamOf(DataClass data) {
        return Math.min(data.ordinal(), DeviceSettings.STREAMS - 1);
    }

    /** Gives each open block back to its lane. {@code name} is the image's, for the message. */
    public void load(String name) throws ImageException {
        for (int block = 0; block < blocks.count(); block++) {
            if (blocks.state(block) == BlockInfo.State.OPEN) {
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
    public int erasedWordlines() {
        return free.count() * wordlinesPerBlock + erasedInOpenBlocks;
    }

    public long blocksOpened() {
        return opened;
    }

    /** False once as many blocks have retired as the drive had to spare. */
    public boolean hasSpareBlocks() {
        return blocks.spareLeft() > 0;
    }

    /** The caller maps its pages to the wordline and then calls {@link #program}. The table must be consistent. */
    public int allocate(DataClass data) throws IOException {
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

    /** Keeps the buffer, and returns an empty one in its place. */
    public WordlineContent program(int wordline, WordlineContent content) throws IOException {
        flash.program(wordline, content);
        if (isLast(wordline)) {
            int block = wordline / wordlinesPerBlock;
            flash.complete(block);
            blocks.close(block);
            cursor.updateWear(block);
        }
        return flash.takeBuffer();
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
        int block = free.take(lane % channels, cursor.bestFor(data, candidates));
        if (!ledger.isUnused(block)) {
            flash.erase(block);
        }
        blocks.open(block);
        classes.set(block, streamOf(data));
        next[lane] = block * wordlinesPerBlock;
        erasedInOpenBlocks += wordlinesPerBlock;
        opened++;
        return true;
    }
}

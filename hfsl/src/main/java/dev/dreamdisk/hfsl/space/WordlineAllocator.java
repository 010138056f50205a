package dev.dreamdisk.hfsl.space;

import com.carrotsearch.hppc.IntArrayList;
import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.schedule.Flash;
import dev.dreamdisk.hfsl.schedule.PendingProgram;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.device.WordlineContent;
import dev.dreamdisk.model.image.ImageException;
import java.io.IOException;

/**
 * Hands out erased wordlines. Each stream takes turns among its {@link OpenBlocks}, one a channel, which stripes its writes.
 */
public final class WordlineAllocator {
    private static final int NONE = OpenBlocks.NONE;

    private final Geometry geometry;
    private final int channels;
    private final int wordlinesPerBlock;
    private final Blocks blocks;
    private final WearLedger ledger;
    private final Flash flash;
    private final BlockCursor cursor;
    private final OpenBlocks openBlocks;
    private final int[] turn = new int[StreamIds.COUNT];

    private int erasedInOpenBlocks;
    private int erasedInOpenCacheBlocks;
    private long opened;
    private long openedInCache;

    public WordlineAllocator(DriveSpec spec, Blocks blocks, WearLedger ledger, Flash flash, BlockCursor cursor) {
        geometry = spec.geometry();
        channels = geometry.channels();
        wordlinesPerBlock = geometry.wordlinesPerBlock();
        this.blocks = blocks;
        this.ledger = ledger;
        this.flash = flash;
        this.cursor = cursor;
        openBlocks = new OpenBlocks(spec, blocks);
    }

    /** Gives each open block back to its lane. {@code name} is the image's, for the message. */
    public void load(String name) throws ImageException {
        for (int block = 0; block < geometry.allBlocks(); block++) {
            if (blocks.state(block) == BlockInfo.State.OPEN) {
                int stream = streamOf(block);
                int lane = stream * channels + block % channels;
                if (openBlocks.next(lane) != NONE || ledger.programmed(block) > wordlinesPerBlock) {
                    throw ImageException.damaged(name, "block " + block + " is open in a way that cannot be");
                }
                openBlocks.open(lane, block * wordlinesPerBlock + ledger.programmed(block));
                countErased(stream, wordlinesPerBlock - ledger.programmed(block));
            }
        }
    }

    /** The wordlines that can be programmed without collecting any more garbage. */
    public int erasedWordlines() {
        return blocks.free().count() * wordlinesPerBlock + erasedInOpenBlocks;
    }

    /** The erased wordlines in open blocks, which only some streams can use. */
    public int erasedInOpenBlocks() {
        return erasedInOpenBlocks;
    }

    /** The wordlines of the SLC cache that can be programmed without folding any more. */
    public int erasedCacheWordlines() {
        return blocks.freeInCache().count() * wordlinesPerBlock + erasedInOpenCacheBlocks;
    }

    /** The blocks opened since the drive was, not counting the SLC cache's. */
    public long blocksOpened() {
        return opened;
    }

    public long cacheBlocksOpened() {
        return openedInCache;
    }

    /** False once as many blocks have retired as the drive had to spare, or the SLC cache has had all its cycles. */
    public boolean hasLifeLeft() {
        return blocks.spareLeft() > 0 && !blocks.isCacheWornOut();
    }

    /**
     * Takes the stream's next wordline. The caller maps its pages to it and then calls {@link #program}. {@code data}
     * chooses among the free blocks. The table must be consistent.
     */
    public int allocate(int stream, DataClass data) throws IOException {
        int lane = findLane(stream, data, false);
        if (lane == NONE) {
            lane = findLane(stream, data, true);
        }
        if (lane == NONE && stream != StreamIds.CACHE) {
            // Only other kinds of data have room left. GC sees to it that some lane has.
            lane = openBlocks.anyOpen();
        }
        if (lane == NONE) {
            throw new IllegalStateException("no room was made for stream " + stream);
        }
        countErased(stream, -1);
        return openBlocks.take(lane, stream);
    }

    /** Takes a whole free block for a stream that has none open, and returns its first wordline. */
    public int allocateBlock(int stream, DataClass data) throws IOException {
        int wordline = openBlocks.close(findLane(stream, data, true));
        countErased(stream, -wordlinesPerBlock);
        return wordline;
    }

    /** Takes the time to erase one free block of the cache now, and not when it is opened. False if none is left. */
    public boolean eraseAhead() {
        int block = blocks.freeInCache().firstUnerased();
        if (block >= 0) {
            blocks.freeInCache().noteErased(block);
            flash.timeErase(block);
        }
        return block >= 0;
    }

    /** If a write must wait for its program, takes the time of that where the stream's next wordline will be. */
    public void programAhead(int stream, int slots, PendingProgram pending) {
        if (flash.answersAfterProgram()) {
            int wordline = openBlocks.next(stream * channels + turn[stream]);
            int first = stream == StreamIds.CACHE ? geometry.blocks() : 0;
            int anyBlock = first + Math.floorMod(turn[stream] - first, channels);
            flash.programAhead(wordline == NONE ? anyBlock * wordlinesPerBlock : wordline, slots, pending);
        }
    }

    /** Programs a wordline. It keeps the buffer, and returns an empty one in its place. */
    public WordlineContent program(int wordline, WordlineContent content, PendingProgram pending) throws IOException {
        flash.program(wordline, content, pending);
        closeIfLast(wordline);
        return flash.takeBuffer();
    }

    /** Programs a wordline of the host's pages in no time, and keeps the buffer. */
    public void programUntimed(int wordline, WordlineContent content) throws IOException {
        flash.programUntimed(wordline, content);
        closeIfLast(wordline);
    }

    private void closeIfLast(int wordline) throws IOException {
        if (isLast(wordline)) {
            int block = wordline / wordlinesPerBlock;
            flash.complete(block);
            blocks.close(block);
            if (!geometry.isInCache(wordline)) {
                cursor.updateWear(block);
            }
        }
    }

    private boolean isLast(int wordline) {
        return (wordline + 1) % wordlinesPerBlock == 0;
    }

    private int findLane(int stream, DataClass data, boolean urgent) throws IOException {
        FreeBlocks free = stream == StreamIds.CACHE ? blocks.freeInCache() : blocks.free();
        for (int tries = 0; tries < channels; tries++) {
            int channel = turn[stream];
            turn[stream] = channel + 1 == channels ? 0 : channel + 1;
            int lane = stream * channels + channel;
            if (openBlocks.next(lane) != NONE || (openBlocks.mayWiden(stream) && adopt(stream, channel))) {
                return lane;
            }
            if (!openBlocks.mayWiden(stream) || !openBlocks.mayOpenBlock(stream)) {
                continue;
            }
            IntArrayList candidates = free.usable(channel, urgent);
            if (!candidates.isEmpty()) {
                // The cache's are listed from the least erased on.
                int best = stream == StreamIds.CACHE ? 0 : cursor.bestFor(data, candidates);
                open(stream, lane, free.take(channel, best));
                return lane;
            }
        }
        return NONE;
    }

    /** Gives the stream an open block that its own stream has left on this channel, if there is one. */
    private boolean adopt(int stream, int channel) {
        int abandoned = openBlocks.abandoned(stream, channel);
        if (abandoned != NONE) {
            int wordline = openBlocks.close(abandoned);
            openBlocks.open(stream * channels + channel, wordline);
            blocks.ages().handOver(wordline / wordlinesPerBlock, stream);
        }
        return abandoned != NONE;
    }

    private int streamOf(int block) {
        if (block >= geometry.blocks()) {
            return StreamIds.CACHE;
        }
        int stored = blocks.ages().stream(block);
        return blocks.policyStream(block) >= 0 ? stored : Math.min(StreamIds.MAP, stored);
    }

    private void open(int stream, int lane, int block) throws IOException {
        blocks.announceDiscard(block);
        boolean erasedAhead = stream == StreamIds.CACHE && !blocks.freeInCache().noteErased(block);
        if (!ledger.isUnused(block) && erasedAhead) {
            flash.eraseUntimed(block);
        } else if (!ledger.isUnused(block)) {
            flash.erase(block);
        }
        blocks.open(block);
        blocks.ages().note(block, stream, flash.nowSeconds());
        openBlocks.open(lane, block * wordlinesPerBlock);
        countErased(stream, wordlinesPerBlock);
        opened += stream == StreamIds.CACHE ? 0 : 1;
        openedInCache += stream == StreamIds.CACHE ? 1 : 0;
    }

    private void countErased(int stream, int wordlines) {
        if (stream == StreamIds.CACHE) {
            erasedInOpenCacheBlocks += wordlines;
        } else {
            erasedInOpenBlocks += wordlines;
        }
    }
}

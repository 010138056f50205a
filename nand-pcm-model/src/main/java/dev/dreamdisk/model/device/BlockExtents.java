package dev.dreamdisk.model.device;

import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.store.DataWriter;
import dev.dreamdisk.model.store.ExtentPool;
import java.io.IOException;
import java.util.Arrays;

/**
 * Where each block's cells lie in the image. A block starts in the extent of its own number, and moves to a free one at each
 * erase, so that the model can reuse it while the image still needs the old cells.
 */
public final class BlockExtents {
    private static final int FREE = -1;

    private final WearLedger ledger;
    private final DataWriter image;
    private final ExtentPool pool;
    private final int wordlinesPerBlock;
    private final int wordlineBytes;
    private final int[] blocks;

    /** {@code name} is the image's, for the message. */
    public BlockExtents(Geometry geometry, WearLedger ledger, DataWriter image, String name) throws ImageException {
        this.ledger = ledger;
        this.image = image;
        pool = image.pool();
        wordlinesPerBlock = geometry.wordlinesPerBlock();
        wordlineBytes = geometry.wordlineBytes();
        blocks = new int[pool.area().extents()];
        Arrays.fill(blocks, FREE);
        for (int block = 0; block < geometry.allBlocks(); block++) {
            int extent = ledger.extentOf(block);
            if (extent >= blocks.length || blocks[extent] != FREE) {
                throw ImageException.damaged(name, "block " + block + " lies outside the file, or on another");
            }
            blocks[extent] = block;
        }
        pool.load(extent -> blocks[extent] != FREE);
    }

    public int count() {
        return blocks.length;
    }

    /** The block in an extent, or -1. */
    public int blockIn(int extent) {
        return blocks[extent];
    }

    /** How often the extent has been given to a block since the image was opened. */
    public int uses(int extent) {
        return pool.uses(extent);
    }

    /** Gives the host back the room of some wordlines, counted through the extents. False if it cannot take it. */
    public boolean punch(long firstPlace, int wordlines) throws IOException {
        return image.punch(firstPlace * wordlineBytes, (long) wordlines * wordlineBytes);
    }

    /** Moves a block that is about to be erased. */
    void renew(int block) throws IOException {
        int extent = pool.take();
        int old = ledger.extentOf(block);
        pool.release(old);
        blocks[old] = FREE;
        blocks[extent] = block;
        ledger.recordExtent(block, extent);
    }

    DataWriter image() {
        return image;
    }

    long addressOf(int wordline) {
        return pool.area().addressOf(ledger.extentOf(wordline / wordlinesPerBlock))
                + (long) (wordline % wordlinesPerBlock) * wordlineBytes;
    }
}

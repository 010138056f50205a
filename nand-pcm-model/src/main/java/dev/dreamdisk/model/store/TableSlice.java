package dev.dreamdisk.model.store;

import com.carrotsearch.hppc.IntArrayList;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.SectorIo;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Copies of some of the table's changed chunks, on their way to the image. */
final class TableSlice {
    private static final int RUN_CHUNKS = SectorIo.MAX_SECTORS / ImageLayout.CHUNK_SECTORS;

    /** The copies take no more heap than the table over this, as each slice costs a sync. */
    private static final int SLICES = 16;

    private static final int LEAST_CHUNKS = 2048;

    private final WordTable table;
    private final IntArrayList numbers = new IntArrayList();
    private final List<long[]> copies = new ArrayList<>();
    private int next;

    TableSlice(WordTable table) {
        this.table = table;
    }

    void rewind() {
        next = 0;
    }

    boolean isLast() {
        return next == table.chunks();
    }

    /** Copies the next changed chunks, which then count as unchanged. */
    void copyNext() {
        numbers.clear();
        long capacity = Math.max(LEAST_CHUNKS, table.heldBytes() / ImageLayout.CHUNK_BYTES / SLICES);
        for (; !isLast() && numbers.size() < capacity; next++) {
            if (table.isChunkDirty(next)) {
                if (copies.size() == numbers.size()) {
                    copies.add(new long[ImageLayout.CHUNK_WORDS]);
                }
                table.copyChunk(next, copies.get(numbers.size()));
                numbers.add(next);
            }
        }
    }

    /** Writes the copies in place, and tells whether the directory now lacks any. */
    boolean write(SectorIo io) throws IOException {
        boolean grown = false;
        int run = 0;
        for (int index = 0; index < numbers.size(); index++) {
            int number = numbers.get(index);
            for (int sector = 0; sector < ImageLayout.CHUNK_SECTORS; sector++) {
                io.put(run * ImageLayout.CHUNK_SECTORS + sector, copies.get(index), sector * SectorIo.WORDS);
            }
            run++;
            grown |= table.addToDirectory(number);
            if (run == RUN_CHUNKS || index + 1 == numbers.size() || numbers.get(index + 1) != number + 1) {
                io.write(table.offsetOf(number + 1 - run), run * ImageLayout.CHUNK_SECTORS);
                run = 0;
            }
        }
        return grown;
    }
}

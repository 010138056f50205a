package dev.dreamdisk.hfsl.space;

import com.carrotsearch.hppc.IntArrayDeque;
import com.carrotsearch.hppc.IntArrayList;
import dev.dreamdisk.hfsl.persist.Committer;
import dev.dreamdisk.hfsl.persist.Quarantine;
import dev.dreamdisk.model.device.Geometry;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;

/** The blocks without live data, by channel, in the order of a key and then of when they became free. */
final class FreeBlocks {
    private final IntArrayList[] usable;
    /** By channel, a run of blocks that are all alike. Only the first is among the usable ones, so that choosing stays quick. */
    private final IntArrayDeque[] alike;

    /** Those that have become free since the drive was opened, and whose erase has not been timed. */
    private final BitSet unerased = new BitSet();

    private final IntToLongFunction keyOf;
    private final Quarantine quarantine;
    private final int worthASave;
    private int count;

    FreeBlocks(Geometry geometry, int reservedBlocks, Committer committer, IntToLongFunction keyOf) {
        this.keyOf = keyOf;
        usable = new IntArrayList[geometry.channels()];
        Arrays.setAll(usable, channel -> new IntArrayList());
        alike = new IntArrayDeque[usable.length];
        Arrays.setAll(alike, channel -> new IntArrayDeque());
        quarantine = new Quarantine(geometry.allBlocks(), committer, (block, one) -> release(block));
        worthASave = reservedBlocks / 2;
    }

    /** The number of free blocks, those in quarantine included. */
    int count() {
        return count;
    }

    void add(int block) {
        quarantine.add(block, 1);
        unerased.set(block);
        count++;
    }

    /**
     * Makes usable the blocks that were free when the drive was opened. {@code isAlike} names those that no policy can
     * tell apart.
     */
    void start(IntPredicate isAlike) {
        quarantine.releaseAll();
        unerased.clear();
        for (int channel = 0; channel < usable.length; channel++) {
            IntArrayList blocks = usable[channel];
            while (!blocks.isEmpty() && isAlike.test(blocks.get(blocks.size() - 1))) {
                alike[channel].addFirst(blocks.removeLast());
            }
            if (!alike[channel].isEmpty()) {
                blocks.add(alike[channel].getFirst());
            }
            blocks.trimToSize();
        }
    }

    /** The blocks of a channel that may be opened now. Unless {@code urgent}, the map is saved only to gain many. */
    IntArrayList usable(int channel, boolean urgent) throws IOException {
        quarantine.releaseSafe();
        if (usable[channel].isEmpty() && (urgent || quarantine.size() >= worthASave)) {
            quarantine.saveAndRelease();
        }
        return usable[channel];
    }

    int take(int channel, int index) {
        count--;
        IntArrayDeque same = alike[channel];
        if (!same.isEmpty() && same.getFirst() == usable[channel].get(index)) {
            same.removeFirst();
            if (!same.isEmpty()) {
                return usable[channel].set(index, same.getFirst());
            }
        }
        return usable[channel].removeAt(index);
    }

    /** The first block whose erase has yet to be timed, or -1. */
    int firstUnerased() {
        return unerased.nextSetBit(0);
    }

    /** Notes that a block's erase is timed, and returns whether it had yet to be. */
    boolean noteErased(int block) {
        boolean due = unerased.get(block);
        unerased.clear(block);
        return due;
    }

    private void release(int block) {
        IntArrayList blocks = usable[block % usable.length];
        int index = blocks.size();
        while (index > 0 && keyOf.applyAsLong(blocks.get(index - 1)) > keyOf.applyAsLong(block)) {
            index--;
        }
        blocks.insert(index, block);
    }
}

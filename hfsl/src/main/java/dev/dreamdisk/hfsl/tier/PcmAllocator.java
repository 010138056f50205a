package dev.dreamdisk.hfsl.tier;

import dev.dreamdisk.hfsl.persist.Committer;
import dev.dreamdisk.hfsl.persist.Quarantine;
import dev.dreamdisk.model.store.Region;
import java.io.IOException;
import java.util.BitSet;

/**
 * Which of PCM's sectors are free. They are taken in turn round the area, which levels the wear.
 */
final class PcmAllocator {
    private final int sectors;
    private final Region savedCursor;
    private final Quarantine quarantine;

    /** The sectors that are in use or in quarantine. */
    private final BitSet taken;

    private int used;
    private int cursor;

    PcmAllocator(int sectors, Region savedCursor, Committer committer) {
        this.sectors = sectors;
        this.savedCursor = savedCursor;
        taken = new BitSet(sectors);
        quarantine = new Quarantine(sectors, committer, (first, count) -> taken.clear(first, first + count));
        cursor = Math.floorMod(savedCursor.get(0), sectors);
    }

    int count() {
        return sectors;
    }

    int used() {
        return used;
    }

    /** The sector {@code step} places after the cursor. That order is roughly from the oldest to the newest. */
    int byAge(int step) {
        return (cursor + step) % sectors;
    }

    /** Makes sure that {@code wanted} sectors can be taken. */
    void makeRoom(int wanted) throws IOException {
        quarantine.releaseSafe();
        if (used + quarantine.size() + wanted > sectors) {
            quarantine.saveAndRelease();
        }
    }

    /** Moves the cursor on to the next free sector, and returns that. */
    int findFree() {
        int place = taken.nextClearBit(cursor);
        cursor = place < sectors ? place : taken.nextClearBit(0);
        return cursor;
    }

    /**
     * Takes the sector at the cursor and the free ones straight after it, up to {@code most}, and returns their count.
     */
    int takeRun(int most) {
        int count = 1;
        while (count < most && cursor + count < sectors && !taken.get(cursor + count)) {
            count++;
        }
        take(cursor, count);
        cursor += count;
        return count;
    }

    void take(int first, int count) {
        taken.set(first, first + count);
        used += count;
    }

    void free(int first, int count) {
        quarantine.add(first, count);
        used -= count;
    }

    void saveCursor() {
        savedCursor.setQuietly(0, cursor);
    }
}

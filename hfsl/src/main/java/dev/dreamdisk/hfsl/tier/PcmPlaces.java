package dev.dreamdisk.hfsl.tier;

import dev.dreamdisk.hfsl.persist.Committer;
import dev.dreamdisk.hfsl.persist.Quarantine;
import dev.dreamdisk.model.store.Region;
import java.io.IOException;
import java.util.BitSet;

/**
 * Which of PCM's sectors are free. They are taken in turn round the area, which levels the wear. Owned by the HFSL thread.
 */
final class PcmPlaces {
    private final int sectors;
    private final Region savedCursor;
    private final Quarantine quarantine;

    /** In use or in quarantine. */
    private final BitSet taken;

    private int used;
    private int cursor;

    PcmPlaces(int sectors, Region savedCursor, Committer committer) {
        this.sectors = sectors;
        this.savedCursor = savedCursor;
        taken = new BitSet(sectors);
        quarantine = new Quarantine(sectors, committer, taken::clear);
        cursor = Math.floorMod(savedCursor.get(0), sectors);
    }

    int count() {
        return sectors;
    }

    int used() {
        return used;
    }

    /** Going round from the cursor meets the sectors roughly from the oldest to the newest. */
    int byAge(int step) {
        return (cursor + step) % sectors;
    }

    /** Sees to it that so many can be taken. The table must be consistent, as it may sync. */
    void makeRoom(int wanted) throws IOException {
        quarantine.releaseSafe();
        if (used + quarantine.size() + wanted > sectors) {
            quarantine.syncAndRelease();
        }
    }

    int takeNext() {
        int place = taken.nextClearBit(cursor);
        place = place < sectors ? place : taken.nextClearBit(0);
        take(place);
        cursor = place + 1;
        return place;
    }

    void take(int place) {
        taken.set(place);
        used++;
    }

    void free(int place) {
        quarantine.add(place);
        used--;
    }

    void saveCursor() {
        savedCursor.setQuietly(0, cursor);
    }
}

package dev.dreamdisk.hfsl.tier;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;

/**
 * Gives a small number to each page that a {@link PcmIndex} holds. Indexes of nearly the same pages share it, so that a second
 * one costs no further look-ups.
 */
final class PageSlots {
    static final int NONE = 0;

    /** The slots below this are the heads of an index's rings. */
    private static final int FIRST = 2;

    private final IntIntHashMap byPage = new IntIntHashMap();
    private final IntArrayList idle = new IntArrayList();

    /** By slot, how many indexes hold its page. */
    private final IntArrayList holders = IntArrayList.from(new int[FIRST]);

    /** The last look-up is cached, as a page is asked for several times in a row. */
    private int lastPage = -1;

    private int lastSlot;

    int find(int page) {
        if (page != lastPage) {
            remember(page, byPage.get(page));
        }
        return lastSlot;
    }

    /** Spares the next look-up of a page whose slot is known. */
    void remember(int page, int slot) {
        lastPage = page;
        lastSlot = slot;
    }

    /** Counts one more holder of the page, and returns its slot. */
    int hold(int page) {
        if (find(page) == NONE) {
            if (idle.isEmpty()) {
                idle.add(holders.size());
                holders.add(0);
            }
            lastSlot = idle.removeLast();
            byPage.put(page, lastSlot);
        }
        holders.buffer[lastSlot]++;
        return lastSlot;
    }

    void release(int page, int slot) {
        if (--holders.buffer[slot] == 0) {
            byPage.remove(page);
            idle.add(slot);
            remember(page, NONE);
        }
    }
}

package dev.dreamdisk.hfsl.gc;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Where a cheap card keeps scattered writes of one page, so that they need not open their allocation unit. Toshiba's
 * controllers have such a buffer, and do not use it for a write that continues the last (Warkentin, "MMC quirks relating to
 * performance/lifetime", linux-mmc list, February 2011). Each unit has the same room in it.
 */
final class SmallWriteBuffer {
    private final int pagesPerUnit;
    private final SplittableRandom random;
    private final Map<Integer, Integer> usedByUnit = new HashMap<>();

    SmallWriteBuffer(int pagesPerUnit, long seed) {
        this.pagesPerUnit = pagesPerUnit;
        random = new SplittableRandom(seed);
    }

    /**
     * Takes a page, or else is emptied of the unit's pages, and the caller opens the unit. A unit's room starts filled to a
     * random level, so that a short run, or one after a restart, costs what a long one does.
     */
    boolean offer(int unit) {
        int used = usedByUnit.computeIfAbsent(unit, first -> random.nextInt(pagesPerUnit + 1));
        boolean fits = used < pagesPerUnit;
        usedByUnit.put(unit, fits ? used + 1 : 0);
        return fits;
    }
}

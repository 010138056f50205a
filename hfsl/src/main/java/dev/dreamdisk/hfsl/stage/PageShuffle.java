package dev.dreamdisk.hfsl.stage;

import java.util.SplittableRandom;

/** Gives each page once, in a pseudo-random order. It is a keyed bijection of a counter, and so needs no array. */
final class PageShuffle {
    private final int pages;
    private final int mask;
    private final int shift;
    private final int[] factors;
    private final int start;
    private int counter;

    PageShuffle(int pages, SplittableRandom random) {
        this.pages = pages;
        mask = -1 >>> Integer.numberOfLeadingZeros(pages - 1 | 1);
        shift = (Integer.bitCount(mask) + 1) / 2;
        factors = random.ints(4).map(factor -> factor | 1).toArray();
        start = random.nextInt();
    }

    int next() {
        int page;
        do {
            page = start + counter++;
            // Both steps can be undone modulo a power of two, as the factor is odd.
            for (int factor : factors) {
                page = page * factor & mask;
                page ^= page >>> shift;
            }
        } while (page >= pages);
        return page;
    }
}

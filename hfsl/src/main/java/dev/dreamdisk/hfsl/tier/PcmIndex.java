package dev.dreamdisk.hfsl.tier;

import dev.dreamdisk.hfsl.settings.PageGrid;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Which sectors of which pages are in PCM, and which page was written longest ago. A node stands for a page, and is the
 * place of its fields in one array. Two rings order them: node 0 is the head of the data's, and the next node that of the
 * metadata that is kept.
 */
final class PcmIndex {
    static final int ABSENT = 0;

    private static final int PAGE = 0;
    private static final int MASK = 1;
    private static final int OLDER = 2;
    private static final int NEWER = 3;

    /** Where a page starts that was put in one piece, as most are. Otherwise {@link #places} has each sector's. */
    private static final int START = 4;

    private static final int STATE = 5;
    private static final int KEPT_SINCE = 6;
    private static final int PRESENT = 7;
    private static final int FIELDS = 8;
    private static final int DATA_RING = 0;
    private static final int KEPT_RING = FIELDS;

    private static final int ORDINARY = 0;
    private static final int KEPT = 1;

    private static final int SCATTERED = -1;

    private final int sectorsPerPage;
    private final PageSlots slots;
    private int[] nodes = new int[2 * FIELDS];
    private int[] places = {};
    private int keptCount;

    PcmIndex(int sectorsPerPage) {
        this(sectorsPerPage, new PageSlots());
    }

    private PcmIndex(int sectorsPerPage, PageSlots slots) {
        this.slots = slots;
        this.sectorsPerPage = sectorsPerPage;
        nodes[KEPT_RING + OLDER] = KEPT_RING;
        nodes[KEPT_RING + NEWER] = KEPT_RING;
    }

    /** How many of the mask's sectors, from its first on, follow each other in the page. */
    static int neighbours(int mask) {
        return Integer.numberOfTrailingZeros(~(mask >>> Integer.numberOfTrailingZeros(mask)));
    }

    /** An empty index, for nearly the same pages as this one. */
    PcmIndex newSibling() {
        return new PcmIndex(sectorsPerPage, slots);
    }

    int find(int page) {
        int node = slots.find(page) * FIELDS;
        return node < nodes.length && nodes[node + PRESENT] != 0 ? node : ABSENT;
    }

    int findOrAdd(int page) {
        int node = find(page);
        if (node == ABSENT) {
            node = slots.hold(page) * FIELDS;
            if (node >= nodes.length) {
                nodes = Arrays.copyOf(nodes, 2 * node);
                places = Arrays.copyOf(places, placesOf(nodes.length));
            }
            nodes[node + PRESENT] = 1;
            nodes[node + PAGE] = page;
            nodes[node + OLDER] = node;
            nodes[node + NEWER] = node;
            nodes[node + START] = SCATTERED;
        }
        return node;
    }

    void remove(int node) {
        unlink(node);
        slots.release(nodes[node + PAGE], node / FIELDS);
        nodes[node + MASK] = 0;
        nodes[node + PRESENT] = 0;
    }

    /** The mask of the page's sectors that are in PCM; 0 for {@link #ABSENT}. */
    int mask(int node) {
        return nodes[node + MASK];
    }

    /** For an index that has no places. */
    void setMask(int node, int mask) {
        nodes[node + MASK] = mask;
    }

    /** Whether the page is in a ring: here, and not on its way to NAND. */
    boolean holds(int page) {
        int node = find(page);
        return node != ABSENT && nodes[node + NEWER] != node;
    }

    boolean hasData() {
        return nodes[DATA_RING + NEWER] != DATA_RING;
    }

    int place(int node, int sector) {
        int start = nodes[node + START];
        return start == SCATTERED ? places[placesOf(node) + sector] : start + sector;
    }

    /** Records that a run of the page's sectors is at a run of places in PCM. */
    void put(int node, int firstSector, int firstPlace, int count) {
        nodes[node + MASK] |= PageGrid.sectorMask(firstSector, count);
        if (count == sectorsPerPage) {
            nodes[node + START] = firstPlace;
            return;
        }
        if (nodes[node + START] != SCATTERED) {
            list(node, 0, nodes[node + START], sectorsPerPage);
            nodes[node + START] = SCATTERED;
        }
        list(node, firstSector, firstPlace, count);
    }

    /** How many of the mask's sectors, from its first on, follow each other both in the page and in PCM. */
    int run(int node, int mask) {
        int most = neighbours(mask);
        if (nodes[node + START] != SCATTERED) {
            return most;
        }
        int first = placesOf(node) + Integer.numberOfTrailingZeros(mask);
        int run = 1;
        while (run < most && places[first + run] == places[first] + run) {
            run++;
        }
        return run;
    }

    /** The page of data that was written longest ago; without any, that of kept metadata; or -1. */
    int coldestPage() {
        int node = hasData() ? nodes[DATA_RING + NEWER] : oldestKept();
        if (node == KEPT_RING) {
            return -1;
        }
        slots.remember(nodes[node + PAGE], node / FIELDS);
        return nodes[node + PAGE];
    }

    void linkAsNewest(int node) {
        unlink(node);
        linkAfter(nodes[DATA_RING + OLDER], node);
    }

    void linkAsKept(int node, int time) {
        unlink(node);
        linkAfter(nodes[KEPT_RING + OLDER], node);
        nodes[node + STATE] = KEPT;
        nodes[node + KEPT_SINCE] = time;
        keptCount++;
    }

    /** Makes a kept page the next to be evicted. */
    void dismiss(int node) {
        unlink(node);
        linkAfter(DATA_RING, node);
    }

    int page(int node) {
        return nodes[node + PAGE];
    }

    boolean isKept(int node) {
        return nodes[node + STATE] == KEPT;
    }

    int keptSince(int node) {
        return nodes[node + KEPT_SINCE];
    }

    int keptCount() {
        return keptCount;
    }

    /** A page must be kept. */
    int oldestKept() {
        return nodes[KEPT_RING + NEWER];
    }

    /** A page must be kept. */
    int newestKept() {
        return nodes[KEPT_RING + OLDER];
    }

    int[] allNodes() {
        return IntStream.iterate(0, node -> node < nodes.length, node -> node + FIELDS)
                .filter(node -> nodes[node + PRESENT] != 0)
                .toArray();
    }

    /** The kept pages and then the others, each from the oldest on. */
    int[] linkedNodes() {
        return IntStream.of(KEPT_RING, DATA_RING)
                .flatMap(head ->
                        IntStream.iterate(nodes[head + NEWER], node -> node != head, node -> nodes[node + NEWER]))
                .toArray();
    }

    void unlink(int node) {
        keptCount -= isKept(node) ? 1 : 0;
        nodes[node + STATE] = ORDINARY;
        int older = nodes[node + OLDER];
        int newer = nodes[node + NEWER];
        nodes[older + NEWER] = newer;
        nodes[newer + OLDER] = older;
        nodes[node + OLDER] = node;
        nodes[node + NEWER] = node;
    }

    private void linkAfter(int older, int node) {
        int newer = nodes[older + NEWER];
        nodes[node + OLDER] = older;
        nodes[node + NEWER] = newer;
        nodes[older + NEWER] = node;
        nodes[newer + OLDER] = node;
    }

    private void list(int node, int firstSector, int firstPlace, int count) {
        for (int i = 0; i < count; i++) {
            places[placesOf(node) + firstSector + i] = firstPlace + i;
        }
    }

    private int placesOf(int node) {
        return node / FIELDS * sectorsPerPage;
    }
}

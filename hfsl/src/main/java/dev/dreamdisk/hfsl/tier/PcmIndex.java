package dev.dreamdisk.hfsl.tier;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import java.util.Arrays;

/**
 * Which sectors of which pages are in PCM, and which page was written longest ago. A node stands for a page; node 0 is
 * the head of the ring that orders them. Owned by the HFSL thread.
 */
final class PcmIndex {
    static final int ABSENT = 0;

    private final int sectorsPerPage;
    private final IntIntHashMap nodes = new IntIntHashMap();
    private final IntArrayList idleNodes = new IntArrayList();
    private int[] pages = new int[1];
    private int[] masks = new int[1];
    private int[] older = new int[1];
    private int[] newer = new int[1];
    private int[] places = {};

    PcmIndex(int sectorsPerPage) {
        this.sectorsPerPage = sectorsPerPage;
    }

    int find(int page) {
        return nodes.get(page);
    }

    int findOrAdd(int page) {
        int node = find(page);
        if (node == ABSENT) {
            if (idleNodes.isEmpty()) {
                grow();
            }
            node = idleNodes.removeLast();
            nodes.put(page, node);
            pages[node] = page;
            older[node] = node;
            newer[node] = node;
        }
        return node;
    }

    void remove(int node) {
        unlink(node);
        nodes.remove(pages[node]);
        masks[node] = 0;
        idleNodes.add(node);
    }

    /** 0 for {@link #ABSENT}. */
    int mask(int node) {
        return masks[node];
    }

    int place(int node, int sector) {
        return places[node * sectorsPerPage + sector];
    }

    void put(int node, int sector, int place) {
        masks[node] |= 1 << sector;
        places[node * sectorsPerPage + sector] = place;
    }

    /** The linked page that was written longest ago, or -1. */
    int coldestPage() {
        return newer[0] == 0 ? -1 : pages[newer[0]];
    }

    void linkAsNewest(int node) {
        unlink(node);
        older[node] = older[0];
        newer[node] = 0;
        newer[older[0]] = node;
        older[0] = node;
    }

    void unlink(int node) {
        newer[older[node]] = newer[node];
        older[newer[node]] = older[node];
        older[node] = node;
        newer[node] = node;
    }

    private void grow() {
        int length = pages.length + Math.max(64, pages.length / 2);
        for (int node = length - 1; node >= pages.length; node--) {
            idleNodes.add(node);
        }
        pages = Arrays.copyOf(pages, length);
        masks = Arrays.copyOf(masks, length);
        older = Arrays.copyOf(older, length);
        newer = Arrays.copyOf(newer, length);
        places = Arrays.copyOf(places, length * sectorsPerPage);
    }
}

package dev.dreamdisk.hfsl.gc;

import com.carrotsearch.hppc.LongArrayList;
import dev.dreamdisk.hfsl.map.PageMap;

/** The pages that are still to leave a block, in the order of their wordlines. */
final class MovePlan {
    private final PageMap map;

    /** Each item has a wordline in its high half, and a page in its low half. */
    private final LongArrayList items = new LongArrayList();

    private int next;

    MovePlan(PageMap map) {
        this.map = map;
    }

    /**
     * Plans to move a block's pages, in place of any earlier plan. They are sorted so that each wordline is sensed
     * once.
     */
    void ofBlock(int block) {
        list(block);
        boolean sorted = true;
        for (int index = 1; index < items.size(); index++) {
            sorted &= items.buffer[index - 1] >>> Integer.SIZE <= items.buffer[index] >>> Integer.SIZE;
        }
        // Only a block filled before the drive was opened is far from its order. The JDK's sort allocates.
        if (!sorted) {
            for (int gap = Integer.highestOneBit(items.size()) - 1; gap > 0; gap /= 4) {
                insertionSort(gap);
            }
            insertionSort(1);
        }
    }

    /** Plans to move the pages of one wordline of a block, in place of any earlier plan. */
    void ofWordline(int block, int wordline) {
        list(block);
        items.removeAll((long item) -> item >>> Integer.SIZE != wordline);
    }

    boolean isDone() {
        return next == items.size();
    }

    int page() {
        return (int) items.buffer[next];
    }

    /** Where the page was when the plan was made. */
    int wordline() {
        return (int) (items.buffer[next] >>> Integer.SIZE);
    }

    void advance() {
        next++;
    }

    private void list(int block) {
        next = 0;
        items.elementsCount = 0;
        map.listBlock(block, items);
    }

    private void insertionSort(int gap) {
        long[] plan = items.buffer;
        for (int index = gap; index < items.size(); index++) {
            long item = plan[index];
            int to = index;
            for (; to >= gap && plan[to - gap] > item; to -= gap) {
                plan[to] = plan[to - gap];
            }
            plan[to] = item;
        }
    }
}

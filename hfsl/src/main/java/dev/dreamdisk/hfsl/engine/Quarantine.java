package dev.dreamdisk.hfsl.engine;

import java.io.IOException;
import java.util.function.IntConsumer;

/**
 * Freed blocks or PCM sectors that the last synced state may still refer to, oldest first. Owned by the HFSL thread.
 */
final class Quarantine {
    private final Committer committer;
    private final IntConsumer release;
    private final int[] items;
    private final int[] freedAtSync;
    private int head;
    private int size;

    Quarantine(int capacity, Committer committer, IntConsumer release) {
        this.committer = committer;
        this.release = release;
        items = new int[capacity];
        freedAtSync = new int[capacity];
    }

    int size() {
        return size;
    }

    void add(int item) {
        int tail = head + size++;
        tail -= tail < items.length ? 0 : items.length;
        items[tail] = item;
        freedAtSync[tail] = committer.syncs();
    }

    /** Releases what enough syncs have passed since it was freed. */
    void releaseSafe() {
        while (size > 0 && committer.syncs() - freedAtSync[head] >= committer.syncsBeforeReuse()) {
            releaseOldest();
        }
    }

    /** Syncs until everything is released. The table must be consistent. */
    void syncAndRelease() throws IOException {
        releaseSafe();
        while (size > 0) {
            committer.sync();
            releaseSafe();
        }
    }

    /** For what was free at the last checkpoint, or will be at one that precedes any change. */
    void releaseAll() {
        while (size > 0) {
            releaseOldest();
        }
    }

    private void releaseOldest() {
        release.accept(items[head]);
        head = head + 1 == items.length ? 0 : head + 1;
        size--;
    }
}

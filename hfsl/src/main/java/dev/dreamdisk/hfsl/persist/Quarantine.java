package dev.dreamdisk.hfsl.persist;

import java.io.IOException;
import java.util.function.IntConsumer;

/**
 * Freed blocks or PCM sectors that the last synced state may still refer to, oldest first. Owned by the HFSL thread.
 */
public final class Quarantine {
    private final Committer committer;
    private final IntConsumer release;
    private final int[] items;
    private final int[] freedAtSync;
    private int head;
    private int size;

    public Quarantine(int capacity, Committer committer, IntConsumer release) {
        this.committer = committer;
        this.release = release;
        items = new int[capacity];
        freedAtSync = new int[capacity];
    }

    public int size() {
        return size;
    }

    public void add(int item) {
        int tail = head + size++;
        tail -= tail < items.length ? 0 : items.length;
        items[tail] = item;
        freedAtSync[tail] = committer.syncs();
    }

    /** Releases what enough syncs have passed since it was freed. */
    public void releaseSafe() {
        while (size > 0 && committer.syncs() - freedAtSync[head] >= Committer.SYNCS_BEFORE_REUSE) {
            releaseOldest();
        }
    }

    /** Syncs until everything is released. The table must be consistent. */
    public void syncAndRelease() throws IOException {
        releaseSafe();
        while (size > 0) {
            committer.sync();
            releaseSafe();
        }
    }

    /** For what was free at the last checkpoint, or will be at one that precedes any change. */
    public void releaseAll() {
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

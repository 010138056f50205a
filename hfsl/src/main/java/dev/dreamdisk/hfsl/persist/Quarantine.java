package dev.dreamdisk.hfsl.persist;

import java.io.IOException;

/**
 * Freed blocks or PCM sectors that the last synced state may still refer to, oldest first.
 */
public final class Quarantine {
    /** Receives a run of neighbouring items that are safe to use again. */
    public interface Receiver {
        void release(int first, int count);
    }

    private final Committer committer;
    private final Receiver receiver;

    /** A ring of runs of neighbours. */
    private final int[] firsts;

    private final byte[] counts;
    private final int[] freedAtSync;
    private int head;
    private int runs;
    private int size;

    public Quarantine(int capacity, Committer committer, Receiver receiver) {
        this.committer = committer;
        this.receiver = receiver;
        firsts = new int[capacity];
        counts = new byte[capacity];
        freedAtSync = new int[capacity];
    }

    public int size() {
        return size;
    }

    /** Quarantines a run of up to 127 neighbouring items. */
    public void add(int first, int count) {
        int tail = head + runs++;
        tail -= tail < firsts.length ? 0 : firsts.length;
        firsts[tail] = first;
        counts[tail] = (byte) count;
        size += count;
        freedAtSync[tail] = committer.syncs();
    }

    /** Releases the items that were freed enough syncs ago. */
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

    /**
     * Releases everything at once. That is safe only for what was free at the last checkpoint, or will be at one that
     * precedes any change.
     */
    public void releaseAll() {
        while (size > 0) {
            releaseOldest();
        }
    }

    private void releaseOldest() {
        receiver.release(firsts[head], counts[head]);
        size -= counts[head];
        head = head + 1 == firsts.length ? 0 : head + 1;
        runs--;
    }
}

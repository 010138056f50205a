package dev.dreamdisk.hfsl.persist;

import java.io.IOException;

/**
 * Freed blocks or PCM sectors that a saved map of the modelled drive may still refer to, oldest first. This orders the
 * model's reuse of space, and follows from the requests alone. The image keeps old data by its own means.
 */
public final class Quarantine {
    /** Receives a run of neighbouring items that are safe to use again. */
    public interface Receiver {
        void release(int first, int count);
    }

    /** The drive keeps the map that it saved last, and the one before. */
    private static final int SAVES_BEFORE_REUSE = 2;

    private final Committer committer;
    private final Receiver receiver;

    /** A ring of runs of neighbours. */
    private final int[] firsts;

    private final byte[] counts;
    private final int[] freedAtSave;
    private int head;
    private int runs;
    private int size;

    public Quarantine(int capacity, Committer committer, Receiver receiver) {
        this.committer = committer;
        this.receiver = receiver;
        firsts = new int[capacity];
        counts = new byte[capacity];
        freedAtSave = new int[capacity];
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
        freedAtSave[tail] = committer.modelledSaves();
    }

    /** Releases the items that were freed enough saves ago. */
    public void releaseSafe() {
        while (size > 0 && committer.modelledSaves() - freedAtSave[head] >= SAVES_BEFORE_REUSE) {
            releaseOldest();
        }
    }

    /** Has the modelled drive save its map until everything is released. */
    public void saveAndRelease() throws IOException {
        releaseSafe();
        while (size > 0) {
            committer.saveModelled();
            releaseSafe();
        }
    }

    /** Releases everything at once, as for what was free when the drive was opened. */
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

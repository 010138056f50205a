package dev.dreamdisk.model.store;

import dev.dreamdisk.model.image.ImageFile;
import dev.dreamdisk.model.image.PendingSync;
import java.io.IOException;
import java.util.ArrayDeque;

/** The syncs of an image that are under way, and how much of the journal those that ended have saved. The counts may wrap. */
final class SyncTracker {
    private record Running(PendingSync sync, long journalEnd) {}

    private final ImageFile file;
    private final Journal journal;
    private final ArrayDeque<Running> running = new ArrayDeque<>();
    private int ended;

    SyncTracker(ImageFile file, Journal journal) {
        this.file = file;
        this.journal = journal;
    }

    int started() {
        return ended + running.size();
    }

    int ended() {
        return ended;
    }

    boolean isIdle() {
        return running.isEmpty();
    }

    PendingSync start() throws IOException {
        PendingSync sync = file.startSync();
        running.add(new Running(sync, journal.next()));
        return sync;
    }

    /** Syncs on this thread. */
    void now() throws IOException {
        while (!isIdle()) {
            awaitNext();
        }
        file.sync();
        journal.markSynced(journal.next());
        ended++;
    }

    /** Waits for the oldest sync, or makes one if none is under way. */
    void awaitNext() throws IOException {
        if (isIdle()) {
            now();
            return;
        }
        running.element().sync.await();
        journal.markSynced(running.remove().journalEnd);
        ended++;
    }

    /** Takes note of the syncs that have ended, and throws if one failed. */
    void poll() throws IOException {
        while (!isIdle() && running.element().sync.isDone()) {
            awaitNext();
        }
    }
}

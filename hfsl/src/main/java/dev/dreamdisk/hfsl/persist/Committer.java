package dev.dreamdisk.hfsl.persist;

import dev.dreamdisk.hfsl.schedule.Flash;
import dev.dreamdisk.model.image.PendingSync;
import dev.dreamdisk.model.store.Store;
import java.io.IOException;

/** Commits, syncs and checkpoints the table. It may be called only where the table is consistent. */
public final class Committer {
    /** What one queued command adds to the journal at most. */
    private static final int WORDS_PER_COMMAND = 8;

    private final Store store;
    private final Flash flash;
    private final CounterStore counterStore;
    private int saves;

    public Committer(Store store, Flash flash, CounterStore counterStore) {
        this.store = store;
        this.flash = flash;
        this.counterStore = counterStore;
    }

    /** Commits if the changes have grown large, so that no commit outgrows the journal. */
    public void settle() throws IOException {
        if (store.wantsCommit(WORDS_PER_COMMAND * flash.queued())) {
            commit();
        }
    }

    public void commit() throws IOException {
        gather();
        store.commit();
        checkpointIfDue();
    }

    /** Starts a sync for the host's sake. The model sees no save. */
    public PendingSync startSyncAside() throws IOException {
        gather();
        PendingSync sync = store.startSyncAside();
        checkpointIfDue();
        return sync;
    }

    /** Writes a checkpoint. With {@code last}, no change may follow. */
    public void checkpoint(boolean last) throws IOException {
        gather();
        counterStore.saveForCheckpoint();
        store.checkpoint(last);
    }

    /** Commits, and makes the counts as they then are the mark. */
    public void mark() throws IOException {
        commit();
        counterStore.mark();
    }

    public void sync() throws IOException {
        gather();
        store.sync();
        saves++;
        checkpointIfDue();
    }

    /** Does what {@link #sync} does, and leaves the waiting to the caller. */
    public PendingSync startSync() throws IOException {
        gather();
        PendingSync sync = store.startSync();
        saves++;
        checkpointIfDue();
        return sync;
    }

    /** Has the modelled drive save its map. The image needs nothing of that. */
    void saveModelled() throws IOException {
        flash.completeAll();
        saves++;
    }

    /** How often the modelled drive has saved its map: at each flush, and when it needed room. It may wrap. */
    public int modelledSaves() {
        return saves;
    }

    private void checkpointIfDue() throws IOException {
        if (store.wantsCheckpoint()) {
            counterStore.saveForCheckpoint();
            store.startCheckpoint();
        }
    }

    private void gather() throws IOException {
        flash.completeAll();
        counterStore.saveForCommit();
    }
}

package dev.dreamdisk.hfsl.persist;

import dev.dreamdisk.hfsl.schedule.Flash;
import dev.dreamdisk.model.store.Store;
import java.io.IOException;

/** Makes changes last. It may be called only where the table is consistent. */
public final class Committer {
    /** The first saves the freeing, and the second the note that recovery need not look at the old data. */
    static final int SYNCS_BEFORE_REUSE = 2;

    /** What one queued command adds to the journal at most. */
    private static final int WORDS_PER_COMMAND = 8;

    private final Store store;
    private final Flash flash;
    private final CounterStore counts;

    public Committer(Store store, Flash flash, CounterStore counts) {
        this.store = store;
        this.flash = flash;
        this.counts = counts;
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

    /** After this, nothing that recovery reads refers to the space that is free now. It frees none in the model. */
    public void syncAside() throws IOException {
        gather();
        store.syncAside();
        checkpointIfDue();
    }

    /** With {@code last}, no change may follow. */
    public void checkpoint(boolean last) throws IOException {
        gather();
        counts.saveForCheckpoint();
        store.checkpoint(last);
    }

    /** Commits, and makes the counts as they then are the mark. */
    public void mark() throws IOException {
        commit();
        counts.mark();
    }

    public void sync() throws IOException {
        gather();
        store.sync();
        checkpointIfDue();
    }

    /** It may wrap, as only differences matter. */
    int syncs() {
        return (int) store.syncs();
    }

    private void checkpointIfDue() throws IOException {
        if (store.wantsCheckpoint()) {
            checkpoint(false);
        }
    }

    private void gather() throws IOException {
        flash.completeAll();
        counts.saveForCommit();
    }
}

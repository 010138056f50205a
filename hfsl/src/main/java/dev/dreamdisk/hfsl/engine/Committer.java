package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.schedule.Scheduler;
import dev.dreamdisk.hfsl.stats.Tally;
import dev.dreamdisk.model.store.Region;
import dev.dreamdisk.model.store.Store;
import java.io.IOException;

/** Makes changes last. It may be called only where the table is consistent. Owned by the HFSL thread. */
final class Committer {
    /** What one queued command adds to the journal at most. */
    private static final int WORDS_PER_COMMAND = 8;

    private final Store store;
    private final Scheduler scheduler;
    private final Tally tally;
    private final Region savedTally;

    /** See {@link Store#syncs}. A test lowers it, to show that the power-cut test then fails. */
    private int syncsBeforeReuse = 2;

    Committer(Store store, Scheduler scheduler, Tally tally) {
        this.store = store;
        this.scheduler = scheduler;
        this.tally = tally;
        savedTally = Area.TALLY.in(store);
    }

    static Tally loadTally(Region region) {
        Tally loaded = new Tally();
        for (int word = 0; word < Tally.WORDS; word++) {
            loaded.word(word, region.get(word));
        }
        return loaded;
    }

    /** It may wrap, as only differences matter. */
    int syncs() {
        return (int) store.syncs();
    }

    int syncsBeforeReuse() {
        return syncsBeforeReuse;
    }

    void syncsBeforeReuse(int syncs) {
        syncsBeforeReuse = syncs;
    }

    /** Commits if the changes have grown large, so that no commit outgrows the journal. */
    void settle() throws IOException {
        if (store.wantsCommit(WORDS_PER_COMMAND * scheduler.queued())) {
            commit();
        }
    }

    void commit() throws IOException {
        gather();
        store.commit();
        checkpointIfDue();
    }

    void sync() throws IOException {
        gather();
        store.sync();
        checkpointIfDue();
    }

    void checkpoint(boolean last) throws IOException {
        gather();
        for (int word = Tally.JOURNALED_WORDS; word < Tally.WORDS; word++) {
            savedTally.setQuietly(word, tally.word(word));
        }
        store.checkpoint(last);
    }

    private void checkpointIfDue() throws IOException {
        if (store.wantsCheckpoint()) {
            checkpoint(false);
        }
    }

    private void gather() throws IOException {
        scheduler.dispatchAll();
        tally.seconds(scheduler.nowSeconds());
        for (int word = 0; word < Tally.JOURNALED_WORDS; word++) {
            savedTally.set(word, tally.word(word));
        }
    }
}

package dev.dreamdisk.model.store;

import dev.dreamdisk.model.image.SectorIo;
import java.io.IOException;

/**
 * Writes the table in place while commits go on, in steps that each wait for a sync. The changed chunks are copied a slice
 * at a time, and written once the journal has all their changes on the disk. Records hold whole values, so replaying them
 * from before the first slice mends a table that is part old and part new.
 */
final class Checkpoint {
    /** What comes next, once the sync that it waits for has ended. */
    private enum Step {
        COPY,
        CHUNKS,
        DIRECTORY,
        ANCHOR,
        END
    }

    private final WordTable table;
    private final SectorIo io;
    private final Journal journal;
    private final SyncTracker syncs;
    private final TableSlice slice;
    private Anchor anchor;
    private Anchor next;
    private Step step = Step.END;
    private int awaitedSync;
    private boolean needsDirectory;

    Checkpoint(WordTable table, SectorIo io, Journal journal, SyncTracker syncs, Anchor anchor) {
        this.table = table;
        this.io = io;
        this.journal = journal;
        this.syncs = syncs;
        this.anchor = anchor;
        next = anchor;
        slice = new TableSlice(table);
    }

    /** That of the last checkpoint which is on the disk. */
    Anchor anchor() {
        return anchor;
    }

    /** That of the checkpoint under way, if there is one. */
    Anchor newest() {
        return next;
    }

    boolean isRunning() {
        return !next.equals(anchor);
    }

    /** None may be running. A new {@code epoch} also has the directory written, which mends it. */
    void begin(long epoch, boolean clean) {
        next = new Anchor(anchor.checkpoints() + 1, epoch, journal.next(), clean, true);
        needsDirectory = epoch != anchor.epoch();
        awaitedSync = syncs.ended();
        step = Step.COPY;
        slice.rewind();
    }

    /** Takes the steps that need no waiting. All changes to the table must have been committed. */
    void advance() throws IOException {
        while (isRunning() && syncs.ended() - awaitedSync >= 0) {
            if (takeStep()) {
                syncs.start();
                awaitedSync = syncs.started();
                syncs.poll();
            }
        }
    }

    /** Takes all steps. All changes to the table must have been committed. */
    void finish() throws IOException {
        while (isRunning()) {
            if (syncs.ended() - awaitedSync < 0) {
                syncs.awaitNext();
            } else if (takeStep()) {
                syncs.now();
            }
        }
    }

    /** Returns whether the next step has to wait for a sync. */
    private boolean takeStep() throws IOException {
        switch (step) {
            case COPY -> {
                slice.copyNext();
                step = Step.CHUNKS;
                return journal.hasUnsyncedChanges();
            }
            case CHUNKS -> {
                // Without the note, damage to the journal's data would pass for a cut from before these chunks.
                journal.noteSyncs(anchor);
                needsDirectory |= slice.write(io);
                step = !slice.isLast() ? Step.COPY : needsDirectory ? Step.DIRECTORY : Step.ANCHOR;
                return slice.isLast();
            }
            case DIRECTORY -> {
                table.writeDirectory(io);
                step = Step.ANCHOR;
                return true;
            }
            case ANCHOR -> {
                next.write(io);
                step = Step.END;
                return true;
            }
            case END -> anchor = next;
        }
        return false;
    }
}

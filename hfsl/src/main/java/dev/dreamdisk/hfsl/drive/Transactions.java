package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.migrate.Migration;
import dev.dreamdisk.hfsl.policy.Policies;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.image.HostFullException;
import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.image.PendingSync;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import org.jspecify.annotations.Nullable;

/**
 * Runs each call of {@link Hfsl} as a transaction. If one fails halfway, or never ends because something unchecked was
 * thrown, the components are built again from the last commit.
 */
final class Transactions {
    private final DriveStorage storage;
    private final RunOptions options;
    private final Pacer pacer;
    private volatile DriveSpec spec;
    private volatile boolean wornOut;
    private volatile boolean faultedReadOnly;
    private DriveBuilder.Components components;

    /** Set during a call, and left set by one that failed: the components may then be inconsistent. */
    private boolean busy;

    private boolean uncommitted;
    private @Nullable DriveException droppedChanges;
    private boolean closed;

    Transactions(DriveStorage storage, RunOptions options) throws IOException {
        this.storage = storage;
        this.options = options;
        DriveSpec stored = DriveSpec.of(storage.settings());
        build(stored, load(stored));
        pacer = new Pacer(options, components.tables().savedClockSeconds());
    }

    /** Safe to call from any thread. */
    DriveSpec spec() {
        return spec;
    }

    /** Safe to call from any thread. */
    boolean refusesWrites() {
        return wornOut || faultedReadOnly;
    }

    Pacer pacer() {
        return pacer;
    }

    /** The components. Between calls they may be used only if {@link #isWhole}. */
    DriveBuilder.Components components() {
        return components;
    }

    boolean isWhole() {
        return !busy;
    }

    DriveBuilder.Components begin() throws IOException {
        if (closed) {
            throw new IllegalStateException("the drive is closed");
        }
        if (busy) {
            dropChanges(new DriveException(
                    DriveException.Reason.HOST_IO, "a call failed halfway, so the drive went back to its last commit"));
            DriveSpec stored = DriveSpec.of(storage.settings());
            build(stored, load(stored));
        }
        busy = true;
        pacer.begin(components.flash(), components.timeline());
        return components;
    }

    DriveBuilder.Components beginChange() throws IOException {
        begin();
        if (!options.writable()) {
            throw new DriveException(DriveException.Reason.READ_ONLY, storage.name() + " is open read-only");
        }
        return continueAsChange();
    }

    /** Lets the call that last began go on to change the drive. */
    DriveBuilder.Components continueAsChange() throws IOException {
        busy = true;
        try {
            storage.prepare();
        } catch (IOException failure) {
            // Nothing has changed yet, so the components are still consistent.
            throw translate(failure);
        }
        components.tables().store().takeOver();
        return components;
    }

    void end() {
        busy = false;
        if (!wornOut && components.guard().isWornOut()) {
            wornOut = true;
        }
        if (faultedReadOnly != components.faults().isReadOnly()) {
            faultedReadOnly = components.faults().isReadOnly();
        }
    }

    /** Ends a call whose change a later commit has to save. */
    void endUncommitted() {
        uncommitted = true;
        end();
    }

    /** How far {@link #persist} goes. Each includes the one before. */
    enum Persistence {
        COMMIT,
        START_SYNC,
        SYNC,
        /** Also empties the modelled cache. */
        FLUSH
    }

    /** Saves what is pending, and returns the sync if it only started one. It throws, once, if changes were dropped before. */
    PendingSync persist(Persistence persistence) throws DriveException {
        PendingSync sync = PendingSync.DONE;
        try {
            if (options.writable() && droppedChanges == null) {
                beginChange();
                if (persistence == Persistence.FLUSH) {
                    components.requests().flush();
                }
                saveAll();
                switch (persistence) {
                    case COMMIT -> components.committer().commit();
                    case START_SYNC -> sync = components.committer().startSync();
                    case SYNC, FLUSH -> components.committer().sync();
                }
                uncommitted = false;
                end();
            }
        } catch (IOException failure) {
            droppedChanges = fail(failure);
        }
        DriveException dropped = droppedChanges;
        droppedChanges = null;
        if (dropped != null) {
            throw dropped;
        }
        return sync;
    }

    /** Writes a checkpoint, from within a change. With {@code last}, no other change may follow. */
    void checkpoint(boolean last) throws IOException {
        saveAll();
        components.committer().checkpoint(last);
        uncommitted = false;
    }

    /** Within a change: puts into the table all that only memory holds. */
    void saveAll() throws IOException {
        components.copies().saveAll();
        components.faults().save();
    }

    /**
     * Ends a call that failed, and returns what to throw. Components throw a {@link DriveException} only while they are
     * consistent.
     */
    DriveException fail(IOException failure) {
        if (failure instanceof DriveException known) {
            end();
            return known;
        }
        DriveException cause = translate(failure);
        dropChanges(cause);
        return cause;
    }

    /** Builds the components again, within a change and after a checkpoint. The modelled cache keeps what it holds. */
    void rebuild(DriveSpec newSpec) throws IOException {
        DriveBuilder.Components previous = components;
        previous.tier().saveForLoad();
        build(newSpec, previous.tables());
        components.unflushed().takeOver(previous.unflushed());
    }

    /** The last committed table, in today's layout. */
    private TableRegions load(DriveSpec stored) throws IOException {
        TableRegions tables = new TableRegions(storage.load(stored));
        Geometry geometry = stored.geometry();
        Migration.apply(
                tables.get(TableRegions.Id.COUNTERS),
                tables.get(TableRegions.Id.MARK),
                tables.get(TableRegions.Id.BLOCK_CLASSES),
                tables.ledger(geometry),
                geometry);
        return tables;
    }

    void build(DriveSpec newSpec, TableRegions tables) throws IOException {
        Policies policies =
                options.pace() == RunOptions.Pace.NONE ? Policies.unused() : Policies.of(newSpec.settings());
        components = DriveBuilder.build(newSpec, policies, tables, storage);
        spec = newSpec;
        wornOut = components.guard().isWornOut();
        faultedReadOnly = components.faults().isReadOnly();
    }

    /** A step that changes the drive. */
    interface Step {
        void run(DriveBuilder.Components components) throws IOException;
    }

    /** A step that changes the drive and has a result. */
    interface StepWithResult<T> {
        T run(DriveBuilder.Components components) throws IOException;
    }

    /** Runs a step as a transaction of its own. */
    void run(Step step) throws DriveException {
        call(current -> {
            step.run(current);
            return true;
        });
    }

    /** Runs a step as a transaction of its own, and returns its result. */
    <T> T call(StepWithResult<T> step) throws DriveException {
        try {
            T result = step.run(beginChange());
            end();
            return result;
        } catch (IOException failure) {
            throw fail(failure);
        }
    }

    boolean isClosed() {
        return closed;
    }

    void noteClosed() {
        closed = true;
    }

    private void dropChanges(DriveException cause) {
        if (uncommitted) {
            droppedChanges = cause;
            uncommitted = false;
        }
    }

    DriveException translate(IOException failure) {
        if (failure instanceof DriveException known) {
            return known;
        }
        DriveException.Reason reason = failure instanceof HostFullException
                ? DriveException.Reason.HOST_FULL
                : failure instanceof ImageException ? DriveException.Reason.DAMAGED : DriveException.Reason.HOST_IO;
        String message = failure instanceof ClosedChannelException
                ? "an interrupt closed " + storage.name() + "; close the drive and open it again"
                : String.valueOf(failure.getMessage());
        return new DriveException(reason, message);
    }
}

package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.migrate.Migration;
import dev.dreamdisk.hfsl.policy.Policies;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.image.HostFullException;
import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.store.Region;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the parts of an open drive whole. Each call of {@link Hfsl} begins here and ends here. One that fails halfway, or
 * never ends because something unchecked was thrown, has the parts built again from the last commit. Owned by the HFSL
 * thread, except where a method says otherwise.
 */
final class Transactions {
    private final Backing backing;
    private final RunOptions options;
    private final Pacer pacer;
    private volatile DriveSpec spec;
    private volatile boolean wornOut;
    private volatile boolean faultedReadOnly;
    private Assembly.Components components;

    /** The parts may be halfway through something. */
    private boolean busy;

    private boolean uncommitted;
    private @Nullable DriveException droppedChanges;
    private boolean closed;

    Transactions(Backing backing, RunOptions options) throws IOException {
        this.backing = backing;
        this.options = options;
        DriveSpec stored = DriveSpec.of(backing.settings());
        build(stored, load(stored));
        pacer = new Pacer(options, components.tables().savedClockSeconds());
    }

    /** Any thread may ask. */
    DriveSpec spec() {
        return spec;
    }

    /** Any thread may ask. */
    boolean refusesWrites() {
        return wornOut || faultedReadOnly;
    }

    Pacer pacer() {
        return pacer;
    }

    /** Between calls, they may be used only if {@link #isWhole}. */
    Assembly.Components components() {
        return components;
    }

    boolean isWhole() {
        return !busy;
    }

    Assembly.Components begin() throws IOException {
        if (closed) {
            throw new IllegalStateException("the drive is closed");
        }
        if (busy) {
            dropChanges(new DriveException(
                    DriveException.Reason.HOST_IO, "a call failed halfway, so the drive went back to its last commit"));
            DriveSpec stored = DriveSpec.of(backing.settings());
            build(stored, load(stored));
        }
        busy = true;
        pacer.begin(components.flash(), components.timeline());
        return components;
    }

    Assembly.Components beginChange() throws IOException {
        begin();
        if (!options.writable()) {
            throw new DriveException(DriveException.Reason.READ_ONLY, backing.name() + " is open read-only");
        }
        return continueAsChange();
    }

    /** Lets the call that last began go on to change the drive. */
    Assembly.Components continueAsChange() throws IOException {
        busy = true;
        try {
            backing.prepare();
        } catch (IOException failure) {
            // Nothing has changed yet, so the parts are still good.
            throw translate(failure);
        }
        components.tables().store().takeOver();
        return components;
    }

    void end() {
        busy = false;
        if (!wornOut && components.gate().isWornOut()) {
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
        SYNC,
        /** Also empties the modelled cache. */
        FLUSH
    }

    /** Saves what is pending. It throws, once, if changes were dropped before. */
    void persist(Persistence persistence) throws DriveException {
        try {
            if (options.writable() && droppedChanges == null) {
                beginChange();
                if (persistence == Persistence.FLUSH) {
                    components.requests().flush();
                }
                saveAll();
                if (persistence == Persistence.COMMIT) {
                    components.committer().commit();
                } else {
                    components.committer().sync();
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
    }

    /** Within a change. With {@code last}, no other may follow. */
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

    /** Ends a call that failed, and gives what to throw. The parts throw a {@link DriveException} only where they are whole. */
    DriveException fail(IOException failure) {
        if (failure instanceof DriveException known) {
            end();
            return known;
        }
        DriveException cause = translate(failure);
        dropChanges(cause);
        return cause;
    }

    /** Within a change, after a checkpoint. The modelled cache keeps what it holds. */
    void rebuild(DriveSpec newSpec) throws IOException {
        Assembly.Components previous = components;
        build(newSpec, previous.tables());
        components.unflushed().takeOver(previous.unflushed());
    }

    /** The last committed table, in today's layout. */
    private Tables load(DriveSpec stored) throws IOException {
        Tables tables = new Tables(backing.load(stored));
        Geometry geometry = stored.geometry();
        Region counters = tables.get(Tables.Area.COUNTERS);
        Migration.countBytesProgrammed(counters, geometry);
        Migration.countBytesProgrammed(tables.get(Tables.Area.MARK), geometry);
        Migration.dateBlocks(tables.get(Tables.Area.BLOCK_CLASSES), counters, tables.ledger(geometry), geometry);
        return tables;
    }

    private void build(DriveSpec newSpec, Tables tables) throws IOException {
        Policies policies =
                options.pace() == RunOptions.Pace.NONE ? Policies.unused() : Policies.of(newSpec.settings());
        components = Assembly.build(newSpec, policies, tables, backing);
        spec = newSpec;
        wornOut = components.gate().isWornOut();
        faultedReadOnly = components.faults().isReadOnly();
    }

    /** A step that changes the drive. */
    interface Adjustment {
        void run(Assembly.Components components) throws IOException;
    }

    /** A step that changes the drive and has a result. */
    interface Operation<T> {
        T run(Assembly.Components components) throws IOException;
    }

    /** Runs a step as a transaction of its own. */
    void adjust(Adjustment adjustment) throws DriveException {
        change(current -> {
            adjustment.run(current);
            return true;
        });
    }

    /** Runs a step as a transaction of its own, and returns its result. */
    <T> T change(Operation<T> operation) throws DriveException {
        try {
            T result = operation.run(beginChange());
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

    private DriveException translate(IOException failure) {
        if (failure instanceof DriveException known) {
            return known;
        }
        DriveException.Reason reason = failure instanceof HostFullException
                ? DriveException.Reason.HOST_FULL
                : failure instanceof ImageException ? DriveException.Reason.DAMAGED : DriveException.Reason.HOST_IO;
        String message = failure instanceof ClosedChannelException
                ? "an interrupt closed " + backing.name() + "; close the drive and open it again"
                : String.valueOf(failure.getMessage());
        return new DriveException(reason, message);
    }
}

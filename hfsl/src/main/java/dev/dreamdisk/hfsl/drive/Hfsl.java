package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.inspect.Checker;
import dev.dreamdisk.hfsl.inspect.Inspector;
import dev.dreamdisk.hfsl.policy.Policies;
import dev.dreamdisk.hfsl.read.ReadFinisher;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.write.WritePreparer;
import dev.dreamdisk.model.image.HostFullException;
import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.wear.WearModel;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An open drive. One thread owns it, except where a method says otherwise. A change survives the death of the process
 * once {@link #commit} has returned, and a power cut once {@link #flush} has. When the host fails it, the drive goes back
 * to its last commit and carries on.
 */
public final class Hfsl implements Closeable {
    private static final long MAX_AGED_CYCLES = 1_000_000_000;
    private static final double MAX_CLOCK_SECONDS = 10_000 * WearModel.SECONDS_PER_YEAR;

    private final Backing backing;
    private final RunOptions options;
    private final Pacer pacer;
    private volatile DriveSpec spec;
    private volatile boolean wornOut;
    private Assembly.Faces faces;

    /** A part met a fault halfway through something, so all have to be built again. */
    private boolean stale;

    private boolean uncommitted;
    private @Nullable DriveException droppedChanges;
    private boolean closed;

    Hfsl(Backing backing, RunOptions options) throws IOException {
        this.backing = backing;
        this.options = options;
        DriveSpec stored = DriveSpec.of(backing.settings());
        build(stored, new Tables(backing.load(stored)));
        pacer = new Pacer(options, faces.tables().savedClockSeconds());
    }

    /** Any thread may ask. */
    public Settings settings() {
        return spec.settings();
    }

    /** Any thread may ask. */
    public long sizeBytes() {
        return spec.grid().sizeBytes();
    }

    /** Any thread may ask. */
    public int pageBytes() {
        return spec.grid().pageBytes();
    }

    /** Any thread may ask. */
    public boolean isReadOnly() {
        return !options.writable() || wornOut;
    }

    /** Any thread may ask. */
    public WritePreparer newPreparer() {
        return new WritePreparer(() -> spec);
    }

    /** Any thread may ask. */
    public ReadFinisher newFinisher() {
        return new ReadFinisher(pageBytes());
    }

    /** Any thread may ask. */
    public Checker newChecker() {
        return new Checker(spec.grid(), this::inspect);
    }

    /** Reads into {@code into} from its position on, which does not move. Without a buffer the read has all its other effects. */
    public void read(long offset, long length, @Nullable ByteBuffer into) throws DriveException {
        read(offset, length, into, null);
    }

    /** With a list of the size that a {@link ReadFinisher} asked for, it leaves the decompressing to that. */
    public void read(long offset, long length, @Nullable ByteBuffer into, @Nullable ByteBuffer unfinished)
            throws DriveException {
        checkRange(offset, length);
        for (boolean retry = true; ; retry = false) {
            try {
                begin();
                faces.reads().read(offset, length, into, unfinished);
                break;
            } catch (IOException failure) {
                // The read may only have been the first to meet a fault of earlier writes.
                DriveException cause = recover(failure);
                if (!retry || failure instanceof DriveException) {
                    throw cause;
                }
            }
        }
        if (!faces.reads().weakWordlines().isEmpty()
                && options.writable()
                && !faces.collector().isWornOut()) {
            refresh();
        }
    }

    /** Writes {@code data} from its position on, which does not move. Without a buffer it writes zeros. */
    public void write(
            long offset, long length, @Nullable ByteBuffer data, @Nullable ByteBuffer prepared, Hint hint, boolean fua)
            throws DriveException {
        checkRange(offset, length);
        try {
            beginChange();
            faces.writes().write(offset, length, data, prepared, hint, fua);
            faces.history().sampleIfDue();
            uncommitted = true;
        } catch (IOException failure) {
            throw recover(failure);
        } finally {
            noteWearOut();
        }
    }

    public void zero(long offset, long length) throws DriveException {
        checkRange(offset, length);
        try {
            beginChange();
            faces.writes().zero(offset, length);
            uncommitted = true;
        } catch (IOException failure) {
            throw recover(failure);
        }
    }

    public boolean isHole(long offset) {
        return !stale && faces.reads().isHole(offset);
    }

    public long extentBytes(long offset, long maxBytes) {
        return stale ? maxBytes : faces.reads().extentBytes(offset, maxBytes);
    }

    public void commit() throws DriveException {
        persist(false);
    }

    public void flush() throws DriveException {
        persist(true);
    }

    /** The {@link System#nanoTime} at which the last request completes in the model, or 0 unless the pace is real. */
    public long completionNanos() {
        return pacer.completionNanos(faces.timeline());
    }

    /** Changes settings for good. A refusal is an {@link IllegalArgumentException}, and changes nothing. */
    public void set(Map<String, String> changes) throws DriveException {
        Settings changed = settings().change(changes);
        if (options.pace() != RunOptions.Pace.NONE
                || !changed.text(Setting.GC).equals(settings().text(Setting.GC))
                || !changed.text(Setting.WEAR_LEVELING).equals(settings().text(Setting.WEAR_LEVELING))) {
            Policies.of(changed);
        }
        adjust(() -> {
            checkpoint(false);
            backing.save(changed);
            build(DriveSpec.of(changed), faces.tables());
        });
    }

    /** Adds unrested cycles to every wordline, and moves the device clock on. */
    public void age(long cycles, double idleSeconds) throws DriveException {
        checkAgeing(cycles, idleSeconds);
        checkAgeing(0, pacer.nowSeconds() + idleSeconds);
        adjust(() -> {
            faces.tables().ledger(spec.geometry()).age(cycles);
            pacer.skip(idleSeconds);
            faces.flash().begin(pacer.nowSeconds());
            checkpoint(false);
            build(spec, faces.tables());
        });
    }

    /** Refuses amounts that no drive can be aged by. */
    public static void checkAgeing(long cycles, double idleSeconds) {
        if (cycles < 0 || cycles > MAX_AGED_CYCLES || !(idleSeconds >= 0 && idleSeconds <= MAX_CLOCK_SECONDS)) {
            throw new IllegalArgumentException(
                    "a drive ages by 0 to 1,000,000,000 cycles at a time, and up to an age of 10,000 years; give less");
        }
    }

    /** Remembers the counters, so that a status can tell what came after. The channels become idle. */
    public void mark() throws DriveException {
        adjust(() -> {
            faces.committer().mark();
            faces.timeline().reset();
            checkpoint(false);
        });
    }

    /** Programs the wordlines that are still waiting for pages, so that an experiment's counts are complete. */
    public void drain() throws DriveException {
        adjust(() -> {
            faces.collector().programWaiting();
            faces.committer().commit();
        });
    }

    /** Looks at the drive without wearing it. The result holds until the next call of any other method. */
    public Inspector inspect() throws DriveException {
        try {
            begin();
            faces.flash().completeAll();
            return faces.inspector();
        } catch (IOException failure) {
            throw recover(failure);
        }
    }

    public DriveStatus status() throws DriveException {
        return inspect().capture().get();
    }

    /** Saves everything and syncs. */
    @Override
    public void close() throws IOException {
        if (closed) {
            return;
        }
        try (backing) {
            if (options.writable()) {
                beginChange();
                checkpoint(true);
            }
        } finally {
            closed = true;
        }
    }

    private interface Adjustment {
        void run() throws IOException;
    }

    private void adjust(Adjustment adjustment) throws DriveException {
        try {
            beginChange();
            adjustment.run();
        } catch (IOException failure) {
            throw recover(failure);
        }
    }

    private void refresh() {
        try {
            prepare();
            faces.collector().refresh(faces.reads().weakWordlines());
            faces.committer().commit();
        } catch (IOException failure) {
            // The read has its data, and the next one tries again.
            noteFault(failure);
        }
    }

    private void persist(boolean sync) throws DriveException {
        try {
            if (options.writable() && droppedChanges == null) {
                beginChange();
                faces.copies().saveAll();
                if (sync) {
                    faces.committer().flush();
                } else {
                    faces.committer().commit();
                }
                uncommitted = false;
            }
        } catch (IOException failure) {
            droppedChanges = recover(failure);
        }
        DriveException dropped = droppedChanges;
        droppedChanges = null;
        if (dropped != null) {
            throw dropped;
        }
    }

    private void checkpoint(boolean last) throws IOException {
        faces.copies().saveAll();
        faces.committer().checkpoint(last);
        uncommitted = false;
    }

    private void begin() throws IOException {
        if (closed) {
            throw new IllegalStateException("the drive is closed");
        }
        if (stale) {
            DriveSpec stored = DriveSpec.of(backing.settings());
            build(stored, new Tables(backing.load(stored)));
        }
        pacer.begin(faces.flash(), faces.timeline());
    }

    private void beginChange() throws IOException {
        if (!options.writable()) {
            throw new DriveException(DriveException.Reason.READ_ONLY, backing.name() + " is open read-only");
        }
        begin();
        prepare();
    }

    private void prepare() throws IOException {
        try {
            backing.prepare();
        } catch (IOException failure) {
            // Nothing has changed yet, so the parts are still good.
            throw translate(failure);
        }
        faces.tables().store().takeOver();
    }

    private void build(DriveSpec newSpec, Tables tables) throws IOException {
        Policies policies =
                options.pace() == RunOptions.Pace.NONE ? Policies.unused() : Policies.of(newSpec.settings());
        faces = Assembly.build(newSpec, policies, tables, backing.lengths(), backing.name());
        spec = newSpec;
        stale = false;
        wornOut = faces.collector().isWornOut();
    }

    private void noteWearOut() {
        if (!stale && faces.collector().isWornOut()) {
            wornOut = true;
        }
    }

    private DriveException recover(IOException failure) {
        noteFault(failure);
        return translate(failure);
    }

    /** A {@link DriveException} is thrown only where the parts are whole. */
    private void noteFault(IOException failure) {
        if (!(failure instanceof DriveException)) {
            stale = true;
            droppedChanges = uncommitted ? translate(failure) : droppedChanges;
            uncommitted = false;
        }
    }

    private static DriveException translate(IOException failure) {
        if (failure instanceof DriveException known) {
            return known;
        }
        DriveException.Reason reason = failure instanceof HostFullException
                ? DriveException.Reason.HOST_FULL
                : failure instanceof ImageException ? DriveException.Reason.DAMAGED : DriveException.Reason.HOST_IO;
        return new DriveException(reason, String.valueOf(failure.getMessage()));
    }

    private void checkRange(long offset, long length) {
        long size = sizeBytes();
        if (offset < 0 || length < 0 || length > size - offset) {
            throw new IllegalArgumentException(
                    length + " bytes at " + offset + " are outside the drive, which has " + size);
        }
    }
}

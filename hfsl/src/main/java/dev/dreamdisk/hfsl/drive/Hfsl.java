package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.fault.Injector;
import dev.dreamdisk.hfsl.gc.Upkeep;
import dev.dreamdisk.hfsl.inspect.Checker;
import dev.dreamdisk.hfsl.inspect.Inspector;
import dev.dreamdisk.hfsl.policy.Policies;
import dev.dreamdisk.hfsl.read.ReadFinisher;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.write.WritePreparer;
import dev.dreamdisk.model.wear.WearModel;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An open drive. One thread owns it, except where a method says otherwise. A change survives the death of the process
 * once {@link #commit} has returned, and a power cut once {@link #flush} has. When the host fails it, the drive goes back
 * to its last commit and carries on.
 */
public final class Hfsl implements Closeable {
    private static final long MAX_AGED_CYCLES = 1_000_000_000;
    private static final double MAX_CLOCK_SECONDS = 10_000 * WearModel.SECONDS_PER_YEAR;

    /** A pause between requests must be longer than this for {@link #useIdleTime} to have any. */
    public static final double IDLE_AFTER_SECONDS = Upkeep.IDLE_AFTER_SECONDS;

    private final Backing backing;
    private final RunOptions options;
    private final Keeper keeper;
    private final Injector injector;
    private volatile boolean trimmed;

    Hfsl(Backing backing, RunOptions options) throws IOException {
        this.backing = backing;
        this.options = options;
        keeper = new Keeper(backing, options);
        injector = new KeptInjector(keeper);
        // A writer that was killed may have been in the middle of a sweep.
        trimmed = options.writable()
                && keeper.faces().tables().store().wasAbandoned()
                && keeper.faces().inspector().count(Counter.HOST_TRIMS) > 0;
    }

    /** Any thread may ask. */
    public Settings settings() {
        return keeper.spec().settings();
    }

    /** Any thread may ask. */
    public long sizeBytes() {
        return keeper.spec().grid().sizeBytes();
    }

    /** Any thread may ask. */
    public int pageBytes() {
        return keeper.spec().grid().pageBytes();
    }

    /** Any thread may ask. */
    public boolean isReadOnly() {
        return !options.writable() || keeper.refusesWrites();
    }

    /** Any thread may ask. */
    public WritePreparer newPreparer() {
        return new WritePreparer(keeper::spec);
    }

    /** Any thread may ask. */
    public ReadFinisher newFinisher() {
        return new ReadFinisher(pageBytes());
    }

    /** Any thread may ask. */
    public Checker newChecker() {
        return new Checker(keeper.spec().grid(), this::inspect);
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
                keeper.begin().requests().read(offset, length, into, unfinished);
                keeper.end();
                break;
            } catch (IOException failure) {
                // The read may only have been the first to meet a fault of earlier writes.
                DriveException cause = keeper.fail(failure);
                if (!retry || failure instanceof DriveException) {
                    saveFaults();
                    throw cause;
                }
            }
        }
        if (!keeper.faces().reads().weakWordlines().isEmpty() && !isReadOnly()) {
            afterRequest(faces -> faces.collector().refresh(faces.reads().weakWordlines()));
        }
        saveFaults();
    }

    /** Writes {@code data} from its position on, which does not move. Without a buffer it writes zeros. */
    public void write(
            long offset, long length, @Nullable ByteBuffer data, @Nullable ByteBuffer prepared, Hint hint, boolean fua)
            throws DriveException {
        checkRange(offset, length);
        try {
            Assembly.Faces faces = keeper.beginChange();
            faces.requests().write(offset, length, data, prepared, hint, fua);
            faces.history().sampleIfDue();
            keeper.endUncommitted();
        } catch (IOException failure) {
            throw refused(failure);
        }
    }

    public void zero(long offset, long length) throws DriveException {
        zero(offset, length, false);
    }

    public void zero(long offset, long length, boolean fua) throws DriveException {
        checkRange(offset, length);
        try {
            Assembly.Faces faces = keeper.beginChange();
            faces.requests().zero(offset, length, fua);
            faces.sweeper().request();
            trimmed = true;
            keeper.endUncommitted();
        } catch (IOException failure) {
            throw refused(failure);
        }
    }

    /** Takes the host's space for the whole image, and gives none back until the drive is closed. */
    public void reserveSpace() throws IOException {
        backing.reserve();
    }

    /** Whether {@link #giveBackSpace} has work to do. Any thread may ask. */
    public boolean holdsTrimmedSpace() {
        return trimmed;
    }

    /**
     * Takes one bounded step in giving the host back the space that holds no live data. Closing takes the rest.
     *
     * @return false at the end of a lap of the blocks, after which trims made meanwhile may call for another
     */
    public boolean giveBackSpace() throws DriveException {
        keeper.adjust(faces -> {
            faces.sweeper().step();
            trimmed = faces.sweeper().hasWork();
        });
        return keeper.faces().sweeper().isInLap();
    }

    public boolean isHole(long offset) {
        return keeper.isWhole() && keeper.faces().requests().isHole(offset);
    }

    public long extentBytes(long offset, long maxBytes) {
        return keeper.isWhole() ? keeper.faces().requests().extentBytes(offset, maxBytes) : maxBytes;
    }

    public void commit() throws DriveException {
        keeper.persist(Keeper.Persistence.COMMIT);
    }

    /** Makes every change so far survive a power cut of the host. The modelled cache keeps what it holds. */
    public void sync() throws DriveException {
        keeper.faces().requests().forgetDelay();
        keeper.persist(Keeper.Persistence.SYNC);
    }

    /** The modelled drive's part of a flush, for a caller that shares one {@link #sync} among several requests. */
    public void emptyCache() throws DriveException {
        keeper.faces().requests().forgetDelay();
        if (options.writable()) {
            try {
                keeper.beginChange().requests().flush();
                keeper.end();
            } catch (IOException failure) {
                throw refused(failure);
            }
        }
    }

    /** Both of those. */
    public void flush() throws DriveException {
        keeper.faces().requests().forgetDelay();
        try {
            keeper.persist(Keeper.Persistence.FLUSH);
        } finally {
            saveFaults();
        }
    }

    /** The {@link System#nanoTime} at which the last request completes in the model, or 0 unless the pace is real or a fault delays it. */
    public long completionNanos() {
        long modelled = keeper.pacer().completionNanos(keeper.faces().timeline());
        long delay = injector.delayNanos();
        return delay == 0 ? modelled : (modelled == 0 ? System.nanoTime() : modelled) + delay;
    }

    /** In place of that, for a request whose end is not known yet; otherwise null. */
    public Traffic.@Nullable LaterCompletion laterCompletion() {
        return keeper.pacer().laterCompletion(keeper.faces().timeline());
    }

    public Injector faults() {
        return injector;
    }

    public Traffic traffic() {
        return new Traffic(keeper.faces().timeline());
    }

    /** Whether {@link #useIdleTime} can ever have work to do. Any thread may ask. */
    public boolean usesIdleTime() {
        return keeper.spec().geometry().cacheBlocks() > 0 && !isReadOnly();
    }

    /**
     * Takes one bounded step in what the drive would have done since the last request.
     *
     * @return whether another is due
     */
    public boolean useIdleTime() throws DriveException {
        boolean[] more = {false};
        keeper.adjust(faces -> {
            long folded = faces.inspector().count(Counter.FOLDED_PAGES);
            more[0] = faces.upkeep().useIdleTime(0);
            if (faces.inspector().count(Counter.FOLDED_PAGES) != folded) {
                faces.copies().saveAll();
                faces.committer().commit();
            }
        });
        return more[0];
    }

    /** Changes settings for good. A refusal is an {@link IllegalArgumentException}, and changes nothing. */
    public void set(Map<String, String> changes) throws DriveException {
        Settings changed = settings().change(changes);
        if (options.pace() != RunOptions.Pace.NONE
                || Stream.of(Setting.GC, Setting.WEAR_LEVELING, Setting.SEPARATION)
                        .anyMatch(policy -> !changed.is(policy, settings().text(policy)))) {
            Policies.of(changed);
        }
        keeper.adjust(faces -> {
            keeper.checkpoint(false);
            backing.save(changed);
            keeper.rebuild(DriveSpec.of(changed));
        });
    }

    /** Adds unrested cycles to every wordline, and moves the device clock on. */
    public void age(long cycles, double idleSeconds) throws DriveException {
        checkAgeing(cycles, idleSeconds);
        Pacer pacer = keeper.pacer();
        if (idleSeconds > 0) {
            checkAgeing(0, pacer.nowSeconds() + idleSeconds);
        }
        keeper.adjust(faces -> {
            for (boolean more = idleSeconds > 0; more; ) {
                more = faces.upkeep().useIdleTime(idleSeconds);
            }
            faces.flash().completeAll();
            faces.tables().ledger(keeper.spec().geometry()).age(cycles);
            pacer.skip(idleSeconds);
            faces.flash().begin(pacer.nowSeconds());
            keeper.checkpoint(false);
            keeper.rebuild(keeper.spec());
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
        keeper.adjust(faces -> {
            faces.timeline().reset();
            faces.committer().mark();
            keeper.checkpoint(false);
        });
    }

    /** Programs the wordlines that are still waiting for pages, so that an experiment's counts are complete. */
    public void drain() throws DriveException {
        keeper.adjust(faces -> {
            faces.collector().programWaiting();
            faces.timeline().finish();
            faces.committer().commit();
        });
    }

    /** Looks at the drive without wearing it. The result holds until the next call of any other method. */
    public Inspector inspect() throws DriveException {
        try {
            Assembly.Faces faces = keeper.begin();
            faces.flash().completeAll();
            keeper.end();
            return faces.inspector();
        } catch (IOException failure) {
            throw keeper.fail(failure);
        }
    }

    /** For a policy, from within another call, which {@link #inspect} would take for one that had failed halfway. */
    public Inspector inspectMidCall() {
        return keeper.faces().inspector();
    }

    public DriveStatus status() throws DriveException {
        return inspect().capture().get();
    }

    /** Saves everything and syncs. */
    @Override
    public void close() throws IOException {
        if (keeper.isClosed()) {
            return;
        }
        try (backing) {
            if (options.writable()) {
                while (trimmed) {
                    giveBackSpace();
                }
                keeper.beginChange();
                keeper.checkpoint(true);
            }
        } finally {
            keeper.noteClosed();
        }
    }

    private DriveException refused(IOException failure) {
        DriveException cause = keeper.fail(failure);
        saveFaults();
        return cause;
    }

    /** No commit follows a read or a failed write, and a fault's count has to outlast a crash. */
    private void saveFaults() {
        if (keeper.faces().faults().wantsSaving() && keeper.isWhole() && options.writable()) {
            afterRequest(faces -> faces.faults().save());
        }
    }

    private void afterRequest(Keeper.Adjustment adjustment) {
        try {
            Assembly.Faces faces = keeper.continueAsChange();
            adjustment.run(faces);
            faces.committer().commit();
            keeper.end();
        } catch (IOException failure) {
            // The request has its answer, and the next one tries again.
            keeper.fail(failure);
        }
    }

    private void checkRange(long offset, long length) {
        long size = sizeBytes();
        if (offset < 0 || length < 0 || length > size - offset) {
            throw new IllegalArgumentException(
                    length + " bytes at " + offset + " are outside the drive, which has " + size);
        }
    }
}

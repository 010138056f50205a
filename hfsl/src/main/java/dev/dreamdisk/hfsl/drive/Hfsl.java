package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.gc.BackgroundWork;
import dev.dreamdisk.hfsl.layout.DiskLayout;
import dev.dreamdisk.hfsl.policy.Policies;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.model.image.HostFile;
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
    static final double MAX_CLOCK_SECONDS = 10_000 * WearModel.SECONDS_PER_YEAR;

    /** {@link #useIdleTime} has time to work in only if a pause between requests is longer than this. */
    public static final double IDLE_AFTER_SECONDS = BackgroundWork.IDLE_AFTER_SECONDS;

    private final DriveStorage storage;
    private final RunOptions options;
    private final Transactions transactions;
    private final FaultInjector injector;
    private volatile boolean trimmed;

    Hfsl(DriveStorage storage, RunOptions options) throws IOException {
        this.storage = storage;
        this.options = options;
        transactions = new Transactions(storage, options);
        injector = new FaultInjector(transactions);
        // A writer that was killed may have been in the middle of a sweep.
        trimmed = options.writable()
                && transactions.components().tables().store().wasAbandoned()
                && transactions.components().inspector().count(Counter.HOST_TRIMS) > 0;
    }

    /** Safe to call from any thread. */
    public Settings settings() {
        return transactions.spec().settings();
    }

    /** Safe to call from any thread. */
    public long sizeBytes() {
        return transactions.spec().grid().sizeBytes();
    }

    /** Safe to call from any thread. */
    public int pageBytes() {
        return transactions.spec().grid().pageBytes();
    }

    /** Safe to call from any thread. */
    public boolean isReadOnly() {
        return !options.writable() || transactions.refusesWrites();
    }

    /** Safe to call from any thread. */
    public WritePreparer newPreparer() {
        return new WritePreparer(transactions::spec);
    }

    /** Safe to call from any thread. */
    public ReadFinisher newFinisher() {
        return new ReadFinisher(pageBytes());
    }

    /** Safe to call from any thread. */
    public Checker newChecker() {
        return new Checker(transactions.spec().grid(), this);
    }

    /** Reads into {@code into} from its position on, which does not move. Without a buffer the read has all its other effects. */
    public void read(long offset, long length, @Nullable ByteBuffer into) throws DriveException {
        read(offset, length, into, null);
    }

    /** Reads, and leaves the decompressing to a {@link ReadFinisher} if given a list of the size that it asked for. */
    public void read(long offset, long length, @Nullable ByteBuffer into, @Nullable ByteBuffer unfinished)
            throws DriveException {
        checkRange(offset, length);
        for (boolean retry = true; ; retry = false) {
            try {
                transactions.begin().requests().read(offset, length, into, unfinished);
                transactions.end();
                break;
            } catch (IOException failure) {
                // The read may only have been the first to meet a fault of earlier writes.
                DriveException cause = transactions.fail(failure);
                if (!retry || failure instanceof DriveException) {
                    saveFaults();
                    throw cause;
                }
            }
        }
        if (!transactions.components().reads().weakWordlines().isEmpty() && !isReadOnly()) {
            afterRequest(components ->
                    components.collector().refresh(components.reads().weakWordlines()));
        }
        saveFaults();
    }

    /** Writes {@code data} from its position on, which does not move. Without a buffer it writes zeros. */
    public void write(
            long offset, long length, @Nullable ByteBuffer data, @Nullable ByteBuffer prepared, Hint hint, boolean fua)
            throws DriveException {
        checkRange(offset, length);
        try {
            DriveBuilder.Components components = transactions.beginChange();
            components.requests().write(offset, length, data, prepared, hint, fua);
            components.history().sampleIfDue();
            transactions.endUncommitted();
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
            DriveBuilder.Components components = transactions.beginChange();
            components.requests().zero(offset, length, fua);
            components.puncher().request();
            trimmed = true;
            transactions.endUncommitted();
        } catch (IOException failure) {
            throw refused(failure);
        }
    }

    /** The layout by which the last write was routed. It is the same object for as long as that has not changed. */
    public DiskLayout layout() {
        return transactions.components().layout().layout();
    }

    /** Tells a drive that stores no data the layout that it cannot read. It holds until the settings are changed. */
    public void assume(DiskLayout layout) {
        if (settings().learnsLayout()) {
            transactions.components().layout().adopt(layout);
        }
    }

    /** Takes the host's space for the whole image, and gives none back until the drive is closed. */
    public void reserveSpace() throws IOException {
        // The first change gives an older image its slack.
        transactions.run(components -> {});
        storage.file().reserve();
    }

    /**
     * Whether {@link #giveBackSpace} has work that it can do. Call it from another thread than the drive's: it may load
     * native code, for which no request should wait.
     */
    public boolean holdsTrimmedSpace() {
        return trimmed && HostFile.canPunch();
    }

    /**
     * Takes one bounded step in giving the host back the space that holds no live data. Closing takes the rest.
     *
     * @return false at the end of a lap of the blocks, after which trims made meanwhile may call for another
     */
    public boolean giveBackSpace() throws DriveException {
        return giveBackSpace(false);
    }

    private boolean giveBackSpace(boolean wait) throws DriveException {
        transactions.run(components -> {
            components.puncher().step(wait);
            trimmed = components.puncher().hasWork();
        });
        return transactions.components().puncher().isInLap();
    }

    /** Whether no address holds data. */
    public boolean isBlank() {
        return isHole(0) && extentBytes(0, sizeBytes()) == sizeBytes();
    }

    public boolean isHole(long offset) {
        return transactions.isWhole() && transactions.components().requests().isHole(offset);
    }

    public long extentBytes(long offset, long maxBytes) {
        return transactions.isWhole() ? transactions.components().requests().extentBytes(offset, maxBytes) : maxBytes;
    }

    public void commit() throws DriveException {
        transactions.persist(Transactions.Persistence.COMMIT);
    }

    /** Makes every change so far survive a power cut of the host. The modelled cache keeps what it holds. */
    public void sync() throws DriveException {
        transactions.components().requests().forgetDelay();
        transactions.persist(Transactions.Persistence.SYNC);
    }

    /** Starts a {@link #sync}. Requests may go on meanwhile. */
    public StartedSync startSync() throws DriveException {
        transactions.components().requests().forgetDelay();
        return new StartedSync(transactions, transactions.persist(Transactions.Persistence.START_SYNC));
    }

    /** The modelled drive's part of a flush, for a caller that shares one {@link #sync} among several requests. */
    public void emptyCache() throws DriveException {
        transactions.components().requests().forgetDelay();
        if (options.writable()) {
            try {
                transactions.beginChange().requests().flush();
                transactions.end();
            } catch (IOException failure) {
                throw refused(failure);
            }
        }
    }

    /** Empties the modelled cache, and makes every change so far survive a power cut of the host. */
    public void flush() throws DriveException {
        transactions.components().requests().forgetDelay();
        try {
            transactions.persist(Transactions.Persistence.FLUSH);
        } finally {
            saveFaults();
        }
    }

    /** The {@link System#nanoTime} at which the last request completes in the model, or 0 unless the pace is real or a fault delays it. */
    public long completionNanos() {
        long modelled =
                transactions.pacer().completionNanos(transactions.components().timeline());
        long delay = injector.delayNanos();
        return delay == 0 ? modelled : (modelled == 0 ? System.nanoTime() : modelled) + delay;
    }

    /** For a request whose end is not known yet, what takes the place of {@link #completionNanos}; otherwise null. */
    public RequestsInFlight.@Nullable LaterCompletion laterCompletion() {
        return transactions.pacer().laterCompletion(transactions.components().timeline());
    }

    public FaultInjector faults() {
        return injector;
    }

    public RequestsInFlight requestsInFlight() {
        return new RequestsInFlight(transactions.components().timeline());
    }

    /** Whether {@link #useIdleTime} can ever have work to do. Safe to call from any thread. */
    public boolean usesIdleTime() {
        return transactions.spec().geometry().cacheBlocks() > 0 && !isReadOnly();
    }

    /**
     * Takes one bounded step in what the drive would have done since the last request.
     *
     * @return whether another is due
     */
    public boolean useIdleTime() throws DriveException {
        return transactions.call(components -> {
            long folded = components.inspector().count(Counter.FOLDED_PAGES);
            boolean more = components.backgroundWork().useIdleTime(0);
            if (components.inspector().count(Counter.FOLDED_PAGES) != folded) {
                components.copies().saveAll();
                components.committer().commit();
            }
            return more;
        });
    }

    /** Changes settings for good. A refusal is an {@link IllegalArgumentException}, and changes nothing. */
    public void set(Map<String, String> changes) throws DriveException {
        Settings changed = settings().change(changes);
        if (options.pace() != RunOptions.Pace.NONE
                || Stream.of(Setting.GC, Setting.WEAR_LEVELING, Setting.SEPARATION)
                        .anyMatch(policy ->
                                !changed.text(policy).equals(settings().text(policy)))) {
            Policies.of(changed);
        }
        transactions.run(components -> {
            transactions.checkpoint(false);
            storage.save(changed);
            transactions.rebuild(DriveSpec.of(changed));
        });
    }

    /** Adds unrested cycles to every wordline, and moves the device clock on. */
    public void age(long cycles, double idleSeconds) throws DriveException {
        checkAgeing(cycles, idleSeconds);
        Pacer pacer = transactions.pacer();
        if (idleSeconds > 0) {
            checkAgeing(0, pacer.nowSeconds() + idleSeconds);
        }
        transactions.run(components -> {
            for (boolean more = idleSeconds > 0; more; ) {
                more = components.backgroundWork().useIdleTime(idleSeconds);
            }
            components.flash().completeAll();
            components.tables().ledger(transactions.spec().geometry()).age(cycles);
            pacer.skip(idleSeconds);
            components.flash().begin(pacer.nowSeconds());
            transactions.checkpoint(false);
            transactions.rebuild(transactions.spec());
        });
    }

    /** Refuses amounts that no drive can be aged by. */
    public static void checkAgeing(long cycles, double idleSeconds) {
        if (cycles < 0 || cycles > MAX_AGED_CYCLES || !(idleSeconds >= 0 && idleSeconds <= MAX_CLOCK_SECONDS)) {
            throw new IllegalArgumentException(
                    "a drive ages by 0 to 1,000,000,000 cycles at a time, and up to an age of 10,000 years; give less");
        }
    }

    Transactions transactions() {
        return transactions;
    }

    /** Remembers the counters, so that a status can tell what came after. The channels become idle. */
    public void mark() throws DriveException {
        transactions.run(components -> {
            components.timeline().reset();
            components.committer().mark();
            transactions.checkpoint(false);
        });
    }

    /** Programs the wordlines that are still waiting for pages, so that an experiment's counts are complete. */
    public void drain() throws DriveException {
        transactions.run(components -> {
            components.collector().programWaiting();
            components.timeline().finish();
            components.committer().commit();
        });
    }

    /** Looks at the drive without wearing it. The result holds until the next call of any other method. */
    public Inspector inspect() throws DriveException {
        return settle().inspector();
    }

    /** Has every queued command reach the device and reads the layout if it has changed, so that the components can be looked at. */
    DriveBuilder.Components settle() throws DriveException {
        try {
            DriveBuilder.Components components = transactions.begin();
            components.flash().completeAll();
            components.layout().catchUp();
            transactions.end();
            return components;
        } catch (IOException failure) {
            throw transactions.fail(failure);
        }
    }

    /**
     * Looks at the drive from within another call, as a policy does. {@link #inspect} would take that call to have
     * failed halfway.
     */
    public Inspector inspectMidCall() {
        return transactions.components().inspector();
    }

    public DriveStatus status() throws DriveException {
        return inspect().capture().get();
    }

    /** Saves everything and syncs. */
    @Override
    public void close() throws IOException {
        if (transactions.isClosed()) {
            return;
        }
        try (storage) {
            if (options.writable() && storage.lengths() == null) {
                while (trimmed) {
                    giveBackSpace(true);
                }
                transactions.beginChange();
                transactions.checkpoint(true);
            }
        } finally {
            transactions.noteClosed();
        }
    }

    private DriveException refused(IOException failure) {
        DriveException cause = transactions.fail(failure);
        saveFaults();
        return cause;
    }

    /** Saves the faults' hit counts, which must outlast a crash although no commit follows a read or a failed write. */
    private void saveFaults() {
        if (transactions.components().faults().wantsSaving() && transactions.isWhole() && options.writable()) {
            afterRequest(components -> components.faults().save());
        }
    }

    private void afterRequest(Transactions.Step step) {
        try {
            DriveBuilder.Components components = transactions.continueAsChange();
            step.run(components);
            components.committer().commit();
            transactions.end();
        } catch (IOException failure) {
            // The request has its answer, and the next one tries again.
            transactions.fail(failure);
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

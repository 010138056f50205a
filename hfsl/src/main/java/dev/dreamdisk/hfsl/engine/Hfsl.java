package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.policy.Policies;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.Tally;
import dev.dreamdisk.model.image.HostFullException;
import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.store.Region;
import dev.dreamdisk.model.store.Store;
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
    private final long startNanos = System.nanoTime();
    private volatile Config config;
    private volatile boolean wornOut;
    private Engine engine;
    private Requests requests;
    private double clockAtOpenSeconds;

    /** The engine met a fault halfway through something, and has to be built again. */
    private boolean stale;

    private boolean uncommitted;
    private @Nullable DriveException droppedChanges;
    private boolean closed;

    Hfsl(Backing backing, RunOptions options) throws IOException {
        this.backing = backing;
        this.options = options;
        Config stored = new Config(backing.settings());
        build(stored, backing.load(stored));
        clockAtOpenSeconds = engine.tally.seconds();
    }

    /** Any thread may ask. */
    public Settings settings() {
        return config.settings;
    }

    /** Any thread may ask. */
    public long sizeBytes() {
        return config.sizeBytes;
    }

    /** Any thread may ask. */
    public int pageBytes() {
        return config.pageBytes;
    }

    /** Any thread may ask. */
    public boolean isReadOnly() {
        return !options.writable() || wornOut;
    }

    /** Any thread may ask. */
    public WritePreparer newPreparer() {
        return new WritePreparer(() -> config);
    }

    /** Any thread may ask. */
    public ReadFinisher newFinisher() {
        return new ReadFinisher(config.pageBytes);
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
                requests.read(offset, length, into, unfinished);
                break;
            } catch (IOException failure) {
                // The read may only have been the first to meet a fault of earlier writes.
                DriveException cause = recover(failure);
                if (!retry || failure instanceof DriveException) {
                    throw cause;
                }
            }
        }
        if (requests.foundWeakWordlines() && options.writable()) {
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
            requests.write(offset, length, data, prepared, hint, fua);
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
            requests.zero(offset, length);
            uncommitted = true;
        } catch (IOException failure) {
            throw recover(failure);
        }
    }

    public boolean isHole(long offset) {
        return !stale && requests.isHole(offset);
    }

    public long extentBytes(long offset, long maxBytes) {
        return stale ? maxBytes : requests.extentBytes(offset, maxBytes);
    }

    public void commit() throws DriveException {
        persist(false);
    }

    public void flush() throws DriveException {
        persist(true);
    }

    /** The {@link System#nanoTime} at which the last request completes in the model, or 0 unless the pace is real. */
    public long completionNanos() {
        return options.pace() == RunOptions.Pace.REAL ? startNanos + (long) (engine.timeline.completion() * 1e9) : 0;
    }

    /** Changes settings for good. A refusal is an {@link IllegalArgumentException}, and changes nothing. */
    public void set(Map<String, String> changes) throws DriveException {
        Config changed = new Config(config.settings.change(changes));
        if (options.pace() != RunOptions.Pace.NONE
                || !changed.settings.text(Setting.GC).equals(settings().text(Setting.GC))
                || !changed.settings
                        .text(Setting.WEAR_LEVELING)
                        .equals(settings().text(Setting.WEAR_LEVELING))) {
            Policies.of(changed.settings);
        }
        adjust(() -> {
            checkpoint(false);
            backing.save(changed.settings);
            build(changed, engine.store);
        });
    }

    /** Adds unrested cycles to every wordline, and moves the device clock on. */
    public void age(long cycles, double idleSeconds) throws DriveException {
        checkAgeing(cycles, idleSeconds);
        checkAgeing(0, nowSeconds() + idleSeconds);
        adjust(() -> {
            engine.ledger.age(cycles);
            clockAtOpenSeconds += idleSeconds;
            engine.scheduler.advanceTo(nowSeconds());
            checkpoint(false);
            build(config, engine.store);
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
            engine.committer.commit();
            Region mark = Area.MARK.in(engine.store);
            for (int word = 0; word < Tally.WORDS; word++) {
                mark.set(word, engine.tally.word(word));
            }
            Area.DEVICE.in(engine.store).set(Area.MARKED, 1);
            engine.timeline.reset();
            checkpoint(false);
        });
    }

    /** Programs the wordlines that are still waiting for pages, so that an experiment's counts are complete. */
    public void drain() throws DriveException {
        adjust(() -> {
            engine.collector.programWaiting();
            engine.committer.commit();
        });
    }

    /** Looks at the drive without wearing it. The result holds until the next call of any other method. */
    public Inspector inspect() throws DriveException {
        try {
            begin();
            engine.scheduler.dispatchAll();
            return new Inspector(engine);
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

    Engine engine() {
        return engine;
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
            requests.refresh();
        } catch (IOException failure) {
            // The read has its data, and the next one tries again.
            noteFault(failure);
        }
    }

    private void persist(boolean sync) throws DriveException {
        try {
            if (options.writable() && droppedChanges == null) {
                beginChange();
                engine.assembler.saveAll();
                if (sync) {
                    engine.tally.add(Counter.HOST_FLUSHES, 1);
                    engine.committer.sync();
                } else {
                    engine.committer.commit();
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
        engine.assembler.saveAll();
        engine.committer.checkpoint(last);
        uncommitted = false;
    }

    private void begin() throws IOException {
        if (closed) {
            throw new IllegalStateException("the drive is closed");
        }
        if (stale) {
            Config stored = new Config(backing.settings());
            build(stored, backing.load(stored));
        }
        double elapsed = options.elapsedSeconds().getAsDouble();
        engine.scheduler.advanceTo(clockAtOpenSeconds + elapsed);
        engine.flash.forgetSensing();
        engine.timeline.begin(
                switch (options.pace()) {
                    case NONE, SERIAL -> engine.timeline.completion();
                    case REAL -> (double) (System.nanoTime() - startNanos) * 1e-9;
                    case TRACE -> elapsed;
                });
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
            // Nothing has changed yet, so the engine is still good.
            throw translate(failure);
        }
        engine.store.takeOver();
    }

    private void build(Config newConfig, Store store) throws IOException {
        Policies policies =
                options.pace() == RunOptions.Pace.NONE ? Policies.unused() : Policies.of(newConfig.settings);
        engine = new Engine(newConfig, policies, store, backing.lengths(), backing.name());
        requests = new Requests(engine);
        config = newConfig;
        stale = false;
        wornOut = engine.collector.isWornOut();
    }

    private void noteWearOut() {
        if (!stale && engine.collector.isWornOut()) {
            wornOut = true;
        }
    }

    private DriveException recover(IOException failure) {
        noteFault(failure);
        return translate(failure);
    }

    /** A {@link DriveException} is thrown only where the engine is whole. */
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

    private double nowSeconds() {
        return clockAtOpenSeconds + options.elapsedSeconds().getAsDouble();
    }

    private void checkRange(long offset, long length) {
        long size = engine.config.sizeBytes;
        if (offset < 0 || length < 0 || length > size - offset) {
            throw new IllegalArgumentException(
                    length + " bytes at " + offset + " are outside the drive, which has " + size);
        }
    }
}

package dev.dreamdisk.hfsl.api;

import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.Inspector;
import dev.dreamdisk.hfsl.drive.ModelledHost;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.drive.SettingWarnings;
import dev.dreamdisk.hfsl.drive.TracedDrive;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.CountedSpan;
import dev.dreamdisk.model.image.HostFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An image, opened without NBD, or a drive {@linkplain #withoutData(Map) without data}. On an image, a write that has
 * returned survives the death of the process, and after {@link #flush} a power cut; its device clock runs while it is open.
 * Threads may share a drive, and take turns. Addresses outside it and refused settings throw
 * {@link IllegalArgumentException}, and a method for the other kind of drive {@link IllegalStateException}.
 */
public final class Drive implements Closeable {
    private final Hfsl hfsl;

    /** Null on an image, whose requests arrive as they are made. */
    private final @Nullable ModelledHost host;

    /** Set during a call. Only a policy can then get past the lock, from within that call. */
    private boolean inCall;

    private boolean powerWasCut;

    private Drive(Hfsl hfsl, @Nullable ModelledHost host) {
        this.hfsl = hfsl;
        this.host = host;
    }

    /** Makes a new image and opens it. The settings are those of the command line, such as {@code size} and {@code coding}. */
    public static Drive create(Path image, Map<String, String> settings) throws IOException {
        Settings checked = Settings.of(settings);
        Images.create(image, checked, HostFile.Owner.APPLICATION);
        SettingWarnings.warnings(checked).forEach(Drive::warn);
        return open(image);
    }

    public static Drive open(Path image) throws IOException {
        return new Drive(Images.open(image, RunOptions.served(true, false, 1), HostFile.Owner.APPLICATION), null);
    }

    /** Never writes to the file, so what reads do to the drive is forgotten when it closes. */
    public static Drive openReadOnly(Path image) throws IOException {
        return new Drive(Images.open(image, RunOptions.served(false, false, 1), HostFile.Owner.APPLICATION), null);
    }

    /**
     * A new drive that stores no data and has no file, as {@code replay} uses. Its clock is modelled time, so the same
     * calls give the same results. Its pages are taken as incompressible.
     */
    public static Drive withoutData(Map<String, String> settings) throws IOException {
        return withoutData(settings, page -> Integer.MAX_VALUE);
    }

    /** The same, where {@code storedBytes} gives what a page compresses to, by its number, as it goes to NAND. */
    public static Drive withoutData(Map<String, String> settings, IntUnaryOperator storedBytes) throws IOException {
        Settings checked = Settings.of(settings);
        TracedDrive traced = new TracedDrive(checked, storedBytes);
        SettingWarnings.ofModel(checked).forEach(Drive::warn);
        return new Drive(traced.drive(), new ModelledHost(traced));
    }

    public long sizeBytes() {
        return hfsl.sizeBytes();
    }

    /** The {@code map_unit}: what the pages of this class are. */
    public int pageBytes() {
        return hfsl.pageBytes();
    }

    public int channels() {
        return hfsl.settings().whole(Setting.CHANNELS);
    }

    /** Whether it was opened read-only, has worn out, or has a fault that refuses every write. */
    public boolean isReadOnly() {
        return hfsl.isReadOnly();
    }

    /** Fills the rest of the buffer. */
    public void read(long offset, ByteBuffer into) throws DriveException {
        requireImage("has none to give; call read(offset, length)");
        request(() -> hfsl.read(offset, into.remaining(), into), () -> {});
        into.position(into.limit());
    }

    /** A read whose data is not wanted. */
    public void read(long offset, long length) throws DriveException {
        request(watched(RequestKind.READ, offset, length, () -> hfsl.read(offset, length, null)), () -> {});
    }

    /** Writes the rest of the buffer. A drive without data takes only its length. */
    public void write(long offset, ByteBuffer data, Hint hint) throws DriveException {
        write(offset, data.remaining(), data, hint);
        data.position(data.limit());
    }

    /** A write to a drive without data. */
    public void write(long offset, long length, Hint hint) throws DriveException {
        host("a write without a buffer");
        write(offset, length, null, hint);
    }

    public byte[] readPage(long page) throws DriveException {
        byte[] data = new byte[pageBytes()];
        read(offsetOf(page), ByteBuffer.wrap(data));
        return data;
    }

    public void writePage(long page, byte[] data, Hint hint) throws DriveException {
        if (data.length != pageBytes()) {
            throw new IllegalArgumentException("a page has " + pageBytes() + " bytes, not " + data.length);
        }
        write(offsetOf(page), ByteBuffer.wrap(data), hint);
    }

    /** Makes a range read as zeros, and frees its whole pages. */
    public void trim(long offset, long length) throws DriveException {
        request(() -> hfsl.zero(offset, length), this::commit);
    }

    public void flush() throws DriveException {
        request(watchedFlush(), () -> {});
    }

    public Map<String, String> settings() {
        return hfsl.settings().asMap();
    }

    /** Changes policy and timing settings, as {@code dreamdisk set} does. */
    public synchronized void set(Map<String, String> changes) throws DriveException {
        endRequests();
        call(() -> hfsl.set(changes));
    }

    /** Adds unrested cycles to every wordline, and lets the drive lie idle, as {@code dreamdisk age} does. */
    public synchronized void age(long cycles, double idleSeconds) throws DriveException {
        endRequests();
        call(() -> hfsl.age(cycles, idleSeconds));
    }

    /** What the drive has counted in its life. */
    public synchronized DriveStats stats() throws DriveException {
        return new CountedSpan(inspect().counters(), pageBytes());
    }

    /** What it has counted since the {@link #mark}, or without one in its life. */
    public synchronized DriveStats statsSinceMark() throws DriveException {
        return new CountedSpan(inspect().sinceMark(), pageBytes());
    }

    /** Starts a measurement, as {@code wear --mark} does. The hardware becomes idle, and arrival times count from here. */
    public synchronized void mark() throws DriveException {
        endRequests();
        call(() -> {
            hfsl.mark();
            if (host != null) {
                host.mark();
            }
        });
    }

    /** On a drive without data, the next request arrives at this time, whatever is in flight. Time cannot go back. */
    public synchronized void arriveAt(double seconds) throws DriveException {
        call(() -> host("arriveAt").arriveAt(seconds));
    }

    /** On a drive without data, a request with no time arrives once fewer than so many are in flight; at first 1. */
    public synchronized void keepInFlight(int requests) {
        host("keepInFlight").keepInFlight(requests);
    }

    /**
     * On a drive without data, tells {@code listener} of each later read, write and flush. Later requests can change
     * when one ends, so it may come in a later call, and out of order; {@link #finish} and {@link #close} bring the rest.
     */
    public synchronized void onCompletion(Consumer<Completion> listener) {
        host("onCompletion").onCompletion(listener);
    }

    /** On a drive without data, moves the clock on until no request is in flight, and returns that time in seconds. */
    public synchronized double finish() throws DriveException {
        ModelledHost modelled = host("finish");
        endRequests();
        return modelled.nowSeconds();
    }

    /** Where the page with this byte lives. */
    public synchronized Location locate(long offset) throws DriveException {
        return inspect().locate(offset);
    }

    /** Every block's channel, erase count and wear. */
    public synchronized List<BlockInfo> blocks() throws DriveException {
        return inspect().capture().get().blocks();
    }

    /** From 0 when new to about 1 at the end of life, of NAND or of PCM if that is nearer its end. */
    public synchronized double lifeUsed() throws DriveException {
        return inspect().reading().lifeUsed();
    }

    /**
     * Sets a fault, which the image keeps until it is cleared or used up. After a power cut that it brings, the next read,
     * write, trim or flush throws, once.
     *
     * @return its id; 0 for a power cut that nothing places, which has then happened
     */
    public synchronized long inject(Fault fault) throws DriveException {
        requireImage("takes no faults; use an image");
        if (fault.cutsAtOnce()) {
            ask(() -> hfsl.faults().cutPower(fault));
            powerWasCut = true;
            return 0;
        }
        return ask(() -> hfsl.faults().inject(fault)).id();
    }

    /** Cuts the power now. The drive is back on return, and no request fails for it. */
    public synchronized PowerLoss cutPower(long seed) throws DriveException {
        return cutPower(seed, Fault.DEFAULT_TEAR_BYTES);
    }

    /** Cuts the power now, and tears writes at multiples of {@code tearBytes}. The drive is back on return. */
    public synchronized PowerLoss cutPower(long seed, long tearBytes) throws DriveException {
        requireImage("has none to lose; use an image");
        Fault cut = Fault.of(Fault.Kind.POWER_CUT).withSeed(seed).withTear(tearBytes);
        return ask(() -> hfsl.faults().cutPower(cut));
    }

    /** The faults that are set, oldest first. */
    public synchronized List<ActiveFault> faults() throws DriveException {
        return inspect().faults().active();
    }

    public synchronized Optional<PowerLoss> lastPowerLoss() throws DriveException {
        return Optional.ofNullable(inspect().faults().lastLoss());
    }

    /** Removes a fault. False if no fault has this id. */
    public synchronized boolean clearFault(long id) throws DriveException {
        return !ask(() -> hfsl.faults().clear(active -> active.id() == id)).isEmpty();
    }

    public synchronized void clearFaults() throws DriveException {
        ask(() -> hfsl.faults().clear(active -> true));
    }

    @Override
    public synchronized void close() throws IOException {
        endRequests();
        call(hfsl::close);
    }

    private interface Call<E extends IOException> {
        void run() throws E;
    }

    private interface Question<T, E extends IOException> {
        T ask() throws E;
    }

    private void write(long offset, long length, @Nullable ByteBuffer data, Hint hint) throws DriveException {
        request(
                watched(RequestKind.WRITE, offset, length, () -> hfsl.write(offset, length, data, null, hint, false)),
                hint == Hint.IMPORTANT ? watchedFlush() : this::commit);
    }

    private Call<DriveException> watchedFlush() {
        return watched(RequestKind.FLUSH, 0, 0, hfsl::flush);
    }

    private Call<DriveException> watched(RequestKind kind, long offset, long length, Call<DriveException> request) {
        return () -> {
            if (host != null) {
                host.watch(kind, offset, length);
            }
            request.run();
        };
    }

    private void commit() throws DriveException {
        if (host == null) {
            hfsl.commit();
        }
    }

    /** Lets the requests in flight end, and any that the listener then makes. */
    private void endRequests() throws DriveException {
        if (host != null) {
            do {
                call(host::finish);
            } while (host.report());
        }
    }

    /** A fault's delay is spent outside the lock, where it holds up no other thread. */
    private void request(Call<DriveException> request, Call<DriveException> save) throws DriveException {
        long[] delayNanos = {0};
        try {
            synchronized (this) {
                call(() -> {
                    reportPowerCut();
                    if (host != null) {
                        host.arrive();
                    }
                    try {
                        request.run();
                    } finally {
                        delayNanos[0] = hfsl.faults().delayNanos();
                    }
                    try {
                        save.run();
                    } finally {
                        if (hfsl.faults().isCutDue()) {
                            powerWasCut = true;
                            hfsl.faults().cutDuePower();
                        }
                    }
                });
                if (host != null) {
                    host.report();
                }
            }
        } finally {
            pause(delayNanos[0]);
        }
    }

    /** Sleeps, unless an interrupt ends that early. */
    private static void pause(long nanos) {
        try {
            TimeUnit.NANOSECONDS.sleep(nanos);
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
        }
    }

    private void reportPowerCut() throws DriveException {
        if (powerWasCut) {
            powerWasCut = false;
            throw new DriveException(
                    DriveException.Reason.POWER_CUT,
                    "an injected fault cut the power, and the drive is back; lastPowerLoss() tells what it lost");
        }
    }

    private <E extends IOException> void call(Call<E> call) throws E {
        ask(() -> {
            call.run();
            return true;
        });
    }

    private <T, E extends IOException> T ask(Question<T, E> question) throws E {
        if (inCall) {
            throw new IllegalStateException(
                    "a policy may ask its drive questions, but may not read, change, flush or close it");
        }
        inCall = true;
        try {
            return question.ask();
        } finally {
            inCall = false;
        }
    }

    private ModelledHost host(String what) {
        if (host == null) {
            throw new IllegalStateException(what + " is not for an image; use Drive.withoutData");
        }
        return host;
    }

    private void requireImage(String otherwise) {
        if (host != null) {
            throw new IllegalStateException("a drive without data " + otherwise);
        }
    }

    private static void warn(String warning) {
        System.getLogger(Drive.class.getName()).log(System.Logger.Level.WARNING, warning);
    }

    private Inspector inspect() throws DriveException {
        return inCall ? hfsl.inspectMidCall() : hfsl.inspect();
    }

    private long offsetOf(long page) {
        if (page < 0 || page >= sizeBytes() / pageBytes()) {
            throw new IllegalArgumentException(
                    "there is no page " + page + "; the drive has " + sizeBytes() / pageBytes());
        }
        return page * pageBytes();
    }
}

package dev.dreamdisk.tools.replay;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.RequestsInFlight;
import dev.dreamdisk.hfsl.drive.SettingWarnings;
import dev.dreamdisk.hfsl.drive.TracedDrive;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.tools.figures.DerivedStats;
import dev.dreamdisk.tools.forecast.Estimate;
import dev.dreamdisk.tools.results.Series;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.load.Spool;
import java.io.IOException;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** One run of a trace on one new drive. */
public final class Replay {
    public static final long UNTIL_WORN_OUT = Long.MAX_VALUE;
    public static final long UNTIL_SETTLED = Long.MAX_VALUE - 1;

    /** The progress bar is half full after the work of writing the drive so many times, as the end is not known. */
    private static final double USUAL_LAPS = 20;

    private static final int REQUESTS_PER_PROGRESS = 1 << 14;

    /** So many loops in a row without a program show that PCM absorbs the whole trace. */
    private static final int IDLE_LOOPS = 3;

    /** The most host writes that are replayed to wear out PCM alone, which take a few minutes. */
    private static final double MAX_WRITES_TO_WEAR_PCM = 1e8;

    /**
     * What is replayed, whatever the drive.
     *
     * @param depth the requests to keep in flight; 0 for the trace's own times
     * @param sampled whether to take a {@link Series}
     */
    public record Plan(
            Spool spool,
            AddressSpace space,
            PageData data,
            InitialState start,
            long loops,
            int depth,
            boolean sampled) {
        public Plan(Spool spool, AddressSpace space, PageData data, InitialState start, long loops, int depth) {
            this(spool, space, data, start, loops, depth, false);
        }

        public boolean startsFull() {
            return start == InitialState.FULL || start == InitialState.PRECONDITIONED;
        }
    }

    /**
     * How a run ended. Its counts are those since the mark, which follows the writing of the {@link InitialState},
     * and under {@link #UNTIL_SETTLED} the loops that it took to settle.
     *
     * @param loops how often the whole trace was replayed
     * @param overloaded whether the trace came faster than the drive could serve it
     */
    public record Result(
            DriveStatus status,
            long loops,
            boolean overloaded,
            @Nullable Series series) {
        public DerivedStats figures() {
            return DerivedStats.of(status, true);
        }

        public boolean settled() {
            return Estimate.unsettled(status).isEmpty();
        }

        /** NaN unless the run has settled. */
        public double lifetimeBytes() {
            return settled() ? Estimate.lifetimeBytes(status) : Double.NaN;
        }
    }

    /** What the runs of a sweep share of their {@link InitialState}. */
    static final class Starts {
        private final ReadData readData;
        private final SteadyTables tables;

        Starts(Plan plan, List<Settings> runs) {
            readData = new ReadData(plan);
            tables = new SteadyTables(plan.data, runs);
        }
    }

    private final Plan plan;
    private final Hfsl drive;
    private final DoubleConsumer progress;
    private final RequestsInFlight inFlight;
    private final TracedDrive traced;
    private final RecordedSizes sizes;
    private final @Nullable RequestLog log;
    private OverloadDetector overload = new OverloadDetector();
    private @Nullable SeriesSampler sampler;
    private double markSeconds;
    private double loopStartSeconds;
    private long loopsBegun;
    private long loopsSinceMark;
    private long requests;

    private Replay(Plan plan, Starts starts, Settings settings, @Nullable RequestLog log, DoubleConsumer progress)
            throws IOException {
        this.plan = plan;
        this.log = log;
        this.progress = progress;
        if (plan.startsFull()) {
            SettingWarnings.requireHeapToFill(settings);
        }
        sizes = new RecordedSizes(settings);
        IntSupplier assumed = plan.data.lengths(settings);
        traced = new TracedDrive(
                settings,
                plan.spool.hasStoredSizes() && plan.data.yieldsToRecord()
                        ? sizes.lengths(assumed)
                        : page -> assumed.getAsInt());
        drive = traced.drive();
        drive.assume(plan.space.layout());
        if (plan.startsFull()) {
            progress.accept(0);
            if (plan.start == InitialState.PRECONDITIONED) {
                new Preconditioner(drive, starts.tables).run();
            } else {
                SteadyStateDriver.fill(drive, drive.sizeBytes());
            }
            drive.mark();
        } else if (plan.start == InitialState.READ_DATA) {
            starts.readData.writeTo(drive);
        }
        inFlight = drive.requestsInFlight();
    }

    /** Replays the plan on a new drive. {@code progress} is given the share that is done. */
    public static Result run(Plan plan, Settings settings, DoubleConsumer progress) throws IOException {
        return run(plan, new Starts(plan, List.of(settings)), settings, null, progress);
    }

    /** Also puts the requests that the result counts into {@code log}. */
    static Result run(Plan plan, Starts starts, Settings settings, @Nullable RequestLog log, DoubleConsumer progress)
            throws IOException {
        return new Replay(plan, starts, settings, log, progress).run();
    }

    private Result run() throws IOException {
        startCounting();
        if (plan.loops == UNTIL_SETTLED) {
            loopUntilSettled();
        } else {
            loopAsPlanned();
        }
        boolean overloaded = plan.depth == 0
                && overload.isOverloaded(traced.nowSeconds() - markSeconds, inFlight.finish() - markSeconds);
        drive.drain();
        if (log != null) {
            log.finish();
        }
        progress.accept(1);
        DriveStatus end = drive.status();
        return new Result(end, loopsSinceMark, overloaded, sampler == null ? null : sampler.finish(traced));
    }

    private void loopUntilSettled() throws IOException {
        if (plan.spool.totals().count(TraceOperation.WRITE) == 0) {
            loop();
            return;
        }
        new SteadyStateDriver(drive).measure(new SteadyStateDriver.Workload() {
            @Override
            public void loop() throws IOException {
                Replay.this.loop();
            }

            @Override
            public void marked() {
                startCounting();
            }
        });
    }

    private void loopAsPlanned() throws IOException {
        long programmed = -1;
        for (long idle = 0; loopsBegun < plan.loops && !drive.isReadOnly(); ) {
            loop();
            if (plan.loops == UNTIL_WORN_OUT) {
                long before = programmed;
                programmed = drive.inspect().count(Counter.WORDLINES_PROGRAMMED);
                idle = programmed == before ? idle + 1 : 0;
                if (idle == IDLE_LOOPS && !canWearOutPcmSoon()) {
                    break;
                }
            }
        }
    }

    private void startCounting() {
        markSeconds = traced.nowSeconds();
        loopsSinceMark = 0;
        overload = new OverloadDetector();
        if (log != null) {
            log.clear();
        }
        // A drive may wear out long before its loops end, but seldom before it has been filled.
        double count = (double) plan.spool.count();
        double filling = Math.max(count, (double) drive.sizeBytes() / drive.pageBytes());
        sampler = plan.sampled ? new SeriesSampler(Math.min(plannedRequests(), filling), markSeconds) : null;
    }

    private void loop() throws IOException {
        // The next loop starts one mean interval after the last request.
        double loopSeconds = plan.spool.seconds() * (1 + 1.0 / (double) Math.max(1, plan.spool.count() - 1));
        loopStartSeconds = (double) loopsBegun++ * loopSeconds;
        plan.spool.forEach(this::apply);
        loopsSinceMark += drive.isReadOnly() ? 0 : 1;
    }

    private boolean canWearOutPcmSoon() throws IOException {
        DerivedStats seen = DerivedStats.of(drive.status(), true);
        return seen.count(Counter.HOST_WRITES) < MAX_WRITES_TO_WEAR_PCM * seen.pcmLifeShare();
    }

    private boolean apply(TraceRequest request) throws IOException {
        if (request.flushFirst || request.operation == TraceOperation.FLUSH) {
            make(request, true);
        }
        if (request.operation != TraceOperation.FLUSH) {
            make(request, false);
        }
        overload.note(inFlight.inFlight());
        advance();
        if (sampler != null) {
            sampler.note(traced);
        }
        return !drive.isReadOnly();
    }

    /** Makes the request's flush, or the rest of it. */
    private void make(TraceRequest request, boolean flush) throws IOException {
        double seconds = plan.depth > 0
                ? Math.max(markSeconds, inFlight.roomFor(plan.depth))
                : loopStartSeconds + (double) request.timeNanos * 1e-9;
        if (log != null) {
            inFlight.whenNextEnds(log.add(seconds - markSeconds));
        }
        try {
            traced.moveTo(seconds);
            if (flush) {
                drive.flush();
            } else {
                transfer(request);
            }
        } catch (DriveException refused) {
            TracedDrive.rethrowUnlessWear(refused);
        }
    }

    private void transfer(TraceRequest request) throws DriveException {
        long offset = plan.space.map(request.device, request.offsetBytes);
        switch (request.operation) {
            case READ -> drive.read(offset, request.lengthBytes, null);
            case TRIM ->
                drive.zero(offset, plan.space.map(request.device, request.offsetBytes + request.lengthBytes) - offset);
            default -> {
                for (int page = 0; page < request.storedCount; page++) {
                    sizes.note(
                            offset + (long) page * TraceRequest.PAGE_BYTES - offset % TraceRequest.PAGE_BYTES,
                            request.storedBytes[page]);
                }
                drive.write(offset, request.lengthBytes, null, null, Hint.NONE, request.fua);
                if (request.fua) {
                    drive.commit();
                }
            }
        }
    }

    private void advance() throws DriveException {
        if (++requests % REQUESTS_PER_PROGRESS != 0) {
            return;
        }
        if (plan.loops == UNTIL_SETTLED) {
            double laps = (double) SteadyStateDriver.work(drive) * TraceRequest.PAGE_BYTES / (double) drive.sizeBytes();
            progress.accept(laps / (laps + USUAL_LAPS));
        } else {
            progress.accept(
                    plan.loops == UNTIL_WORN_OUT ? drive.inspect().lifeUsed() : (double) requests / plannedRequests());
        }
    }

    private double plannedRequests() {
        return (double) plan.loops * (double) plan.spool.count();
    }
}

package dev.dreamdisk.hfsl.schedule;

import dev.dreamdisk.hfsl.api.RequestKind;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.stats.Counters;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Modelled time, in seconds. A request is a series of steps, each of which takes the first room that it finds on the
 * hardware, and it ends with the last that it waits for. docs/how-it-works/timing.md has the rules.
 */
public final class Timeline {
    /** The depth of the drive's queue (assumed). Further requests wait in the host, in order. */
    public static final int MAX_IN_FLIGHT = 1024;

    /** Up to here, a double rounds a time by far less than {@link Calendar#SLACK_SECONDS}. */
    private static final double PRECISE_SECONDS = 1e5;

    /** A reply that waits for work which a later read may suspend. */
    private record Reply(TimedRequest job, RequestKind kind) {}

    private final Counters counters;
    private final Hardware hardware;
    private final DispatchQueue queue;
    private final TimedStep reused = new TimedStep();
    private final TimeHeap inFlight = new TimeHeap();
    private final CompletionQueue<Reply> held = new CompletionQueue<>(reply -> reply.job.end());

    /** The caller's time from which all others here count, so that microseconds are not lost beside centuries. */
    private double origin;

    private TimedRequest job = new TimedRequest();
    private boolean background;
    private boolean bypassesCache;

    /** Whether requests may arrive before the one under way has ended. */
    private boolean overlapping;

    /** Requests in flight whose end is not known yet. */
    private int undecided;

    /** How far modelled time has been counted; NaN before the first arrival. */
    private double counted = Double.NaN;

    private double lastCompletion;
    private @Nullable DoubleConsumer nextWatcher;

    public Timeline(DriveSpec spec, Counters counters) {
        this.counters = counters;
        hardware = new Hardware(spec, counters);
        queue = new DispatchQueue(spec.settings(), counters, this::run);
    }

    /** Starts a request, or other work that may cost time. */
    public void begin(double seconds) {
        overlapping = true;
        issue(seconds - origin);
    }

    /** Starts a request {@code seconds} after the last one began, or when that ends if it takes longer. */
    public void beginAfterLast(double seconds) {
        decideLast();
        overlapping = false;
        issue(Math.max(job.completion, job.arrival + seconds));
    }

    /** The request comes over the host link, with so many bytes, once the drive's queue has room for it. */
    public void receive(long bytes) {
        if (requestsInFlight() >= MAX_IN_FLIGHT) {
            job.start(job.issued, waitForRoom(MAX_IN_FLIGHT));
        } else if (job.issued > PRECISE_SECONDS && isIdle()) {
            moveOriginToRequest();
        }
        advancePresent();
        hardware.receive(job, bytes);
    }

    /** Commands in the background hold their dies, but the request does not wait for them. */
    public void background(boolean on) {
        background = on;
    }

    /** Waits until the write cache has room for these bytes, if there is one. */
    public void admit(int bytes) {
        if (hardware.cache().exists()) {
            if (queue.keepsSteps() && !hardware.cache().hasRoomAt(job.ready, bytes)) {
                queue.dispatch(job.arrival);
            }
            queue.submit(step(TimedStep.Op.ADMIT, 0, 0, bytes));
        }
    }

    /** Has this request wait for its own programs, as a write with FUA does. */
    public void bypassCache() {
        bypassesCache = true;
    }

    /** Waits for every program of what the write cache has held. */
    public void drain() {
        queue.dispatch(job.arrival);
        queue.submit(step(TimedStep.Op.DRAIN, 0, 0, 0));
    }

    /** Answers the request, with so many bytes. */
    public void end(RequestKind kind, long replyBytes) {
        TimedStep step = step(TimedStep.Op.END, 0, 0, replyBytes);
        step.kind = kind;
        job.watcher = nextWatcher;
        nextWatcher = null;
        undecided++;
        queue.submit(step);
    }

    /** Has the latency of the next request that is answered go to {@code watcher}, once it is known. */
    public void whenNextEnds(DoubleConsumer watcher) {
        nextWatcher = watcher;
    }

    /** Whether the last request's end depends on what comes next: commands to share its dispatch, or reads that suspend. */
    public boolean isUndecided() {
        return !job.isKnown();
    }

    /** For an undecided request: its end once that is known, and NaN until then. */
    public DoubleSupplier laterCompletion() {
        TimedRequest asked = job;
        double askedOrigin = origin;
        return () -> asked.isKnown() ? askedOrigin + asked.completion : Double.NaN;
    }

    /** When the last request ends, if no other comes meanwhile. */
    public double completion() {
        decideLast();
        return origin + job.completion;
    }

    /** Lets time pass without a request, and returns when an undecided one may next become known. */
    public double advanceTo(double seconds) {
        if (queue.keepsSteps()) {
            queue.advanceTo(seconds - origin);
        }
        answerHeld(seconds - origin);
        return origin + Math.min(queue.timerEnd(), held.earliest());
    }

    /** The requests in flight at the last arrival. */
    public int requestsInFlight() {
        return inFlight.size() + undecided;
    }

    /** The first moment from the last arrival on at which fewer than so many requests are in flight. */
    public double roomFor(int depth) {
        return origin + waitForRoom(depth);
    }

    /** Lets every command be dispatched, and returns when the last request ends. */
    public double finish() {
        queue.dispatch(queue.timerEnd());
        answerHeld(Double.POSITIVE_INFINITY);
        return origin + lastCompletion;
    }

    /**
     * Puts the work that follows in the background of the idle time that has passed, which begins so long after the last
     * request. False if there is none left: the dies are busy up to the present, and {@code moreSeconds} beyond.
     */
    public boolean workWhileIdle(double afterSeconds, double moreSeconds) {
        double present = counted + moreSeconds;
        double start = Math.max(lastCompletion + afterSeconds, hardware.present());
        if (undecided > 0 || Math.max(start, hardware.end()) >= present) {
            return false;
        }
        job.ready = start;
        job.lastBackgroundRead = start;
        return true;
    }

    /** Makes all the hardware idle. */
    public void reset() {
        queue.reset();
        answerHeld(Double.POSITIVE_INFINITY);
        hardware.reset();
        inFlight.clear();
        job = new TimedRequest();
        origin = 0;
        counted = Double.NaN;
        lastCompletion = 0;
    }

    /** How many gaps the link and the buses hold in memory. */
    int gapCount() {
        return hardware.gapCount();
    }

    void sense(int wordline, int page, double micros, int bytes) {
        TimedStep step = step(TimedStep.Op.SENSE, wordline, micros, bytes);
        step.page = page;
        queue.submit(step);
    }

    /** Reads a page of the map. In the foreground, the request's later commands wait for it. */
    void lookUp(int wordline, int page, double micros, int bytes, boolean awaited) {
        TimedStep step =
                step(awaited && !background ? TimedStep.Op.LOOK_UP : TimedStep.Op.SENSE, wordline, micros, bytes);
        step.page = page;
        step.background = step.op == TimedStep.Op.SENSE;
        step.awaited = !step.background;
        queue.submit(step);
    }

    /** Fetches more of the page that was last sensed. */
    void send(int wordline, int bytes) {
        queue.submit(step(TimedStep.Op.SEND, wordline, 0, bytes));
    }

    /**
     * Books a program, which starts after the read that its data came from. Behind a write cache, only a request that
     * bypasses the cache waits for it.
     */
    void program(int wordline, double micros, int bytes, int writtenBytes) {
        TimedStep step = step(TimedStep.Op.PROGRAM, wordline, micros, bytes);
        step.cachedBytes = hardware.cache().exists() ? writtenBytes : 0;
        step.awaited &= bypassesCache || !hardware.cache().exists();
        queue.submit(step);
    }

    void erase(int firstWordline, double micros) {
        TimedStep step = step(TimedStep.Op.ERASE, firstWordline, micros, 0);
        step.awaited &= !hardware.cache().exists();
        queue.submit(step);
    }

    void readPcm(int channel, double micros) {
        queue.submit(step(TimedStep.Op.PCM_READ, channel, micros, 0));
    }

    void writePcm(int channel, double micros) {
        queue.submit(step(TimedStep.Op.PCM_WRITE, channel, micros, 0));
    }

    private void issue(double issued) {
        double arrival = Math.max(issued, job.arrival);
        queue.advanceTo(arrival);
        answerHeld(arrival);
        job = (queue.keepsSteps() || !job.movingEnds.isEmpty() ? new TimedRequest() : job).start(issued, arrival);
        background = false;
        bypassesCache = false;
        count(issued);
        while (inFlight.earliest() <= issued) {
            inFlight.remove();
        }
    }

    private void decideLast() {
        if (!job.isDispatched()) {
            queue.advanceTo(queue.timerEnd());
        }
        if (job.held) {
            answer(held.remove(reply -> reply.job.equals(job)));
        }
    }

    private double waitForRoom(int depth) {
        double now = job.arrival;
        while (requestsInFlight() >= depth) {
            if (endNextBy(Math.min(queue.timerEnd(), inFlight.earliest()))) {
                continue;
            }
            if (queue.timerEnd() < inFlight.earliest()) {
                now = Math.max(now, queue.timerEnd());
                queue.advanceTo(now);
            } else {
                now = Math.max(now, inFlight.earliest());
                inFlight.remove();
            }
        }
        return now;
    }

    private boolean isIdle() {
        return held.isEmpty()
                && lastCompletion <= job.issued
                && Double.isInfinite(queue.timerEnd())
                && hardware.isIdleAt(job.issued);
    }

    private void moveOriginToRequest() {
        double seconds = origin + job.issued;
        reset();
        origin = seconds;
        count(0);
    }

    /**
     * Tells the hardware the earliest time that a step can still ask for. Work in idle time is ready before the call
     * that brings it arrives.
     */
    private void advancePresent() {
        double earliest = job.ready < job.arrival ? job.ready : job.arrival;
        hardware.advanceTo(queue.keepsSteps() ? Math.min(earliest, queue.oldestArrival()) : earliest);
    }

    private TimedStep step(TimedStep.Op op, int target, double micros, long bytes) {
        advancePresent();
        TimedStep step = queue.keepsSteps() ? new TimedStep() : reused;
        step.op = op;
        step.job = job;
        step.target = target;
        step.seconds = micros * 1e-6;
        step.bytes = bytes;
        step.background = background;
        step.awaited = !background;
        return step;
    }

    private void run(TimedStep step, double dispatched) {
        hardware.run(step, dispatched);
        if (step.op != TimedStep.Op.END) {
            return;
        }
        if (overlapping && !step.job.movingEnds.isEmpty()) {
            step.job.held = true;
            held.add(new Reply(step.job, step.kind));
        } else {
            complete(step.job, step.kind);
        }
    }

    /** No read that comes from this time on can delay those that have ended by it. */
    private void answerHeld(double time) {
        boolean more = true;
        while (more) {
            more = endNextBy(time);
        }
    }

    /** Ends the next program or held reply, if one is due by this time. */
    private boolean endNextBy(double time) {
        if (hardware.room().endNextBy(Math.min(time, held.earliest()))) {
            return true;
        }
        if (!held.hasEndedBy(time)) {
            return false;
        }
        answer(held.remove());
        return true;
    }

    private void answer(Reply reply) {
        reply.job.completion = reply.job.end();
        reply.job.held = false;
        complete(reply.job, reply.kind);
    }

    private void complete(TimedRequest done, RequestKind kind) {
        counters.addRequest(kind, done.completion - done.issued);
        if (done.watcher != null) {
            done.watcher.accept(done.completion - done.issued);
        }
        count(done.completion);
        lastCompletion = Math.max(lastCompletion, done.completion);
        undecided--;
        inFlight.add(done.completion);
    }

    private void count(double seconds) {
        if (Double.isNaN(counted)) {
            counted = seconds;
            lastCompletion = seconds;
        } else if (seconds > counted) {
            counters.addElapsed(seconds - counted);
            counted = seconds;
        }
    }
}

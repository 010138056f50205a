package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.api.Completion;
import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.RequestKind;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The host of a {@link TracedDrive} in the Java API. It decides when each request arrives, and hears when each ends. */
public final class ModelledHost {
    private final TracedDrive traced;

    /** Those that the listener has yet to hear of. It is not called from within the drive, which it could leave broken. */
    private final Queue<Completion> ended = new ArrayDeque<>();

    private @Nullable Consumer<Completion> listener;
    private boolean reporting;
    private int depth = 1;
    private boolean nextHasTime;
    private double markSeconds;

    public ModelledHost(TracedDrive traced) {
        this.traced = traced;
    }

    /** The time since the mark. */
    public double nowSeconds() {
        return traced.nowSeconds() - markSeconds;
    }

    /** Has the next request arrive so long after the mark. */
    public void arriveAt(double seconds) throws DriveException {
        // Either sum may be the one that rounding leaves equal.
        if (seconds < nowSeconds() && markSeconds + seconds < traced.nowSeconds()) {
            throw new IllegalArgumentException("a request cannot arrive at " + seconds + " s, as the clock is at "
                    + nowSeconds() + " s; give requests in order of time, or call mark() to count from 0 again");
        }
        if (!(seconds <= Hfsl.MAX_CLOCK_SECONDS)) {
            throw new IllegalArgumentException("a request cannot arrive at " + seconds
                    + " s; give the seconds since the mark, up to 10,000 years");
        }
        traced.moveTo(Math.max(traced.nowSeconds(), markSeconds + seconds));
        nextHasTime = true;
    }

    public void keepInFlight(int requests) {
        if (requests < 1 || requests > RequestsInFlight.MAX_DEPTH) {
            throw new IllegalArgumentException(
                    "the depth cannot be " + requests + "; it takes 1 to " + RequestsInFlight.MAX_DEPTH);
        }
        depth = requests;
    }

    public void onCompletion(Consumer<Completion> newListener) {
        listener = newListener;
    }

    /** Moves the clock to the arrival of the request that is made next. */
    public void arrive() throws DriveException {
        if (!nextHasTime) {
            traced.waitForRoom(depth);
        }
        nextHasTime = false;
    }

    /** Has the listener hear of the request that is made next, at the present time. */
    public void watch(RequestKind kind, long offset, long length) {
        if (listener != null) {
            double arrival = nowSeconds();
            traced.drive()
                    .requestsInFlight()
                    .whenNextEnds(seconds -> ended.add(new Completion(kind, offset, length, arrival, seconds * 1e6)));
        }
    }

    /** Moves the clock on until no request is in flight. */
    public void finish() throws DriveException {
        traced.waitForRoom(1);
    }

    /** Counts time from the present. */
    public void mark() {
        markSeconds = traced.nowSeconds();
        nextHasTime = false;
    }

    /**
     * Tells the listener what has ended. It may make more requests, whose turn then comes in this same loop.
     *
     * @return whether the listener was called
     */
    public boolean report() {
        if (reporting || ended.isEmpty()) {
            return false;
        }
        reporting = true;
        try {
            while (listener != null && !ended.isEmpty()) {
                listener.accept(ended.remove());
            }
        } finally {
            reporting = false;
        }
        return true;
    }
}

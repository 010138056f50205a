package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.schedule.Timeline;
import java.util.function.DoubleConsumer;

/** The requests in modelled time, for a caller that chooses when they arrive. It is invalid once the drive's settings change. */
public final class RequestsInFlight {
    public static final int MAX_DEPTH = Timeline.MAX_IN_FLIGHT;

    /** The end of a request whose commands wait for their dispatch. Only the drive's thread may ask. */
    public interface LaterCompletion {
        boolean isKnown();

        /**
         * The {@link System#nanoTime} of the request's end if that is known, and otherwise the time by which it will
         * be.
         */
        long nanos();
    }

    private final Timeline timeline;

    RequestsInFlight(Timeline timeline) {
        this.timeline = timeline;
    }

    /**
     * The requests in flight at the last arrival. Those past {@link #MAX_DEPTH} wait in the host, and are not counted.
     */
    public int inFlight() {
        return timeline.requestsInFlight();
    }

    /** The first second, from the last arrival on, at which fewer than {@code depth} requests are in flight. */
    public double roomFor(int depth) {
        return timeline.roomFor(depth);
    }

    /**
     * Gives {@code watcher} the latency in seconds of the next read, write or flush. That may be in a later call of the
     * drive, so it must neither throw nor use the drive. A request that is refused has none, so call this before each.
     */
    public void whenNextEnds(DoubleConsumer watcher) {
        timeline.whenNextEnds(watcher);
    }

    /** The second at which the last request ends, if no more arrive. */
    public double finish() {
        return timeline.finish();
    }
}

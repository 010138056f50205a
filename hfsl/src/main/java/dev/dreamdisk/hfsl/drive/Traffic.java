package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.schedule.Timeline;

/** The requests in modelled time, for a caller that chooses when they arrive. It holds until the drive's settings change. */
public final class Traffic {
    public static final int MAX_DEPTH = Timeline.MAX_IN_FLIGHT;

    /** The end of a request whose commands wait for their dispatch. Only the drive's thread may ask. */
    public interface LaterCompletion {
        boolean isKnown();

        /** Its {@link System#nanoTime} if it is known, and otherwise that by which it will be. */
        long nanos();
    }

    private final Timeline timeline;

    Traffic(Timeline timeline) {
        this.timeline = timeline;
    }

    /** As of the last arrival. Those past {@link #MAX_DEPTH} wait in the host, and are not counted. */
    public int inFlight() {
        return timeline.requestsInFlight();
    }

    /** The first second, from the last arrival on, at which fewer than so many are in flight. */
    public double roomFor(int depth) {
        return timeline.roomFor(depth);
    }

    /** The second at which the last request ends, if no more arrive. */
    public double finish() {
        return timeline.finish();
    }
}

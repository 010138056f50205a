package dev.dreamdisk.tools.replay;

import dev.dreamdisk.hfsl.drive.RequestsInFlight;

/** Tells a trace that comes faster than the drive can serve from one that only has bursts. */
final class OverloadDetector {
    /** A few requests are in flight at the end of any trace. */
    private static final int FEW = 32;

    private static final double LATE_SHARE = 0.02;

    private long requests;
    private long behind;
    private int lastInFlight;

    /** Call after each request. */
    void note(int inFlight) {
        requests++;
        behind += inFlight >= RequestsInFlight.MAX_DEPTH ? 1 : 0;
        lastInFlight = inFlight;
    }

    /** Whether over a tenth of the requests met a long queue, or the drive was still well behind when the last one came. */
    boolean isOverloaded(double lastArrivalSeconds, double endSeconds) {
        return 10 * behind > requests || (lastInFlight > FEW && endSeconds > (1 + LATE_SHARE) * lastArrivalSeconds);
    }
}

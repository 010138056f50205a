package dev.dreamdisk.tools.trace;

import java.io.IOException;

/** Turns a trace's timestamps into a clock that starts at zero and never runs backwards. One thread owns it. */
final class TraceClock {
    private static final long HOUR_NANOS = 3600 * Units.SECOND;
    private static final long YEAR_NANOS = 365 * 24 * HOUR_NANOS;
    private static final long MAX_NANOS = 100 * YEAR_NANOS;

    /** Events of different CPUs are out of order by less than this. More is a new start. */
    private static final long REORDER_NANOS = 10 * Units.SECOND;

    private final Notes.Tally outOfOrder;
    private final Notes.Tally restarts;
    private final Notes.Tally pauses;
    private final Notes.Tally jumps;
    private boolean started;
    private long latestWhole;
    private long latestRestNanos;
    private long nowNanos;

    TraceClock(Notes notes) {
        outOfOrder = notes.tally("the time steps back by up to 10 s; the order of the lines was kept");
        restarts = notes.tally("the time jumps back by more than 10 s; the clock went on from where it was");
        pauses = notes.tally("the time jumps ahead by more than an hour; the drive rested for that long");
        jumps = notes.tally("the time jumps ahead by more than a year; the jump was left out");
    }

    /** Moves to a timestamp. Only differences are put in nanoseconds, as Windows timestamps would overflow. */
    long moveTo(long whole, long billionths, long unitNanos, Line line) throws IOException {
        long restNanos = billionths == 0 ? 0 : Math.round(billionths * (unitNanos / 1e9));
        if (started) {
            double roughNanos = ((double) whole - latestWhole) * unitNanos;
            long stepNanos = Math.abs(roughNanos) > 2.0 * YEAR_NANOS
                    ? (long) roughNanos
                    : (whole - latestWhole) * unitNanos + restNanos - latestRestNanos;
            if (stepNanos < -REORDER_NANOS) {
                restarts.add(line);
            } else if (stepNanos < 0) {
                outOfOrder.add(line);
                return nowNanos;
            } else if (stepNanos > YEAR_NANOS) {
                jumps.add(line);
            } else {
                advance(stepNanos, line);
            }
        }
        started = true;
        latestWhole = whole;
        latestRestNanos = restNanos;
        return nowNanos;
    }

    /** The next timestamp counts from a new zero. */
    void restart() {
        started = false;
    }

    private void advance(long stepNanos, Line line) throws IOException {
        if (stepNanos > HOUR_NANOS) {
            pauses.add(line);
        }
        nowNanos += stepNanos;
        if (nowNanos > MAX_NANOS) {
            throw line.error("the trace is 100 years long by here; give the unit of time, as in --units time=ns");
        }
    }
}

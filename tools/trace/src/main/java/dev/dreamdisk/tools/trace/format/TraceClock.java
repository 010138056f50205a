package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.ColumnRole;
import dev.dreamdisk.tools.trace.Order;
import dev.dreamdisk.tools.trace.Units;
import dev.dreamdisk.tools.trace.line.ReadNotes;
import dev.dreamdisk.tools.trace.line.TraceLine;
import java.io.IOException;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * Turns a file's timestamps into a clock that starts at zero. It never runs backwards, unless the lines are to be sorted:
 * dates mean the same wherever they stand, while other times may start again.
 */
final class TraceClock {
    private static final long MAX_NANOS = 100 * Units.YEAR;

    /** Events of different CPUs are out of order by less than this. More is a new start. */
    private static final long REORDER_NANOS = 10 * Units.SECOND;

    /** It takes this many late lines to show that a table's time has started again. */
    private static final int MIN_LATE_LINES = 8;

    /** Each run costs some memory in the merge. */
    private static final int MAX_RUNS = 1 << 17;

    private final ReadNotes.LineCounter outOfOrder;
    private final ReadNotes.LineCounter restarts;
    private final ReadNotes.LineCounter unsorted;
    private final ReadNotes.LineCounter jumps;
    private @Nullable Order order;
    private boolean dated;
    private BigInteger baseNanos = BigInteger.ZERO;
    private @Nullable BigInteger originNanos;
    private int runs = 1;
    private boolean started;
    private boolean justWentBack;
    private long latestWhole;
    private long latestRestNanos;
    private long leftWhole;
    private long leftRestNanos;
    private long nowNanos;
    private long advances;
    private long leaps;
    private boolean sortsLateLines;
    private long lines;
    private long lateLines;
    private double latenessNanos;
    private long newStarts;

    /** With no {@code order}, the first timestamp decides. */
    TraceClock(ReadNotes notes, @Nullable Order order) {
        this.order = order;
        outOfOrder = notes.tally("the time steps back by up to 10 s; the order of the lines was kept");
        restarts = notes.tally("the time jumps back by more than 10 s; the clock went on from where it was"
                + (order == null ? "; if all lines share one clock, --order time sorts them" : ""));
        unsorted = notes.tally(
                "the time steps back, so the requests were sorted by time; --order given keeps the order of the lines");
        jumps = notes.tally("the time jumps ahead by more than a year; the jump was left out");
    }

    /**
     * Has late lines sorted into place, unless the user gave an order. A table may list requests as they complete.
     *
     * @param oneClock whether the format never starts its times again, so that any step back is a late line
     */
    void sortLateLines(boolean oneClock) {
        sortsLateLines = order == null;
        order = order == null && oneClock ? Order.TIME : order;
    }

    /** Moves to a timestamp. Only differences are put in nanoseconds, as Windows timestamps would overflow. */
    long moveTo(long whole, long billionths, long unitNanos, TraceLine line) throws IOException {
        long restNanos = billionths == 0 ? 0 : Math.round(billionths * (unitNanos / 1e9));
        if (order == Order.TIME && started) {
            leaveRunIfFar(whole, restNanos, unitNanos, line);
        }
        if (originNanos == null) {
            originNanos = BigInteger.valueOf(whole)
                    .multiply(BigInteger.valueOf(unitNanos))
                    .add(BigInteger.valueOf(restNanos))
                    .add(baseNanos);
            dated = runs == 1 ? Units.isDate((double) whole, unitNanos) : dated;
            order = order != null ? order : dated ? Order.TIME : Order.GIVEN;
        }
        if (order == Order.TIME) {
            stepFreely(whole, restNanos, unitNanos, line);
            return nowNanos;
        }
        return stepForward(whole, restNanos, unitNanos, line);
    }

    /** The merge leaves out the years between runs, and a run's own times stay small. */
    private void leaveRunIfFar(long whole, long restNanos, long unitNanos, TraceLine line) throws IOException {
        double stepNanos = (double) nanosBetween(latestWhole, latestRestNanos, whole, restNanos, unitNanos);
        if (Math.abs(stepNanos) > Units.YEAR || Math.abs(stepNanos + (double) nowNanos) > Units.YEAR) {
            if (runs == MAX_RUNS) {
                throw line.error("the times lie years apart too often; give a smaller unit with --units time=UNIT");
            }
            leaps++;
            startRun();
        }
    }

    private void stepFreely(long whole, long restNanos, long unitNanos, TraceLine line) {
        long stepNanos = started ? nanosBetween(latestWhole, latestRestNanos, whole, restNanos, unitNanos) : 0;
        if (stepNanos < 0) {
            unsorted.add(line);
        }
        advances += stepNanos == 0 ? 0 : 1;
        nowNanos += stepNanos;
        standAt(whole, restNanos);
    }

    private void standAt(long whole, long restNanos) {
        started = true;
        latestWhole = whole;
        latestRestNanos = restNanos;
    }

    private long stepForward(long whole, long restNanos, long unitNanos, TraceLine line) throws IOException {
        // One stray line, such as a request that was answered late, is no new start.
        if (justWentBack
                && nanosBetween(leftWhole, leftRestNanos, whole, restNanos, unitNanos) >= -REORDER_NANOS
                && nanosBetween(latestWhole, latestRestNanos, whole, restNanos, unitNanos) > REORDER_NANOS) {
            latestWhole = leftWhole;
            latestRestNanos = leftRestNanos;
            newStarts--;
        }
        lines++;
        justWentBack = false;
        long stepNanos = started ? nanosBetween(latestWhole, latestRestNanos, whole, restNanos, unitNanos) : 0;
        if (stepNanos < -REORDER_NANOS) {
            restarts.add(line);
            newStarts++;
            justWentBack = true;
            leftWhole = latestWhole;
            leftRestNanos = latestRestNanos;
        } else if (stepNanos < 0 && sortsLateLines) {
            unsorted.add(line);
            lateLines++;
            latenessNanos -= (double) stepNanos;
            return nowNanos + stepNanos;
        } else if (stepNanos < 0) {
            outOfOrder.add(line);
            return nowNanos;
        } else if (stepNanos > Units.YEAR) {
            jumps.add(line);
            leaps++;
        } else if (stepNanos > 0) {
            advance(stepNanos, line);
        }
        standAt(whole, restNanos);
        return nowNanos;
    }

    private static long nanosBetween(long fromWhole, long fromRest, long toWhole, long toRest, long unitNanos) {
        double roughNanos = ((double) toWhole - (double) fromWhole) * (double) unitNanos;
        return Math.abs(roughNanos) > 2.0 * Units.YEAR
                ? (long) roughNanos
                : (toWhole - fromWhole) * unitNanos + toRest - fromRest;
    }

    /** The next timestamp counts from a new zero, and follows what came before. */
    void restart() {
        started = false;
        justWentBack = false;
    }

    /** The next timestamps start a new run, which is to be merged with the earlier ones. */
    void startRun() {
        if (runs < MAX_RUNS) {
            runs++;
            restart();
            originNanos = null;
            nowNanos = 0;
        }
    }

    /** As {@link #startRun}, for timestamps that count from this time. */
    void startRunAt(long nanos) {
        startRun();
        baseNanos = BigInteger.valueOf(nanos);
    }

    /** Whether it started within the first second, and has run since. */
    boolean countsFromZero() {
        return nowNanos > 0 && originNanos().abs().compareTo(BigInteger.valueOf(Units.SECOND)) < 0;
    }

    boolean startedAtDate() {
        return dated;
    }

    /** Whether it has jumped by more than a year. */
    boolean hasLeapt() {
        return leaps > 0;
    }

    /** The number of the current run, from 1. */
    int run() {
        return runs;
    }

    /** The timestamp at which this run's clock is zero. */
    BigInteger originNanos() {
        return originNanos == null ? BigInteger.ZERO : originNanos;
    }

    /** A clock may be set once or twice. If leaps are the rule, the unit is wrong. */
    void checkUnit(String file, long unitNanos) throws IOException {
        if (leaps > 2 && 4 * leaps > advances) {
            throw new IOException(file + ": with times in " + Units.describe(ColumnRole.TIME, unitNanos) + ", " + leaps
                    + " of its steps would be years long; give a smaller unit with --units time=UNIT");
        }
    }

    /** Rows that go back and stay there may be grouped by device, or be a piece with a clock of its own. */
    void checkOrder(String file) throws IOException {
        boolean startsAgain = newStarts > (justWentBack ? 1 : 0);
        boolean farBehind = lateLines >= MIN_LATE_LINES && 10 * latenessNanos / (double) lines > (double) nowNanos;
        if (sortsLateLines && !hasLeapt() && (startsAgain || farBehind)) {
            throw new IOException(file + ": the time goes back and runs on from there; add --order time if all lines"
                    + " share one clock, or --order given if they ran in the order in which they stand");
        }
    }

    private void advance(long stepNanos, TraceLine line) throws IOException {

        advances++;
        nowNanos += stepNanos;
        if (nowNanos > MAX_NANOS) {
            throw line.error("the trace is 100 years long by here; give a smaller unit with --units time=UNIT");
        }
    }
}

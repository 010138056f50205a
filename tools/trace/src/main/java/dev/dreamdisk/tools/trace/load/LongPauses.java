package dev.dreamdisk.tools.trace.load;

import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.trace.Totals;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.source.TraceDescription;
import java.io.IOException;
import java.util.List;

/** Decides whether the long pauses of a trace are rest, which heals flash, or a clock that was set. */
final class LongPauses {
    /** A clock is set a few times at most, and more pauses are the workload's rhythm. */
    private static final int MAX_SETTINGS = 8;

    /** With fewer requests than this for each pause, the trace is sparse, or written by hand. */
    private static final int MIN_REQUESTS = 32;

    private static final double NEARLY_ALL = 0.99;

    private LongPauses() {}

    /** For a spool that is in order. {@code maxNanos} is the user's limit, or 0. Returns the notes. */
    static List<String> settle(Spool spool, String name, TraceDescription.ClockTrust clock, long maxNanos)
            throws IOException {
        if (maxNanos > 0) {
            return leaveOut(spool, maxNanos, "as --max-pause asks");
        }
        Totals totals = spool.totals();
        if (totals.pauses() == 0) {
            return List.of();
        }
        String found = describe(totals.pauses(), Totals.PAUSE_NANOS, totals.pausedSeconds());
        boolean dominant = totals.pausedSeconds() > NEARLY_ALL * totals.seconds()
                && totals.count() >= MIN_REQUESTS * totals.pauses();
        if (dominant && clock == TraceDescription.ClockTrust.SET) {
            return leaveOut(
                    spool, Totals.PAUSE_NANOS, "as the clock was being set; --max-pause 365d keeps such pauses");
        }
        if (dominant && clock == TraceDescription.ClockTrust.SETTABLE && totals.pauses() <= MAX_SETTINGS) {
            throw new IOException(
                    name + " has " + found + " and lasts " + Human.duration(totals.seconds() - totals.pausedSeconds())
                            + " otherwise; add --max-pause 1h if its clock was set, or --max-pause 365d if the drive rested");
        }
        return List.of(found + " taken as rest; if a clock was set, add --max-pause 1h");
    }

    private static List<String> leaveOut(Spool spool, long maxNanos, String reason) throws IOException {
        long pauses = 0;
        long cutNanos = 0;
        try (Spool shorter = new Spool()) {
            Spool.Cursor cursor = spool.new Cursor(0, spool.position(), Spool.BUFFER_BYTES, 0);
            for (long lastNanos = spool.totals().firstNanos(); cursor.next(); ) {
                TraceRequest request = cursor.request;
                if (request.timeNanos - lastNanos > maxNanos) {
                    pauses++;
                    cutNanos += request.timeNanos - lastNanos;
                }
                lastNanos = request.timeNanos;
                request.timeNanos -= cutNanos;
                shorter.add(request);
            }
            shorter.finish();
            spool.swap(shorter);
        }
        return pauses == 0
                ? List.of()
                : List.of(describe(pauses, maxNanos, (double) cutNanos / 1e9) + " left out, " + reason);
    }

    private static String describe(long pauses, long overNanos, double seconds) {
        return pauses == 1
                ? "a pause of " + Human.duration(seconds)
                : Human.format(
                        "%,d pauses of over %s (%s in all)",
                        pauses, Human.duration((double) overNanos / 1e9), Human.duration(seconds));
    }
}

package dev.dreamdisk.hfsl.schedule;

import java.util.function.DoubleSupplier;

/**
 * The bookings of a resource that does one thing at a time. Out of order, work gets the first gap that it fits, so one
 * command that has to wait holds up no other. Only gaps in the past are forgotten, so the memory follows the work in
 * flight.
 */
final class Calendar {
    /** The tolerance for comparing times, whose sums are not exact. */
    static final double SLACK_SECONDS = 1e-9;

    private final GapTree gaps = new GapTree();
    private final DoubleSupplier present;

    /** All time from here on is free. */
    private double end;

    private Calendar(DoubleSupplier present) {
        this.present = present;
    }

    /** A calendar that books work in the order of arrival, and so keeps no gaps. */
    static Calendar inOrder() {
        return new Calendar(() -> Double.POSITIVE_INFINITY);
    }

    /** No work may ask for a time before {@code present}, which only a {@link #clear} lets go back. */
    static Calendar outOfOrder(DoubleSupplier present) {
        return new Calendar(present);
    }

    /** Takes the first gap of this length from {@code earliest} on, and returns its start. */
    double reserve(double earliest, double seconds) {
        if (seconds == 0) {
            return earliest;
        }
        if (earliest < end) {
            double start = gaps.take(earliest, seconds);
            if (!Double.isNaN(start)) {
                return start;
            }
        } else if (earliest - end >= SLACK_SECONDS) {
            leaveGapUntil(earliest);
        }
        double start = earliest > end ? earliest : end;
        end = start + seconds;
        return start;
    }

    /** When the last work ends. */
    double end() {
        return end;
    }

    /** How many gaps it holds in memory. */
    int gapCount() {
        return gaps.count();
    }

    void clear() {
        gaps.clear();
        end = 0;
    }

    private void leaveGapUntil(double time) {
        double now = present.getAsDouble();
        if (time <= now) {
            gaps.clear();
        } else {
            gaps.forgetBefore(now);
            gaps.add(end, time);
        }
    }
}

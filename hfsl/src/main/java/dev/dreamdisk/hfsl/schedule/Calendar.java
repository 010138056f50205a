package dev.dreamdisk.hfsl.schedule;

import java.util.Arrays;

/**
 * When something that does one thing at a time is taken. Out of order, work gets the first gap that it fits, so one
 * command that has to wait holds up no other. Owned by the HFSL thread.
 */
final class Calendar {
    /** Past this many spans, the gaps in the earlier half are given up. */
    private static final int MAX_SPANS = 128;

    /** Sums of times are not exact. */
    static final double SLACK_SECONDS = 1e-9;

    private final double[] starts = new double[MAX_SPANS + 1];
    private final double[] ends = new double[MAX_SPANS + 1];
    private final boolean inOrder;
    private int spans;

    /** No work starts before it. */
    private double floor;

    private Calendar(boolean inOrder) {
        this.inOrder = inOrder;
    }

    static Calendar inOrder() {
        return new Calendar(true);
    }

    static Calendar outOfOrder() {
        return new Calendar(false);
    }

    /** Takes the first gap of this length from {@code earliest} on, and returns its start. */
    double reserve(double earliest, double seconds) {
        if (seconds == 0) {
            return earliest;
        }
        double start = earliest > floor ? earliest : floor;
        if (inOrder) {
            floor = start + seconds;
            return start;
        }
        int next = firstEndingAfter(start);
        for (; next < spans && starts[next] < start + seconds - SLACK_SECONDS; next++) {
            start = ends[next];
        }
        take(next, start, start + seconds);
        return start;
    }

    /** When the last work ends. */
    double end() {
        return spans == 0 ? floor : ends[spans - 1];
    }

    void clear() {
        spans = 0;
        floor = 0;
    }

    private int firstEndingAfter(double time) {
        if (spans == 0 || ends[spans - 1] <= time) {
            return spans;
        }
        int found = Arrays.binarySearch(ends, 0, spans, time);
        return found < 0 ? -found - 1 : found + 1;
    }

    private void take(int next, double start, double end) {
        boolean joinsLast = next > 0 && start - ends[next - 1] < SLACK_SECONDS;
        boolean joinsNext = next < spans && starts[next] - end < SLACK_SECONDS;
        if (joinsLast && joinsNext) {
            ends[next - 1] = ends[next];
            shift(next + 1, next);
        } else if (joinsLast) {
            ends[next - 1] = end;
        } else if (joinsNext) {
            starts[next] = start;
        } else {
            shift(next, next + 1);
            starts[next] = start;
            ends[next] = end;
        }
        if (spans > MAX_SPANS) {
            floor = ends[MAX_SPANS / 2 - 1];
            shift(MAX_SPANS / 2, 0);
        }
    }

    private void shift(int from, int to) {
        System.arraycopy(starts, from, starts, to, spans - from);
        System.arraycopy(ends, from, ends, to, spans - from);
        spans += to - from;
    }
}

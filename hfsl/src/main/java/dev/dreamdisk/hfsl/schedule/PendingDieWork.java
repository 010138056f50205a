package dev.dreamdisk.hfsl.schedule;

import java.util.Comparator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * The programs and erases of one die that have not ended, and how much suspending reads have delayed them. Most reads
 * delay all of them, which takes one addition. Times are in seconds.
 */
final class PendingDieWork {
    /** A program or an erase. */
    final class Booking {
        /** Its place in the die's calendar, which does not move. */
        private double start;

        private double bookedEnd;

        /** While it is in the backlog, {@link #sharedDelay} comes on top. */
        private double ownDelay;

        private boolean inBacklog;

        double delay() {
            return inBacklog ? ownDelay + sharedDelay : ownDelay;
        }

        /** If no more reads come. */
        double end() {
            return bookedEnd + delay();
        }
    }

    private final PriorityQueue<Booking> bookings = new PriorityQueue<>(Comparator.comparingDouble(Booking::end));
    private final @Nullable Booking reused;
    private double sharedDelay;
    private double lastStart;

    /** Unless bookings are {@code kept}, by a write cache or for reads to put back, each holds only until the next. */
    PendingDieWork(boolean kept) {
        reused = kept ? null : new Booking();
    }

    /** Its end stays where it is, unless it is given to {@link #follow}. */
    Booking book(double start, double end, double delay) {
        Booking booking = reused == null ? new Booking() : reused;
        booking.start = start;
        booking.bookedEnd = end;
        booking.ownDelay = delay;
        return booking;
    }

    /** Lets reads put a booking back. None can come before {@code present}. */
    void follow(Booking booking, double present) {
        dropEndedBy(present);
        booking.ownDelay -= sharedDelay;
        booking.inBacklog = true;
        bookings.add(booking);
        lastStart = Math.max(lastStart, booking.start);
    }

    /** A read takes so long from {@code time} on. The work before the free span at {@code gap} moves up into that. */
    void putBack(double time, double seconds, double gap) {
        dropEndedBy(time);
        sharedDelay += seconds;
        if (lastStart >= gap) {
            for (Booking booking : bookings) {
                booking.ownDelay -= booking.start >= gap ? seconds : 0;
            }
        }
    }

    void clear() {
        dropEndedBy(Double.POSITIVE_INFINITY);
        sharedDelay = 0;
        lastStart = 0;
    }

    private void dropEndedBy(double time) {
        while (!bookings.isEmpty() && bookings.element().end() <= time) {
            Booking ended = bookings.remove();
            ended.ownDelay = ended.delay();
            ended.inBacklog = false;
        }
    }
}

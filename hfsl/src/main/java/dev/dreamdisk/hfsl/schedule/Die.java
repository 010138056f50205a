package dev.dreamdisk.hfsl.schedule;

import dev.dreamdisk.hfsl.schedule.PendingDieWork.Booking;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Books commands on one die and on the bus that it shares. The die is held for a command's transfer too. Times
 * are in seconds.
 */
final class Die {
    /** The latest sensing or program of one kind. Until it starts, other planes may join it. */
    private static final class Operation {
        long key = -1;
        double start;
        double end;
        int planes;

        @Nullable
        Booking first;
    }

    private final Calendar array;
    private final Calendar bus;
    private final int planes;
    private final PendingDieWork backlog;
    private final Operation[] senses = new Operation[4];
    private final Operation[] programs = {new Operation(), new Operation()};

    private double lastSensed;
    private double urgentReadsEnd;
    private boolean lastReadUrgent;

    Die(Calendar array, Calendar bus, int planes, PendingDieWork backlog) {
        this.backlog = backlog;
        this.array = array;
        this.bus = bus;
        this.planes = planes;
        Arrays.setAll(senses, page -> new Operation());
    }

    /** Lets a sensing share the last one of that page, if that is of the same row, in another plane and yet to start. */
    boolean joinSense(double earliest, int page, long row, int plane) {
        Operation last = senses[page];
        if (last.key != row || last.start < earliest || (last.planes >>> plane & 1) != 0) {
            return false;
        }
        last.planes |= 1 << plane;
        lastSensed = last.end;
        return true;
    }

    /** Senses in its turn, sends the data, and returns when that has gone. */
    double read(double earliest, double sense, double transfer) {
        lastReadUrgent = false;
        lastSensed = array.reserve(earliest, sense + transfer) + sense;
        return bus.reserve(lastSensed, transfer) + transfer;
    }

    /**
     * The same ahead of all but other such reads. What it interrupts is put back, and so is later work. A read that
     * waits for another finds the die suspended already.
     */
    double readUrgently(double earliest, double sense, double transfer, double suspension) {
        double start = Math.max(earliest, urgentReadsEnd);
        boolean interrupts = cutIn(start, sense + transfer);
        if (interrupts && earliest >= urgentReadsEnd) {
            cutIn(start, suspension);
            start += suspension;
        }
        lastReadUrgent = true;
        lastSensed = start + sense;
        urgentReadsEnd = lastSensed + transfer;
        return bus.reserve(lastSensed, transfer) + transfer;
    }

    /** Makes the read just made one that other planes may join. */
    void offerSense(int page, long row, int plane, double sense) {
        Operation last = senses[page];
        last.key = row;
        last.start = lastSensed - sense;
        last.end = lastSensed;
        last.planes = 1 << plane;
    }

    /** Sends more of what was last sensed. */
    double send(double earliest, double transfer) {
        double from = Math.max(earliest, lastSensed);
        if (lastReadUrgent) {
            cutIn(from, transfer);
            urgentReadsEnd += transfer;
        } else {
            array.reserve(from, transfer);
        }
        return bus.reserve(from, transfer) + transfer;
    }

    /** Whether a program would share the last of its kind: one as long, with a free plane, that is yet to start. */
    boolean canJoinProgram(double earliest, double program, boolean oneBit) {
        Operation last = programs[oneBit ? 1 : 0];
        return last.planes < planes && last.start >= earliest && last.key == Double.doubleToRawLongBits(program);
    }

    /** Takes the data, and programs it. */
    Booking program(double earliest, double transfer, double program, boolean oneBit) {
        Operation last = programs[oneBit ? 1 : 0];
        if (canJoinProgram(earliest, program, oneBit)) {
            last.planes++;
            array.reserve(last.start, transfer);
        } else {
            last.key = Double.doubleToRawLongBits(program);
            last.planes = 1;
            last.start = array.reserve(earliest, transfer + program);
            last.first = null;
        }
        double end = bus.reserve(last.start, transfer) + transfer + program;
        if (last.first != null) {
            return backlog.book(last.start, end, last.first.delay());
        }
        last.first = backlog.book(last.start, end, 0);
        return last.first;
    }

    Booking erase(double earliest, double seconds) {
        double start = array.reserve(earliest, seconds);
        return backlog.book(start, start + seconds, 0);
    }

    /** Lets urgent reads put back what was just booked. None can come before {@code present}. */
    void follow(Booking booking, double present) {
        backlog.follow(booking, present);
    }

    double end() {
        return array.end();
    }

    void reset() {
        array.clear();
        bus.clear();
        backlog.clear();
        lastSensed = 0;
        urgentReadsEnd = 0;
        Stream.concat(Stream.of(senses), Stream.of(programs)).forEach(operation -> operation.key = -1);
    }

    /** Takes the die at once, and returns whether that puts other work back. The calendar loses its first gap that fits. */
    private boolean cutIn(double time, double seconds) {
        double gap = array.reserve(time, seconds);
        boolean interrupts = gap > time + Calendar.SLACK_SECONDS;
        if (interrupts) {
            backlog.putBack(time, seconds, gap);
        }
        return interrupts;
    }
}

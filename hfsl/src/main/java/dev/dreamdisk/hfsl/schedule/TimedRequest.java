package dev.dreamdisk.hfsl.schedule;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** One request in modelled time, in seconds. */
final class TimedRequest {
    /** When the host made it. Its latency counts from here. */
    double issued;

    /** When the drive took it, which is later if the drive's queue was full. */
    double arrival;

    /** When its next command could start: its data is in, and its place is known. */
    double ready;

    double completion;

    /** When the data for its next program has been read, in the foreground and in the background. */
    double lastRead;

    double lastBackgroundRead;

    /** Its steps that wait for a dispatch, not counting those that it will not wait for. */
    int queued;

    /** What it waits for that a read may yet put back. Each gives the earliest time at which it can end. */
    final List<DoubleSupplier> movingEnds = new ArrayList<>();

    /** Whether its reply waits to see how far those are put back. */
    boolean held;

    /** Who is told its latency. */
    @Nullable
    DoubleConsumer watcher;

    TimedRequest start(double issuedSeconds, double arrivalSeconds) {
        issued = issuedSeconds;
        arrival = arrivalSeconds;
        ready = arrivalSeconds;
        completion = arrivalSeconds;
        lastRead = arrivalSeconds;
        lastBackgroundRead = arrivalSeconds;
        movingEnds.clear();
        return this;
    }

    /** The earliest time at which it can end. */
    double end() {
        double end = completion;
        for (DoubleSupplier moving : movingEnds) {
            end = Math.max(end, moving.getAsDouble());
        }
        return end;
    }

    /** False while one of its commands waits for a dispatch. */
    boolean isDispatched() {
        return queued == 0;
    }

    /** False while later requests may change its end. */
    boolean isKnown() {
        return isDispatched() && !held;
    }
}

package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.schedule.Flash;
import dev.dreamdisk.hfsl.schedule.Timeline;
import java.io.IOException;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** The device clock, and when each request arrives in the model of latency. Owned by the HFSL thread. */
final class Pacer {
    /** Under a large time scale, modelled time starts afresh here, before microseconds are lost in rounding. */
    private static final double MAX_SERIAL_SECONDS = 1e7;

    private final RunOptions options;
    private final long startNanos = System.nanoTime();
    private double clockAtOpenSeconds;
    private double lastArrival;
    private double lastElapsed;

    Pacer(RunOptions options, double clockAtOpenSeconds) {
        this.options = options;
        this.clockAtOpenSeconds = clockAtOpenSeconds;
    }

    double nowSeconds() {
        return clockAtOpenSeconds + options.elapsedSeconds().getAsDouble();
    }

    void skip(double idleSeconds) {
        clockAtOpenSeconds += idleSeconds;
    }

    /** Starts the next request. */
    void begin(Flash flash, Timeline timeline) throws IOException {
        double elapsed = options.elapsedSeconds().getAsDouble();
        flash.begin(clockAtOpenSeconds + elapsed);
        lastArrival = switch (options.pace()) {
            case NONE -> timeline.completion();
            case SERIAL -> serialArrival(timeline, elapsed - lastElapsed);
            case REAL -> realSeconds();
            case TRACE -> elapsed;
        };
        lastElapsed = elapsed;
        timeline.begin(lastArrival);
    }

    /** See {@link Hfsl#completionNanos}. */
    long completionNanos(Timeline timeline) {
        return options.pace() == RunOptions.Pace.REAL && !timeline.isUndecided() ? nanosOf(timeline.completion()) : 0;
    }

    /** See {@link Hfsl#laterCompletion}. */
    Traffic.@Nullable LaterCompletion laterCompletion(Timeline timeline) {
        if (options.pace() != RunOptions.Pace.REAL || !timeline.isUndecided()) {
            return null;
        }
        DoubleSupplier completion = timeline.laterCompletion();
        return new Traffic.LaterCompletion() {
            private double timerEnd;

            @Override
            public boolean isKnown() {
                timerEnd = timeline.advanceTo(realSeconds());
                return !Double.isNaN(completion.getAsDouble());
            }

            @Override
            public long nanos() {
                return nanosOf(isKnown() ? completion.getAsDouble() : timerEnd);
            }
        };
    }

    private double serialArrival(Timeline timeline, double passedSeconds) {
        if (lastArrival > MAX_SERIAL_SECONDS) {
            timeline.reset();
            lastArrival = 0;
        }
        return Math.max(timeline.completion(), lastArrival + Math.min(MAX_SERIAL_SECONDS / 10, passedSeconds));
    }

    private double realSeconds() {
        return (double) (System.nanoTime() - startNanos) * 1e-9;
    }

    private long nanosOf(double seconds) {
        return startNanos + (long) (seconds * 1e9);
    }
}

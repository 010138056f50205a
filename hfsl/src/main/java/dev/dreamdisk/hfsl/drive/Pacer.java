package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.schedule.Flash;
import dev.dreamdisk.hfsl.schedule.Timeline;
import java.io.IOException;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** The device clock, and when each request arrives in the model of latency. */
final class Pacer {
    private final RunOptions options;
    private final long startNanos = System.nanoTime();
    private double clockAtOpenSeconds;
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
        switch (options.pace()) {
            case NONE -> timeline.beginAfterLast(0);
            case SERIAL -> timeline.beginAfterLast(elapsed - lastElapsed);
            case REAL -> timeline.begin(realSeconds());
            case TRACE -> timeline.begin(elapsed);
        }
        lastElapsed = elapsed;
    }

    /** See {@link Hfsl#completionNanos}. */
    long completionNanos(Timeline timeline) {
        return options.pace() == RunOptions.Pace.REAL && !timeline.isUndecided() ? nanosOf(timeline.completion()) : 0;
    }

    /** See {@link Hfsl#laterCompletion}. */
    RequestsInFlight.@Nullable LaterCompletion laterCompletion(Timeline timeline) {
        if (options.pace() != RunOptions.Pace.REAL || !timeline.isUndecided()) {
            return null;
        }
        DoubleSupplier completion = timeline.laterCompletion();
        return new RequestsInFlight.LaterCompletion() {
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

    private double realSeconds() {
        return (double) (System.nanoTime() - startNanos) * 1e-9;
    }

    private long nanosOf(double seconds) {
        return startNanos + (long) (seconds * 1e9);
    }
}

package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.schedule.Flash;
import dev.dreamdisk.hfsl.schedule.Timeline;
import java.io.IOException;

/** The device clock, and when each request arrives in the model of latency. Owned by the HFSL thread. */
final class Pacer {
    private final RunOptions options;
    private final long startNanos = System.nanoTime();
    private double clockAtOpenSeconds;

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
        timeline.begin(
                switch (options.pace()) {
                    case NONE, SERIAL -> timeline.completion();
                    case REAL -> (double) (System.nanoTime() - startNanos) * 1e-9;
                    case TRACE -> elapsed;
                });
    }

    /** See {@link Hfsl#completionNanos}. */
    long completionNanos(Timeline timeline) {
        return options.pace() == RunOptions.Pace.REAL ? startNanos + (long) (timeline.completion() * 1e9) : 0;
    }
}

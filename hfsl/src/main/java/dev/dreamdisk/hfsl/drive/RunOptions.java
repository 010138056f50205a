package dev.dreamdisk.hfsl.drive;

import java.util.function.DoubleSupplier;

/**
 * How a drive is run.
 *
 * @param elapsedSeconds the device time since the drive was opened
 */
public record RunOptions(boolean writable, Pace pace, DoubleSupplier elapsedSeconds) {
    /** When requests arrive, for the model of their latency. */
    public enum Pace {
        /** No requests arrive: the drive is opened to be inspected or adjusted. */
        NONE,
        /**
         * Each request arrives as the one before it completes, or later if the device clock ran on for longer than that
         * took.
         */
        SERIAL,
        /** Requests arrive when they are made, by the host's clock. */
        REAL,
        /** Requests arrive when they are made, by the device clock. */
        TRACE
    }

    public static RunOptions stopped(boolean writable) {
        return new RunOptions(writable, Pace.NONE, () -> 0);
    }

    public static RunOptions served(boolean writable, boolean realTiming, double timeScale) {
        long startNanos = System.nanoTime();
        return new RunOptions(
                writable,
                realTiming ? Pace.REAL : Pace.SERIAL,
                () -> (double) (System.nanoTime() - startNanos) * 1e-9 * timeScale);
    }

    public static RunOptions traced(DoubleSupplier elapsedSeconds) {
        return new RunOptions(true, Pace.TRACE, elapsedSeconds);
    }

    /** Requests come one after another, and the device clock stands still. */
    public static RunOptions timeless() {
        return new RunOptions(true, Pace.SERIAL, () -> 0);
    }
}

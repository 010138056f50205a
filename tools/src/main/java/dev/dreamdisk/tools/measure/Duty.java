package dev.dreamdisk.tools.measure;

import dev.dreamdisk.tools.scratch.Run;

/**
 * A run, and the use of the drive that it stands for.
 *
 * @param used the share of the filesystem that other data takes
 * @param runsPerDay 0 for one run straight after another
 */
public record Duty(Run run, double used, double runsPerDay) {
    private static final double DAY_SECONDS = 86_400;

    /** From the start of one run to that of the next. */
    public double periodSeconds() {
        return runsPerDay > 0 ? DAY_SECONDS / runsPerDay : run.seconds();
    }

    public double bytesPerSecond() {
        return (double) run.recording().bytesWritten() / periodSeconds();
    }

    public double bytesPerDay() {
        return DAY_SECONDS * bytesPerSecond();
    }
}

package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.settings.Settings;
import java.io.IOException;
import java.util.function.IntUnaryOperator;

/** A new drive that stores no data, on a clock that its owner moves. */
public final class TracedDrive {
    private final Hfsl drive;
    private final boolean usesIdleTime;
    private double nowSeconds;

    /** A drive whose pages are incompressible. */
    public TracedDrive(Settings settings) throws IOException {
        this(settings, page -> Integer.MAX_VALUE);
    }

    /** {@code lengths} gives each page's compressed size, by its number. */
    public TracedDrive(Settings settings, IntUnaryOperator lengths) throws IOException {
        drive = Images.withoutData(settings, RunOptions.traced(() -> nowSeconds), lengths);
        usesIdleTime = drive.usesIdleTime();
    }

    public Hfsl drive() {
        return drive;
    }

    public double nowSeconds() {
        return nowSeconds;
    }

    /** Advances the clock, and lets the drive do the background work that it would have done meanwhile. */
    public void moveTo(double seconds) throws DriveException {
        double before = nowSeconds;
        nowSeconds = seconds;
        for (boolean idle = usesIdleTime && nowSeconds - before > Hfsl.IDLE_AFTER_SECONDS; idle; ) {
            idle = drive.useIdleTime();
        }
    }

    /** Advances the clock until fewer than {@code depth} requests are in flight. */
    public void waitForRoom(int depth) throws DriveException {
        moveTo(Math.max(nowSeconds, drive.requestsInFlight().roomFor(depth)));
    }

    /** Ignores the errors of a worn drive, which are results that the drive has counted, and throws any other. */
    public static void rethrowUnlessWear(DriveException refused) throws DriveException {
        if (refused.reason() != DriveException.Reason.UNCORRECTABLE
                && refused.reason() != DriveException.Reason.READ_ONLY) {
            throw refused;
        }
    }
}

package dev.dreamdisk.tools.replay;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Inspector;
import dev.dreamdisk.hfsl.drive.TracedDrive;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.tools.forecast.Estimate;
import java.io.IOException;
import java.util.function.BooleanSupplier;

/**
 * Fills a drive, and loops a workload on it until {@link Estimate#unsettled} has no objection. Effort is counted as
 * <em>work</em>: the requests, and the 4 KiB pages that the host wrote or the flash programmed.
 */
public final class SteadyStateDriver {
    private static final int PAGE_BYTES = 4096;
    private static final int FILL_BYTES = 1 << 20;

    /** Time enough to fold the largest SLC cache of any profile. */
    private static final double IDLE_SECONDS = 3600;

    /** The rule is asked again whenever the work since the mark has grown by this factor. */
    private static final double GROWTH = 1.25;

    /** A drive that has used more of its life could wear out while it is measured for as long again. */
    private static final double MOST_LIFE_TO_REPEAT = 0.3;

    /** What is looped. */
    @FunctionalInterface
    public interface Workload {
        /** Makes the next requests. The driver marks the drive, and looks at it, only between two calls. */
        void loop() throws IOException;

        /** Hears that what came before will not be counted. */
        default void marked() {}
    }

    private final Hfsl drive;
    private final double budget;
    private final BooleanSupplier stop;

    /** A driver that gives up when {@code stop} says so, or after {@code budget} work since the mark. */
    public SteadyStateDriver(Hfsl drive, double budget, BooleanSupplier stop) {
        this.drive = drive;
        this.budget = budget;
        this.stop = stop;
    }

    /** A driver that gives up after the work of writing the drive a thousand times. */
    public SteadyStateDriver(Hfsl drive) {
        this(drive, 1000.0 * pages(drive), () -> false);
    }

    /** Writes the first {@code bytes} in order, so that data which stays has blocks of its own. */
    public static void fill(Hfsl drive, long bytes) throws DriveException {
        try {
            for (long offset = 0; offset < bytes; offset += FILL_BYTES) {
                drive.write(offset, Math.min(FILL_BYTES, bytes - offset), null, null, Hint.COLD, false);
            }
        } catch (DriveException refused) {
            TracedDrive.rethrowUnlessWear(refused);
        }
        rest(drive);
    }

    /** Left in the SLC cache, earlier data would be read too fast, and its folding would be charged to what follows. */
    static void rest(Hfsl drive) throws DriveException {
        drive.drain();
        if (drive.usesIdleTime()) {
            drive.age(0, drive.requestsInFlight().finish() + IDLE_SECONDS);
        }
    }

    /** The work that the drive has seen in its life. Asking changes no result. */
    public static long work(Hfsl drive) {
        Inspector counts = drive.inspectMidCall();
        return counts.count(Counter.HOST_READS)
                + counts.count(Counter.HOST_TRIMS)
                + counts.count(Counter.HOST_FLUSHES)
                + Math.max(counts.count(Counter.HOST_WRITES), counts.count(Counter.HOST_BYTES_WRITTEN) / PAGE_BYTES)
                + counts.count(Counter.BYTES_PROGRAMMED) / PAGE_BYTES;
    }

    /** Marks the drive, and loops until the cost has settled, the drive has worn out, or the driver gives up. */
    public DriveStatus settle(Workload workload) throws IOException {
        return settle(workload, pages(drive));
    }

    /**
     * Settles, and then does so again from a new mark and for at least as long. The counters since the mark are then
     * those of the steady state alone, and a cost that only seemed level has had time to show it.
     */
    public DriveStatus measure(Workload workload) throws IOException {
        long start = work(drive);
        DriveStatus first = settle(workload);
        return first.wornOut() || Estimate.unsettled(first).isPresent() || first.lifeUsed() > MOST_LIFE_TO_REPEAT
                ? first
                : settle(workload, (double) (work(drive) - start));
    }

    private DriveStatus settle(Workload workload, double leastWork) throws IOException {
        drive.mark();
        workload.marked();
        long start = work(drive);
        long done = 0;
        for (double due = leastWork; ; due = Math.min(budget, GROWTH * (double) done)) {
            long before;
            do {
                before = done;
                workload.loop();
                done = work(drive) - start;
            } while ((double) done < due && done > before && !drive.isReadOnly() && !stop.getAsBoolean());
            DriveStatus status = drive.status();
            if (Estimate.unsettled(status).isEmpty()
                    || status.sinceMark().get(Counter.HOST_BYTES_WRITTEN) == 0
                    || done == before
                    || (double) done >= budget
                    || stop.getAsBoolean()) {
                return status;
            }
        }
    }

    private static double pages(Hfsl drive) {
        return (double) drive.sizeBytes() / PAGE_BYTES;
    }
}

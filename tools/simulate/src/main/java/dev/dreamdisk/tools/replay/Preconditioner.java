package dev.dreamdisk.tools.replay;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.SteadyTable;
import dev.dreamdisk.hfsl.drive.TracedDrive;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Counter;
import java.io.IOException;
import java.util.Optional;
import java.util.SplittableRandom;

/** Brings a new drive to the steady state of uniform random writes, in no time. */
final class Preconditioner {
    /** A drive with no more pages than this is written within seconds. */
    private static final int MOST_PAGES_WRITTEN = 1 << 20;

    private static final int WRITES_PER_LOOP = 256;

    /** The share of the flash that real writes program after a layout. It turns a map's log over several times. */
    private static final double RUN_IN_SHARE = 0.02;

    /** And at least so many blocks for each channel, so that every stream has left its first ones. */
    private static final int RUN_IN_STRIPES = 8;

    private final Hfsl drive;
    private final SteadyTables tables;
    private final SplittableRandom random;
    private final long pages;

    Preconditioner(Hfsl drive, SteadyTables tables) {
        this.tables = tables;
        this.drive = drive;
        // A trace or a sample that is drawn from the same seed must not repeat these pages.
        random = new SplittableRandom(~drive.settings().seed());
        pages = drive.sizeBytes() / drive.pageBytes();
    }

    void run() throws IOException {
        // Writing leaves most pages in the fill's order for several overwrites, which flatters a map in the SLC area.
        boolean written = pages <= MOST_PAGES_WRITTEN && !drive.settings().keepsMetadataInSlc();
        if (written || !construct()) {
            write();
        }
    }

    /** Fills the drive, and overwrites it until that has settled. */
    void write() throws IOException {
        SteadyStateDriver.fill(drive, drive.sizeBytes());
        new SteadyStateDriver(drive).settle(this::overwriteSome);
        drive.drain();
    }

    /** Lays the state out, and gets garbage collection going. False if the drive's settings rule that out. */
    boolean construct() throws IOException {
        Optional<SteadyTable> table = tables.take(drive.settings());
        if (table.isEmpty()) {
            return false;
        }
        table.get().giveTo(drive);
        int blocks = drive.settings().whole(Setting.RESERVED_BLOCKS)
                + RUN_IN_STRIPES * drive.settings().whole(Setting.CHANNELS);
        double end = (double) programs()
                + Math.max(
                        RUN_IN_SHARE * (double) programs(),
                        blocks * drive.settings().whole(Setting.WORDLINES_PER_BLOCK));
        while ((double) programs() < end && !drive.isReadOnly()) {
            overwriteSome();
        }
        drive.drain();
        return true;
    }

    private long programs() {
        return drive.inspectMidCall().count(Counter.WORDLINES_PROGRAMMED);
    }

    private void overwriteSome() throws DriveException {
        try {
            for (int write = 0; write < WRITES_PER_LOOP; write++) {
                long offset = random.nextLong(pages) * drive.pageBytes();
                drive.write(offset, drive.pageBytes(), null, null, Hint.COLD, false);
            }
        } catch (DriveException refused) {
            TracedDrive.rethrowUnlessWear(refused);
        }
    }
}

package dev.dreamdisk.tools.reproduce.drives;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.TracedDrive;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import java.io.IOException;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/** A run by the method of SSD-iq: a new drive is filled in order and overwritten page by page, and the last 40% counts. */
record Overwrites(DriveStatus status) {
    private static final double WARM_UP = 0.6;

    /** {@code pattern} takes the number of pages in use, which are the share {@code used} of the drive's. */
    static Overwrites run(String settings, double used, IntFunction<IntSupplier> pattern, int times)
            throws IOException {
        try (Hfsl drive = new TracedDrive(Settings.of(LoadGenerator.pairs(settings))).drive()) {
            long pageBytes = drive.pageBytes();
            int pages = (int) (used * (double) drive.sizeBytes() / (double) pageBytes);
            drive.write(0, pages * pageBytes, null, null, Hint.NONE, false);
            IntSupplier next = pattern.apply(pages);
            for (int write = 0; write < times * pages; write++) {
                if (write == (int) (WARM_UP * times * pages)) {
                    drive.mark();
                }
                drive.write(next.getAsInt() * pageBytes, pageBytes, null, null, Hint.NONE, false);
            }
            return new Overwrites(drive.status());
        }
    }

    static IntSupplier inOrder(int pages) {
        return IntStream.iterate(0, page -> (page + 1) % pages).iterator()::nextInt;
    }

    double amplification() {
        return (double) status.sinceMark().get(Counter.BYTES_PROGRAMMED)
                / (double) status.sinceMark().get(Counter.HOST_BYTES_WRITTEN);
    }
}

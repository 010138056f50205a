package dev.dreamdisk.tools.measure;

import static dev.dreamdisk.tools.measure.ScaleModel.PAGE_BYTES;

import dev.dreamdisk.hfsl.api.DriveException;
import java.util.SplittableRandom;

/** One way to make up requests that add up to a disk's counters. The data does not compress. */
record CountedLoad(CountedWrites counted, Scatter scatter) implements Load {
    /** Where the writes go. */
    enum Scatter {
        /** One after the other through the drive, and the controller absorbs flushes. */
        IN_ORDER,
        /** The same within a thousandth of the drive, where a cache may absorb them too. */
        ONE_SPOT,
        /** Anywhere, and each flush programs what is buffered. */
        UNIFORM,
        /** The same, with nine in ten on a tenth of the drive, which costs more where hot and cold data share blocks. */
        SKEWED;

        boolean flushes() {
            return this == UNIFORM || this == SKEWED;
        }
    }

    private static final int SECTOR_BYTES = 512;
    private static final int PAGES_PER_LOOP = 256;

    /** The largest request that is made up. Linux's usual limit is about as much. */
    private static final long LARGE_BYTES = 1 << 20;

    @Override
    public double bytesPerSecond() {
        return counted.bytesPerSecond();
    }

    @Override
    public Player start(ScaleModel model) throws DriveException {
        model.fill(model.pages());
        return scatter.flushes() ? new Scattered(model) : new InOrder(model);
    }

    /** The cheapest use of the counts: whatever the requests were, the drive's cache joins them into large ones. */
    private final class InOrder implements Player {
        private final ScaleModel model;
        private final long places;
        private long loops;

        InOrder(ScaleModel model) {
            this.model = model;
            places = Math.max(1, model.pages() * PAGE_BYTES / LARGE_BYTES / (scatter == Scatter.ONE_SPOT ? 1000 : 1));
        }

        @Override
        public void loop() throws DriveException {
            model.pause(LARGE_BYTES / bytesPerSecond());
            model.write(loops++ % places * LARGE_BYTES, LARGE_BYTES);
        }
    }

    /** The dearest: as many requests as can be are of one page, and the few others are large. */
    private final class Scattered implements Player {
        private final ScaleModel model;
        private final SplittableRandom random = new SplittableRandom(1);
        private final double meanBytes = Math.min(LARGE_BYTES, (double) counted.bytes() / (double) counted.writes());
        private final long smallBytes =
                Math.min(PAGE_BYTES, Math.max(1, (long) meanBytes / SECTOR_BYTES) * SECTOR_BYTES);

        /** Where no flush was counted, each write may have had one. Linux counts no FUA, and a journal sends one a flush. */
        private final double flushesPerWrite =
                counted.flushes() == 0 ? 1 : Math.min(1, 2.0 * (double) counted.flushes() / (double) counted.writes());

        private double bytesOwed;
        private double flushesOwed;

        Scattered(ScaleModel model) {
            this.model = model;
        }

        @Override
        public void loop() throws DriveException {
            for (long written = 0; written < (long) PAGES_PER_LOOP * PAGE_BYTES; ) {
                bytesOwed += meanBytes;
                long bytes = bytesOwed >= LARGE_BYTES && meanBytes > PAGE_BYTES ? LARGE_BYTES : smallBytes;
                bytesOwed -= (double) bytes;
                written += Math.max(bytes, PAGE_BYTES);
                model.pause((double) bytes / bytesPerSecond());
                model.write(offset(bytes), bytes);
                flushesOwed += flushesPerWrite;
                if (flushesOwed >= 1) {
                    flushesOwed--;
                    model.drive().flush();
                }
            }
        }

        private long offset(long bytes) {
            long step = Math.max(bytes, PAGE_BYTES);
            long places = model.pages() * PAGE_BYTES / step;
            boolean hot = scatter == Scatter.SKEWED && random.nextInt(10) > 0;
            return random.nextLong(hot ? Math.max(1, places / 10) : places) * step;
        }
    }
}

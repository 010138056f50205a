package dev.dreamdisk.tools.copy;

import dev.dreamdisk.model.image.FileCopy;
import dev.dreamdisk.model.image.WatchedFile;
import dev.dreamdisk.tools.control.ChangeWatch;
import java.io.IOException;
import java.util.BitSet;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;
import java.util.function.LongSupplier;

/**
 * Copies an image while its server runs on, then what has changed meanwhile, and the last of that with the drive held. The
 * result is the file as it was during that hold.
 */
public final class Copier {
    /** So few pieces, 4 MiB, are not worth another round. */
    private static final int FEW_PIECES = 64;

    private static final int RUN_PIECES = 16;
    private static final long HOLD_NANOS = TimeUnit.MILLISECONDS.toNanos(ChangeWatch.MAX_HOLD_MILLIS / 4);
    private static final int MAX_FRUITLESS_HOLDS = 10;

    private final FileCopy copy;
    private final ChangeWatch watch;
    private final LongSupplier nanoClock;
    private final BitSet stale = new BitSet();
    private long longestHoldNanos;

    public Copier(FileCopy copy, ChangeWatch watch, LongSupplier nanoClock) {
        this.copy = copy;
        this.watch = watch;
        this.nanoClock = nanoClock;
    }

    /** Makes the copy. {@code progress} is given the share of the first pass that is done. */
    public void run(DoubleConsumer progress) throws IOException {
        watch.changes(false);
        copy.copyAll(progress);
        catchUp();
        int fewest = Integer.MAX_VALUE;
        for (int fruitless = 0; !finishesInOneHold(); ) {
            fruitless = stale.cardinality() < fewest ? 0 : fruitless + 1;
            fewest = Math.min(fewest, stale.cardinality());
            if (fruitless == MAX_FRUITLESS_HOLDS) {
                throw new IOException("the image changes faster than it can be copied, so no copy was made;"
                        + " copy to a faster disk, or when the drive is less busy");
            }
        }
        copy.finish();
    }

    /** The longest hold of the drive as the copier timed it, which includes waiting for other copies' holds. */
    public double longestHoldSeconds() {
        return (double) longestHoldNanos * 1e-9;
    }

    /** Goes round without holding the drive, for as long as each round leaves a quarter less to do. */
    private void catchUp() throws IOException {
        for (int before = Integer.MAX_VALUE; ; ) {
            stale.or(watch.changes(false));
            int pieces = stale.cardinality();
            if (pieces <= FEW_PIECES || pieces > before - before / 4) {
                return;
            }
            before = pieces;
            copyStale(Long.MAX_VALUE);
        }
    }

    /** A hold that is too short still gains on the writer, which gets only the moment until the next. */
    private boolean finishesInOneHold() throws IOException {
        long startNanos = nanoClock.getAsLong();
        stale.or(watch.changes(true));
        copyStale(HOLD_NANOS);
        boolean intact = watch.release();
        longestHoldNanos = Math.max(longestHoldNanos, nanoClock.getAsLong() - startNanos);
        return intact && stale.isEmpty();
    }

    private void copyStale(long maxNanos) throws IOException {
        long startNanos = nanoClock.getAsLong();
        for (int first = stale.nextSetBit(0);
                first >= 0 && nanoClock.getAsLong() - startNanos < maxNanos;
                first = stale.nextSetBit(first)) {
            int pieces = stale.get(first, first + RUN_PIECES).nextClearBit(0);
            copy.copyAgain((long) first * WatchedFile.PIECE_BYTES, (long) pieces * WatchedFile.PIECE_BYTES);
            stale.clear(first, first + pieces);
        }
    }
}

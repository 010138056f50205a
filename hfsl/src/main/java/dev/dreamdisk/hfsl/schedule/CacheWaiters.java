package dev.dreamdisk.hfsl.schedule;

import dev.dreamdisk.hfsl.schedule.WriteCache.Release;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.DoubleSupplier;

/**
 * Tracks when writes that wait for a full write cache get their space. {@link WriteCache} looks ahead as a write arrives,
 * but reads during the wait suspend programs, and delay each die by another amount. So this counts a program only once it
 * has ended.
 */
final class CacheWaiters {
    private final class Wait implements DoubleSupplier {
        final long bytes;
        double end = Double.NaN;

        Wait(long bytes) {
            this.bytes = bytes;
        }

        @Override
        public double getAsDouble() {
            return Double.isNaN(end) ? unended.earliest() : end;
        }
    }

    private final CompletionQueue<Release> unended = new CompletionQueue<>(Release::end);
    private final Queue<Wait> waits = new ArrayDeque<>();
    private long freedBytes;

    void add(Release release) {
        unended.add(release);
    }

    /** Has a request wait until so many bytes in all have left the cache. Their programs must have been added. */
    void await(TimedRequest job, long bytes) {
        if (bytes > freedBytes) {
            Wait wait = new Wait(bytes);
            waits.add(wait);
            job.movingEnds.add(wait);
        }
    }

    /** Ends the next program, if that is due by a time before which no more reads come. Returns whether it was. */
    boolean endNextBy(double time) {
        if (!unended.hasEndedBy(time)) {
            return false;
        }
        Release release = unended.remove();
        freedBytes += release.bytes();
        while (!waits.isEmpty() && waits.element().bytes <= freedBytes) {
            waits.remove().end = release.end();
        }
        return true;
    }
}

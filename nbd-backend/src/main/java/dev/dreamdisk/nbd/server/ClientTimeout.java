package dev.dreamdisk.nbd.server;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * A time limit for a client, which does not run while the server itself stands still: under Ctrl-Z, in a frozen
 * machine, or in a long garbage collection. Its owner asks at least once a step, so a longer gap was such a pause.
 */
final class ClientTimeout {
    static final long STEP_MILLIS = 100;

    private static final long MAX_CHARGE_NANOS = TimeUnit.MILLISECONDS.toNanos(2 * STEP_MILLIS);

    private final long limitNanos;
    private long leftNanos;
    private long askedNanos;

    ClientTimeout(Duration limit) {
        limitNanos = limit.toNanos();
        restart();
    }

    void restart() {
        leftNanos = limitNanos;
        askedNanos = System.nanoTime();
    }

    boolean hasExpired() {
        long nowNanos = System.nanoTime();
        leftNanos -= Math.min(nowNanos - askedNanos, MAX_CHARGE_NANOS);
        askedNanos = nowNanos;
        return leftNanos <= 0;
    }
}

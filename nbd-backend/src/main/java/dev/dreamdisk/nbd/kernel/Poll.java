package dev.dreamdisk.nbd.kernel;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Waits for states of the driver that raise no event. */
final class Poll {
    private static final long PAUSE_NANOS = 50_000_000;

    private Poll() {}

    interface Check {
        boolean holds() throws IOException;
    }

    /** Whether the condition came to hold in time. */
    static boolean until(Duration timeout, Check condition) throws IOException {
        long startNanos = System.nanoTime();
        while (!condition.holds()) {
            if (System.nanoTime() - startNanos > timeout.toNanos()) {
                return false;
            }
            LockSupport.parkNanos(PAUSE_NANOS);
        }
        return true;
    }
}

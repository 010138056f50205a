package dev.dreamdisk.tools.serve;

import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.nbd.server.NbdServer;
import java.io.Closeable;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/**
 * Has a served drive give trimmed space back to the host and use its idle time, one step at a time between batches of
 * requests. Its own thread only submits the steps, and any thread may close it.
 */
public final class BackgroundMaintenance implements Closeable {
    /** Trims come in bursts, and one sweep serves a whole burst. */
    private static final long PAUSE_MILLIS = 1000;

    /** A step of a sweep may find that its sync has yet to end. */
    private static final long SYNC_POLL_MILLIS = 2;

    private final Hfsl drive;
    private final NbdServer server;
    private final CountDownLatch closed = new CountDownLatch(1);

    private BackgroundMaintenance(Hfsl drive, NbdServer server) {
        this.drive = drive;
        this.server = server;
    }

    public static BackgroundMaintenance start(Hfsl drive, NbdServer server) {
        BackgroundMaintenance maintenance = new BackgroundMaintenance(drive, server);
        Thread thread = new Thread(maintenance::run, "maintenance");
        thread.setDaemon(true);
        thread.start();
        return maintenance;
    }

    @Override
    public void close() {
        closed.countDown();
    }

    private void run() {
        try {
            while (!closed.await(PAUSE_MILLIS, TimeUnit.MILLISECONDS)) {
                if (drive.holdsTrimmedSpace()) {
                    repeat(drive::giveBackSpace, SYNC_POLL_MILLIS);
                }
                if (drive.usesIdleTime()) {
                    repeat(drive::useIdleTime, 0);
                }
            }
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
        }
    }

    private void repeat(Callable<Boolean> step, long pauseMillis) throws InterruptedException {
        try {
            boolean more = true;
            while (more) {
                more = server.submit(step).get() && !closed.await(pauseMillis, TimeUnit.MILLISECONDS);
            }
        } catch (ExecutionException failure) {
            // The next write reports a fault of the host, and the work is tried again after the pause.
            LoggerFactory.getLogger(BackgroundMaintenance.class).debug("Housekeeping has paused", failure);
        }
    }
}

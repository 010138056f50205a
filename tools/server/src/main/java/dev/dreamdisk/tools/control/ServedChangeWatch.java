package dev.dreamdisk.tools.control;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.model.image.WatchedFile;
import dev.dreamdisk.nbd.server.NbdServer;
import java.io.IOException;
import java.util.BitSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/** Watches a drive of this process. It holds the drive by keeping the drive's thread waiting. */
final class ServedChangeWatch implements ChangeWatch {
    private final Hfsl drive;
    private final WatchedFile file;
    private final NbdServer server;
    private final Semaphore turnToHold;

    /** Completed by whichever comes first: with true by the release, and with false by the time limit. */
    private CompletableFuture<Boolean> released = CompletableFuture.completedFuture(false);

    ServedChangeWatch(Hfsl drive, WatchedFile file, NbdServer server, Semaphore turnToHold) {
        this.drive = drive;
        this.file = file;
        this.server = server;
        this.turnToHold = turnToHold;
    }

    @Override
    public BitSet changes(boolean hold) throws IOException {
        release();
        try {
            return (hold ? hold() : server.submit(() -> file.takeChanges(this))).join();
        } catch (CompletionException stopped) {
            throw new IOException("the server is stopping; try again", stopped);
        }
    }

    @Override
    public boolean release() {
        return released.complete(true);
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // It fails only if the server has stopped.
    public void end() {
        release();
        server.submit(() -> {
            file.forget(this);
            return true;
        });
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The result carries the failure.
    private CompletableFuture<BitSet> hold() {
        CompletableFuture<BitSet> changes = new CompletableFuture<>();
        CompletableFuture<Boolean> end = new CompletableFuture<>();
        released = end;
        turnToHold.acquireUninterruptibly();
        server.submit(() -> {
                    saveCounters();
                    changes.complete(file.takeChanges(this));
                    return end.completeOnTimeout(false, MAX_HOLD_MILLIS, TimeUnit.MILLISECONDS)
                            .join();
                })
                .whenComplete((intact, failure) -> {
                    turnToHold.release();
                    if (failure != null) {
                        changes.completeExceptionally(failure);
                    }
                });
        return changes;
    }

    /** Answered writes are in the file already, but what reads have counted since may not be. */
    private void saveCounters() {
        try {
            drive.commit();
        } catch (DriveException failure) {
            // A copy is the way off a host's disk that is full or failing.
            LoggerFactory.getLogger(ServedChangeWatch.class).debug("Copying without the latest counters", failure);
        }
    }
}

package dev.dreamdisk.model.image;

import com.carrotsearch.hppc.LongArrayList;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Waits for the disk in the writer's place. Syncs that are asked for while one runs share the next. In between, it has the
 * disk start on ranges that the writer has finished with, so that little is left when a sync comes.
 */
final class SyncThread {
    /** Large enough that waking the thread is a small part of the work. */
    static final int WRITEBACK_STEP_BYTES = 2 << 20;

    /** The sync itself, which two threads may be in at once. */
    interface Disk {
        void sync() throws IOException;
    }

    /** Has the disk start on a range. */
    interface Writeback {
        void start(long offset, long bytes) throws IOException;
    }

    private static final class Sync implements PendingSync {
        private final Thread starter = Thread.currentThread();
        private final CompletableFuture<@Nullable Throwable> result = new CompletableFuture<>();

        @Override
        public boolean isDone() {
            return result.isDone();
        }

        @Override
        public void await() throws IOException {
            rethrow(result.join());
        }
    }

    private final Disk disk;
    private final Writeback writeback;

    /** Held during the thread's calls to the disk. */
    private final Object busy = new Object();

    private @Nullable Thread thread;

    /** Guarded by {@link #busy}. Linux reports a failed write only once, so it is kept for every later sync. */
    private @Nullable Throwable failure;

    private volatile boolean closed;

    // Guarded by this.
    private @Nullable Sync next;

    /** Pairs of an offset and a length. */
    private final LongArrayList ranges = new LongArrayList();

    private long rangeBytes;

    SyncThread(Disk disk, Writeback writeback) {
        this.writeback = writeback;
        this.disk = disk;
    }

    synchronized PendingSync start() {
        if (next == null) {
            next = new Sync();
            wake();
        }
        return next;
    }

    /** Syncs on the caller's thread. It also fails if a started sync did, or is about to. */
    void sync() throws IOException {
        disk.sync();
        synchronized (busy) {
            rethrow(failure);
        }
    }

    synchronized void startWriteback(long offset, long bytes) {
        ranges.add(offset, bytes);
        rangeBytes += bytes;
        if (rangeBytes >= WRITEBACK_STEP_BYTES) {
            wake();
        }
    }

    /** No call to the disk is under way afterwards, and none follows. */
    void close() {
        synchronized (busy) {
            failure = new IOException("the image is closed");
            closed = true;
        }
        LockSupport.unpark(thread);
    }

    private void wake() {
        if (thread == null) {
            // Started by the writer, it inherits that thread's standing as one that serves a block device.
            thread = new Thread(this::run, "nbd-sync");
            thread.setDaemon(true);
            thread.start();
        }
        LockSupport.unpark(thread);
    }

    private void run() {
        for (boolean last = false; !last; ) {
            last = closed;
            Sync sync = takeNext();
            if (sync != null) {
                finish(sync);
            } else if (!writeBack() && !last) {
                LockSupport.park(this);
            }
        }
    }

    private void finish(Sync sync) {
        synchronized (busy) {
            try {
                if (failure == null) {
                    disk.sync();
                }
            } catch (IOException | RuntimeException | Error failed) {
                failure = failed;
            }
            sync.result.complete(failure);
        }
        LockSupport.unpark(sync.starter);
    }

    /** Has the disk start on one range. False if there was none. */
    private boolean writeBack() {
        long offset;
        long bytes;
        synchronized (this) {
            if (ranges.isEmpty()) {
                return false;
            }
            bytes = ranges.removeLast();
            offset = ranges.removeLast();
            rangeBytes -= bytes;
        }
        synchronized (busy) {
            try {
                if (!closed) {
                    writeback.start(offset, bytes);
                }
            } catch (IOException | RuntimeException | Error notStarted) {
                // The next sync writes the range, and reports any fault of the disk.
            }
        }
        return true;
    }

    private synchronized @Nullable Sync takeNext() {
        Sync sync = next;
        if (sync != null) {
            next = null;
            ranges.clear();
            rangeBytes = 0;
        }
        return sync;
    }

    private static void rethrow(@Nullable Throwable failure) throws IOException {
        if (failure != null) {
            throw new IOException(failure instanceof IOException ? failure.getMessage() : failure.toString(), failure);
        }
    }
}

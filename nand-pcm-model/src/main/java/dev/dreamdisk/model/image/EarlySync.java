package dev.dreamdisk.model.image;

import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Syncs a file on a thread of its own whenever enough has been written, so that the disk works while the writer does,
 * and little is left when the writer has to sync. It promises nothing: only {@link #sync} makes anything last.
 */
final class EarlySync {
    /** Large enough that the disk's flush is a small part of each sync, and that a trickle of writes causes none. */
    static final int STEP_BYTES = 4 << 20;

    /** The sync itself, which two threads may be in at once. */
    interface Disk {
        void sync() throws IOException;
    }

    private final Disk disk;
    private final Object syncing = new Object();
    private @Nullable Thread thread;
    private long writtenBytes;
    private volatile boolean due;
    private volatile boolean closed;

    /** Guarded by {@link #syncing}. */
    private @Nullable IOException failure;

    EarlySync(Disk disk) {
        this.disk = disk;
    }

    void noteWrite(int bytes) {
        writtenBytes += bytes;
        if (writtenBytes < STEP_BYTES) {
            return;
        }
        writtenBytes = 0;
        due = true;
        if (thread == null) {
            // Started by the writer, it inherits that thread's standing as one that serves a block device.
            thread = new Thread(this::run, "nbd-sync");
            thread.setDaemon(true);
            thread.start();
        }
        LockSupport.unpark(thread);
    }

    /** Linux tells only one caller of a failed write, so this also fails if an early sync did, or is about to. */
    void sync() throws IOException {
        writtenBytes = 0;
        due = false;
        disk.sync();
        synchronized (syncing) {
            if (failure != null) {
                throw new IOException(failure.getMessage(), failure);
            }
        }
    }

    /** No sync is under way afterwards, and none follows. */
    void close() {
        synchronized (syncing) {
            closed = true;
        }
        LockSupport.unpark(thread);
    }

    private void run() {
        while (!closed) {
            if (due) {
                syncEarly();
            } else {
                LockSupport.park(this);
            }
        }
    }

    private void syncEarly() {
        synchronized (syncing) {
            try {
                if (due && !closed) {
                    due = false;
                    disk.sync();
                }
            } catch (IOException failed) {
                failure = failed;
            }
        }
    }
}

package dev.dreamdisk.tools.scratch;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.TimeUnit;

/**
 * Finds the files that were written, while they still exist. A file that is synced and then deleted, as a database's
 * journal is, exists for sure only until its flush is answered, so a flush waits a moment for a round of the files.
 * The rounds have a thread of their own, as they may wait for the very disk that is being served. Thread-safe.
 */
final class FileWatcher implements Closeable {
    private static final long FLUSH_WAIT_NANOS = 200_000_000;
    private static final long ROUND_EVERY_MILLIS = 50;

    /** A round that took longer than this owes a rest of {@link #REST_FACTOR} times as long. */
    private static final long QUICK_ROUND_NANOS = 5_000_000;

    private static final int REST_FACTOR = 2;

    /** So much rest is forgiven, as a round is also slow when the machine is busy for a moment. */
    private static final long CREDIT_NANOS = 1_000_000_000;

    private final Recording recording;
    private final FileScan scan;
    private final Thread thread = new Thread(this::watch, "file-watcher");
    private int wanted;
    private int seen;
    private long restUntilNanos = System.nanoTime() - CREDIT_NANOS;
    private boolean closed;

    private FileWatcher(Recording recording, FileScan scan) {
        this.recording = recording;
        this.scan = scan;
    }

    /** Starts the thread, which has {@code scan} to itself until the watcher is closed. */
    static FileWatcher start(Recording recording, FileScan scan) {
        FileWatcher watcher = new FileWatcher(recording, scan);
        watcher.thread.setDaemon(true);
        watcher.thread.start();
        return watcher;
    }

    /** Waits briefly for a round of the files. Call before a flush is recorded and answered. */
    synchronized void awaitRound() {
        long start = System.nanoTime();
        wanted = recording.size();
        notifyAll();
        try {
            for (long left = FLUSH_WAIT_NANOS;
                    seen < wanted && left > 0 && !closed && start - restUntilNanos >= 0;
                    left = start + FLUSH_WAIT_NANOS - System.nanoTime()) {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() throws IOException {
        synchronized (this) {
            closed = true;
            notifyAll();
        }
        try {
            thread.join();
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    /** A write gets two rounds, as Btrfs shows its extent only once it is done. After that its block may be another file's. */
    private void watch() {
        int older = 0;
        int newer = 0;
        for (boolean more = true; more; ) {
            more = awaitTurn();
            long start = System.nanoTime();
            int end = recording.size();
            if (older < end) {
                scan.attribute(recording.unowned(older, end));
            }
            older = newer;
            newer = end;
            finishRound(end, System.nanoTime() - start);
        }
    }

    private synchronized void finishRound(int end, long tookNanos) {
        seen = end;
        if (tookNanos > QUICK_ROUND_NANOS) {
            long start = System.nanoTime() - tookNanos;
            restUntilNanos = start + Math.max(restUntilNanos - start, -CREDIT_NANOS) + (1 + REST_FACTOR) * tookNanos;
        }
        notifyAll();
    }

    /** Waits until the next round is due. Returns false if it is the last. */
    private synchronized boolean awaitTurn() {
        long due = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(ROUND_EVERY_MILLIS);
        try {
            while (!closed) {
                long now = System.nanoTime();
                long left = Math.max(restUntilNanos - now, wanted > seen ? 0 : due - now);
                if (left <= 0) {
                    return true;
                }
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
        }
        return false;
    }
}

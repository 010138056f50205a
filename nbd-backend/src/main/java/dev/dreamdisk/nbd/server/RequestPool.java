package dev.dreamdisk.nbd.server;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * One connection's requests and their memory. A request that fits the connection's own slab never waits for another
 * client. The connection's thread acquires, and any thread releases.
 */
final class RequestPool {
    /** Requests in flight on one connection; more wait in its socket. The kernel's queue is this deep. */
    static final int DEPTH = 128;

    /** Larger requests go to shared memory if they can, since too few of them fit the own slab to keep all busy. */
    private static final int SMALL_BYTES = ConnectionMemory.SLAB_BYTES / 3;

    /** A connection takes no more shared memory once it holds this much. */
    private static final int SHARED_QUOTA_BYTES = 6 << 20;

    private final ArrayDeque<Request> free = new ArrayDeque<>(DEPTH);
    private final SharedMemory shared;
    private final Slab own;
    private final Runnable wake;
    private int sharedBytes;
    private boolean awaited;

    /** {@code wake} is run after a refusal, once asking again may succeed. */
    RequestPool(SharedMemory shared, Slab own, Runnable wake) {
        this.shared = shared;
        this.own = own;
        this.wake = wake;
    }

    /** Gives the pool one of its {@link #DEPTH} requests. */
    synchronized void add(Request request) {
        free.add(request);
    }

    /** A request with memory for its data and, if that can be had, for preparing it; null if there is none now. */
    synchronized @Nullable Request tryAcquire(int dataBytes, int preparedBytes) {
        Request request = free.peek();
        awaited = request == null || (dataBytes > 0 && !tryLend(request.buffer, dataBytes, preparedBytes));
        return awaited ? null : free.pop();
    }

    synchronized void release(Request request) {
        takeBack(request.buffer);
        free.push(request);
    }

    /** On the ring's thread: frees the memory of a finished request whose reply will wait, so that others need not. */
    void releaseMemoryEarly(Request request) {
        boolean hasData = request.error == null && request.replyBytes > 0;
        RequestBuffer.HeapCopy copy = hasData ? request.buffer.tryCopy(shared.heapBudget()) : null;
        if (hasData && copy == null) {
            return;
        }
        synchronized (this) {
            takeBack(request.buffer);
            wakeIfAwaited();
        }
        if (copy != null) {
            request.buffer.keep(copy);
        }
    }

    /** Wakes the connection's thread if it waits for a request. Call it once after a series of releases. */
    synchronized void wakeIfAwaited() {
        if (awaited) {
            awaited = false;
            wake.run();
        }
    }

    /** Gives up waiting for memory, and tells whether every request is back. */
    synchronized boolean tryFinish() {
        shared.leaveQueue(wake);
        awaited = free.size() < DEPTH;
        return !awaited;
    }

    synchronized boolean holdsSharedMemory() {
        return sharedBytes > 0;
    }

    synchronized boolean keepsOthersWaiting() {
        return sharedBytes > 0 && shared.isAwaitedByOthers(wake);
    }

    private void takeBack(RequestBuffer buffer) {
        if (buffer.isShared()) {
            sharedBytes -= buffer.bytes();
            shared.giveBack(buffer);
        } else {
            buffer.giveBack();
        }
    }

    private boolean tryLend(RequestBuffer buffer, int dataBytes, int wantedPreparedBytes) {
        int preparedBytes = wantedPreparedBytes <= SharedMemory.SLAB_BYTES - dataBytes ? wantedPreparedBytes : 0;
        if (dataBytes + preparedBytes <= SMALL_BYTES) {
            return buffer.tryTake(own, dataBytes, preparedBytes);
        }
        if (sharedBytes >= SHARED_QUOTA_BYTES) {
            return false;
        }
        boolean fitsOwn = dataBytes <= ConnectionMemory.SLAB_BYTES;
        if (fitsOwn
                ? shared.tryLend(buffer, dataBytes, preparedBytes)
                : shared.lendOrQueue(buffer, dataBytes, preparedBytes, wake)) {
            sharedBytes += buffer.bytes();
            return true;
        }
        return fitsOwn && buffer.tryTake(own, dataBytes, 0);
    }
}

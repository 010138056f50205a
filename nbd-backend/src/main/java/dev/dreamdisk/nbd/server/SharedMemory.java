package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.protocol.SessionOptions;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.concurrent.Semaphore;

/**
 * All of a server's direct memory: a block for each connection, and a few slabs that large requests share. It is
 * allocated when first needed and then reused, since only a garbage collection would free it. Thread-safe.
 */
final class SharedMemory {
    static final int MAX_SLABS = 3;
    static final int SLAB_BYTES = SessionOptions.MAX_PAYLOAD_BYTES;

    private static final int UNIT_BYTES = 64 << 10;

    private static final int MAX_HEAP_BYTES = 128 << 20;

    private final Semaphore heapBudget =
            new Semaphore((int) Math.min(MAX_HEAP_BYTES, Runtime.getRuntime().maxMemory() / 8));
    private final Slab[] slabs = new Slab[MAX_SLABS];
    private final ArrayDeque<ByteBuffer> spareBlocks = new ArrayDeque<>();

    /** How to wake each connection that waits, in order of arrival, so that the largest request gets its turn. */
    private final ArrayDeque<Runnable> waiters = new ArrayDeque<>();

    /** The bytes of heap that replies may take while a fault delays them. */
    Semaphore heapBudget() {
        return heapBudget;
    }

    synchronized ConnectionMemory takeBlock() {
        ByteBuffer block = spareBlocks.poll();
        return new ConnectionMemory(block == null ? ByteBuffer.allocateDirect(ConnectionMemory.BYTES) : block);
    }

    synchronized void giveBack(ConnectionMemory memory) {
        spareBlocks.push(memory.block());
    }

    /** Lends memory unless others wait for it. */
    synchronized boolean tryLend(RequestBuffer buffer, int dataBytes, int preparedBytes) {
        return waiters.isEmpty() && lend(buffer, dataBytes, preparedBytes);
    }

    /** Lends memory, or queues {@code wake} to be run when asking again may succeed. */
    synchronized boolean lendOrQueue(RequestBuffer buffer, int dataBytes, int preparedBytes, Runnable wake) {
        if (!waiters.contains(wake)) {
            waiters.add(wake);
        }
        if (!wake.equals(waiters.peek()) || !lend(buffer, dataBytes, preparedBytes)) {
            return false;
        }
        leaveQueue(wake);
        return true;
    }

    synchronized void leaveQueue(Runnable wake) {
        waiters.remove(wake);
        wakeFirst();
    }

    synchronized void giveBack(RequestBuffer buffer) {
        buffer.giveBack();
        wakeFirst();
    }

    /** Whether a connection other than the one that {@code wake} wakes is waiting. */
    synchronized boolean isAwaitedByOthers(Runnable wake) {
        return waiters.size() > (waiters.contains(wake) ? 1 : 0);
    }

    private boolean lend(RequestBuffer buffer, int dataBytes, int preparedBytes) {
        for (int i = 0; i < MAX_SLABS; i++) {
            if (slabs[i] == null) {
                slabs[i] = new Slab(1 + i, ByteBuffer.allocateDirect(SLAB_BYTES), UNIT_BYTES);
            }
            if (buffer.tryTake(slabs[i], dataBytes, preparedBytes)) {
                return true;
            }
        }
        return false;
    }

    private void wakeFirst() {
        Runnable first = waiters.peek();
        if (first != null) {
            first.run();
        }
    }
}

package dev.dreamdisk.nbd.server;

import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * One request's memory: its data, then what a preparer makes of it. It keeps a view of each slab that it has used, so
 * that lending allocates nothing.
 */
final class RequestBuffer {
    private static final int SLAB_IDS = 1 + SharedMemory.MAX_SLABS;

    private final ByteBuffer[] dataViews = new ByteBuffer[SLAB_IDS];
    private final ByteBuffer[] preparedViews = new ByteBuffer[SLAB_IDS];
    private @Nullable Slab slab;
    private int offset;
    private int dataBytes;
    private int preparedBytes;
    private @Nullable HeapCopy copy;

    /** A copy of the buffer on the heap, for which permits were taken from {@code budget}. */
    record HeapCopy(ByteBuffer data, @Nullable ByteBuffer prepared, Semaphore budget, int permits) {}

    /** Copies the buffer to the heap. Returns null if {@code budget}, which counts bytes, has too little left. */
    @Nullable
    HeapCopy tryCopy(Semaphore budget) {
        if (!budget.tryAcquire(bytes())) {
            return null;
        }
        ByteBuffer prepared = prepared();
        return new HeapCopy(
                ByteBuffer.allocate(dataBytes).put(data()),
                prepared == null
                        ? null
                        : ByteBuffer.allocate(preparedBytes)
                                .order(prepared.order())
                                .put(prepared),
                budget,
                bytes());
    }

    /** Uses a heap copy in place of the slab memory that was given back. */
    void keep(HeapCopy kept) {
        copy = kept;
    }

    boolean tryTake(Slab from, int dataBytes, int preparedBytes) {
        offset = from.take(dataBytes + preparedBytes);
        if (offset == Slab.NO_ROOM) {
            return false;
        }
        slab = from;
        this.dataBytes = dataBytes;
        this.preparedBytes = preparedBytes;
        return true;
    }

    void giveBack() {
        if (copy != null) {
            copy.budget().release(copy.permits());
            copy = null;
        }
        if (slab != null) {
            slab.giveBack(offset, bytes());
            slab = null;
            dataBytes = 0;
            preparedBytes = 0;
        }
    }

    boolean isShared() {
        return slab != null && slab.id() > 0;
    }

    int bytes() {
        return dataBytes + preparedBytes;
    }

    /** The data's buffer, with position and limit set afresh. */
    ByteBuffer data() {
        return copy != null ? copy.data().clear() : view(dataViews, offset, dataBytes);
    }

    /** The buffer for the prepared bytes, with position and limit reset; null if no room was taken for them. */
    @Nullable
    ByteBuffer prepared() {
        if (copy != null) {
            ByteBuffer kept = copy.prepared();
            return kept == null ? null : kept.clear();
        }
        return preparedBytes == 0 ? null : view(preparedViews, offset + dataBytes, preparedBytes);
    }

    private ByteBuffer view(ByteBuffer[] views, int start, int bytes) {
        Slab from = Objects.requireNonNull(slab);
        if (views[from.id()] == null) {
            views[from.id()] = from.newView();
        }
        return views[from.id()].limit(start + bytes).position(start);
    }
}

package dev.dreamdisk.nbd.server;

import java.nio.ByteBuffer;
import java.util.BitSet;

/** Direct memory lent in runs of whole units, lowest first so that it stays in cache. Its holder's lock guards it. */
final class Slab {
    static final int NO_ROOM = -1;

    private final int id;
    private final ByteBuffer memory;
    private final int unitBytes;
    private final int unitCount;
    private final BitSet lent;

    /** {@code id} is 0 for a connection's own slab, and counts the shared ones from 1. */
    Slab(int id, ByteBuffer memory, int unitBytes) {
        this.id = id;
        this.memory = memory;
        this.unitBytes = unitBytes;
        this.unitCount = memory.capacity() / unitBytes;
        this.lent = new BitSet(unitCount);
    }

    int id() {
        return id;
    }

    ByteBuffer newView() {
        return memory.duplicate();
    }

    /** The offset of a free run, or {@link #NO_ROOM}. */
    int take(int bytes) {
        int units = units(bytes);
        int first = lent.nextClearBit(0);
        while (first + units <= unitCount) {
            int nextLent = lent.nextSetBit(first);
            if (nextLent < 0 || nextLent >= first + units) {
                lent.set(first, first + units);
                return first * unitBytes;
            }
            first = lent.nextClearBit(nextLent);
        }
        return NO_ROOM;
    }

    void giveBack(int offset, int bytes) {
        lent.clear(offset / unitBytes, offset / unitBytes + units(bytes));
    }

    private int units(int bytes) {
        return (bytes + unitBytes - 1) / unitBytes;
    }
}

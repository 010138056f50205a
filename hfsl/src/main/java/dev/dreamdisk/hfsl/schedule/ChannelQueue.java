package dev.dreamdisk.hfsl.schedule;

import java.util.Arrays;

/** One channel's circular queue. */
final class ChannelQueue {
    private final NandCommand[] ring;
    private int head;
    private int size;

    ChannelQueue(int capacity) {
        ring = new NandCommand[capacity];
        Arrays.setAll(ring, i -> new NandCommand());
    }

    boolean isEmpty() {
        return size == 0;
    }

    boolean isFull() {
        return size == ring.length;
    }

    /** The place at the tail, for the caller to fill in. */
    NandCommand add() {
        int tail = head + size++;
        NandCommand command = ring[tail < ring.length ? tail : tail - ring.length];
        if (!command.completed) {
            throw new IllegalStateException("command " + command.id + " would be overwritten before it completed");
        }
        command.completed = false;
        return command;
    }

    NandCommand head() {
        return ring[head];
    }

    void completeHead() {
        ring[head].completed = true;
        ring[head].buffer = null;
        head = head + 1 == ring.length ? 0 : head + 1;
        size--;
    }
}

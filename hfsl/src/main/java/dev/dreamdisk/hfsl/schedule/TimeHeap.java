package dev.dreamdisk.hfsl.schedule;

import java.util.Arrays;

/** Times, earliest first. The JDK's queue would box them on every request. */
final class TimeHeap {
    private double[] times = new double[16];
    private int size;

    int size() {
        return size;
    }

    /** The earliest time; infinite if the heap is empty. */
    double earliest() {
        return size == 0 ? Double.POSITIVE_INFINITY : times[0];
    }

    void add(double time) {
        if (size == times.length) {
            times = Arrays.copyOf(times, 2 * size);
        }
        int at = size++;
        for (; at > 0 && times[(at - 1) / 2] > time; at = (at - 1) / 2) {
            times[at] = times[(at - 1) / 2];
        }
        times[at] = time;
    }

    /** Drops the earliest. */
    void remove() {
        size--;
        int at = 0;
        for (int child = 1; child < size; child = 2 * at + 1) {
            child += child + 1 < size && times[child + 1] < times[child] ? 1 : 0;
            if (times[child] >= times[size]) {
                break;
            }
            times[at] = times[child];
            at = child;
        }
        times[at] = times[size];
    }

    void clear() {
        size = 0;
    }
}

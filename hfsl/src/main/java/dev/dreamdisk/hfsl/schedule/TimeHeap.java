package dev.dreamdisk.hfsl.schedule;

import java.util.Arrays;

/** Times, each with an amount, earliest first. The JDK's queue would box them on every request. */
final class TimeHeap {
    private double[] times = new double[16];
    private int[] amounts = new int[16];
    private int size;

    int size() {
        return size;
    }

    /** Infinite if it is empty. */
    double earliest() {
        return size == 0 ? Double.POSITIVE_INFINITY : times[0];
    }

    void add(double time, int amount) {
        if (size == times.length) {
            times = Arrays.copyOf(times, 2 * size);
            amounts = Arrays.copyOf(amounts, 2 * size);
        }
        int at = size++;
        for (; at > 0 && times[(at - 1) / 2] > time; at = (at - 1) / 2) {
            put(at, times[(at - 1) / 2], amounts[(at - 1) / 2]);
        }
        put(at, time, amount);
    }

    /** Drops the earliest, and returns its amount. */
    int remove() {
        int amount = amounts[0];
        size--;
        int at = 0;
        for (int child = 1; child < size; child = 2 * at + 1) {
            child += child + 1 < size && times[child + 1] < times[child] ? 1 : 0;
            if (times[child] >= times[size]) {
                break;
            }
            put(at, times[child], amounts[child]);
            at = child;
        }
        put(at, times[size], amounts[size]);
        return amount;
    }

    void clear() {
        size = 0;
    }

    private void put(int at, double time, int amount) {
        times[at] = time;
        amounts[at] = amount;
    }
}

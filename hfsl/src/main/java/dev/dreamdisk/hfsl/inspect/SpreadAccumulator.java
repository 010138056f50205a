package dev.dreamdisk.hfsl.inspect;

import dev.dreamdisk.hfsl.stats.Spread;

/** Accumulates values into a {@link Spread}: their least, mean and greatest. */
final class SpreadAccumulator {
    private double min = Double.POSITIVE_INFINITY;
    private double max = Double.NEGATIVE_INFINITY;
    private double sum;
    private double weight;

    void add(double value) {
        add(value, value, value, 1);
    }

    /** Adds a value {@code count} times, which may be 0. */
    void add(double value, int count) {
        if (count > 0) {
            add(value, value, value, count);
        }
    }

    /** Adds a group of values at once. */
    void add(double least, double mean, double greatest, double count) {
        min = least < min ? least : min;
        max = greatest > max ? greatest : max;
        sum += mean * count;
        weight += count;
    }

    boolean isEmpty() {
        return weight == 0;
    }

    Spread spread() {
        return isEmpty() ? new Spread(0, 0, 0) : new Spread(min, Math.max(min, Math.min(max, sum / weight)), max);
    }
}

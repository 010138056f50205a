package dev.dreamdisk.hfsl.schedule;

import java.util.PriorityQueue;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** Operations in order of their completion times, which may slip while they wait. Only the first is checked for a slip. */
final class CompletionQueue<T> {
    private record Entry<T>(double end, T item) {}

    private final PriorityQueue<Entry<T>> entries = new PriorityQueue<>((a, b) -> Double.compare(a.end, b.end));
    private final ToDoubleFunction<T> endOf;

    CompletionQueue(ToDoubleFunction<T> endOf) {
        this.endOf = endOf;
    }

    boolean isEmpty() {
        return entries.isEmpty();
    }

    void add(T item) {
        entries.add(new Entry<>(endOf.applyAsDouble(item), item));
    }

    /** Infinite if it is empty. */
    double earliest() {
        while (!entries.isEmpty()) {
            Entry<T> first = entries.element();
            if (endOf.applyAsDouble(first.item) <= first.end) {
                return first.end;
            }
            add(entries.remove().item);
        }
        return Double.POSITIVE_INFINITY;
    }

    /** Whether one has ended by this time. If so, it is the next to be {@linkplain #remove() removed}. */
    boolean hasEndedBy(double time) {
        return !entries.isEmpty() && entries.element().end <= time && earliest() <= time;
    }

    /** Takes the one that {@link #earliest} or {@link #hasEndedBy} has just found. */
    T remove() {
        return entries.remove().item;
    }

    /** Takes one that is there, out of its turn. */
    T remove(Predicate<T> which) {
        Entry<T> found = entries.stream()
                .filter(entry -> which.test(entry.item))
                .findAny()
                .orElseThrow();
        entries.remove(found);
        return found.item;
    }
}

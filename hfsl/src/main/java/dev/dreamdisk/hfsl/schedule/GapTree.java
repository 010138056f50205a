package dev.dreamdisk.hfsl.schedule;

import static dev.dreamdisk.hfsl.schedule.Calendar.SLACK_SECONDS;

import org.jspecify.annotations.Nullable;

/**
 * The free spans between bookings, in seconds. They form a treap by time, in which each node knows the longest gap at or
 * below it, so the first gap that fits is found in logarithmic time however many short ones come before it.
 */
final class GapTree {
    private static final class Gap {
        double start;
        double end;
        double longest;
        int priority;

        @Nullable
        Gap earlier;

        @Nullable
        Gap later;
    }

    private @Nullable Gap root;

    /** Priorities only shape the tree, and change no result. */
    private int lastPriority = 1;

    /** The start of what {@link #take} has found so far; NaN for nothing. */
    private double taken;

    /** Adds a gap, which must overlap no other. */
    void add(double start, double end) {
        root = insert(root, newGap(start, end));
    }

    /**
     * Takes {@code seconds} from the first gap that has them from {@code earliest} on, and returns the start; NaN if
     * none has.
     */
    double take(double earliest, double seconds) {
        taken = Double.NaN;
        root = take(root, earliest, seconds);
        return taken;
    }

    /** Drops the gaps that have ended by this time. */
    void forgetBefore(double time) {
        root = endingAfter(root, time);
    }

    void clear() {
        root = null;
    }

    int count() {
        return count(root);
    }

    private @Nullable Gap take(@Nullable Gap tree, double earliest, double seconds) {
        if (tree == null || tree.longest < seconds - SLACK_SECONDS) {
            return tree;
        }
        if (earliest < tree.start) {
            tree.earlier = take(tree.earlier, earliest, seconds);
        }
        if (Double.isNaN(taken)) {
            double start = earliest > tree.start ? earliest : tree.start;
            if (tree.end - start >= seconds - SLACK_SECONDS) {
                taken = start;
                return cut(tree, start, start + seconds);
            }
            tree.later = take(tree.later, earliest, seconds);
        }
        return Double.isNaN(taken) ? tree : balance(tree);
    }

    /** Removes a span from the gap at the top of a tree. */
    private @Nullable Gap cut(Gap gap, double from, double to) {
        boolean leavesHead = from - gap.start >= SLACK_SECONDS;
        boolean leavesTail = gap.end - to >= SLACK_SECONDS;
        if (leavesHead) {
            if (leavesTail) {
                gap.later = insert(gap.later, newGap(to, gap.end));
            }
            gap.end = from;
        } else if (leavesTail) {
            gap.start = to;
        } else {
            return join(gap.earlier, gap.later);
        }
        return balance(gap);
    }

    private Gap newGap(double start, double end) {
        // Marsaglia's xorshift.
        lastPriority ^= lastPriority << 13;
        lastPriority ^= lastPriority >>> 17;
        lastPriority ^= lastPriority << 5;
        Gap gap = new Gap();
        gap.start = start;
        gap.end = end;
        gap.priority = lastPriority;
        return measure(gap);
    }

    private static Gap insert(@Nullable Gap tree, Gap gap) {
        if (tree == null) {
            return gap;
        }
        if (gap.start < tree.start) {
            tree.earlier = insert(tree.earlier, gap);
        } else {
            tree.later = insert(tree.later, gap);
        }
        return balance(tree);
    }

    private static @Nullable Gap endingAfter(@Nullable Gap tree, double time) {
        if (tree == null) {
            return null;
        }
        if (tree.end <= time) {
            return endingAfter(tree.later, time);
        }
        tree.earlier = endingAfter(tree.earlier, time);
        return measure(tree);
    }

    private static @Nullable Gap join(@Nullable Gap first, @Nullable Gap second) {
        if (first == null || second == null) {
            return first == null ? second : first;
        }
        if (first.priority > second.priority) {
            first.later = join(first.later, second);
            return measure(first);
        }
        second.earlier = join(first, second.earlier);
        return measure(second);
    }

    /** Lifts a child that outranks its parent, and returns the new top. */
    private static Gap balance(Gap tree) {
        Gap earlier = tree.earlier;
        if (earlier != null && earlier.priority > tree.priority) {
            tree.earlier = earlier.later;
            earlier.later = measure(tree);
            return measure(earlier);
        }
        Gap later = tree.later;
        if (later != null && later.priority > tree.priority) {
            tree.later = later.earlier;
            later.earlier = measure(tree);
            return measure(later);
        }
        return measure(tree);
    }

    private static Gap measure(Gap tree) {
        tree.longest = longer(longer(tree.end - tree.start, tree.earlier), tree.later);
        return tree;
    }

    private static double longer(double seconds, @Nullable Gap tree) {
        return tree != null && tree.longest > seconds ? tree.longest : seconds;
    }

    private static int count(@Nullable Gap tree) {
        return tree == null ? 0 : 1 + count(tree.earlier) + count(tree.later);
    }
}

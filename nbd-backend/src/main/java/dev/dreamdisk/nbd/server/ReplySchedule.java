package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.export.PendingCompletion;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Sends replies when they are due, so that a modelled delay holds up no other request. Owned by the ring's thread. */
class ReplySchedule {
    static final long NEVER = Long.MAX_VALUE;

    private final PriorityQueue<Request> delayed = new PriorityQueue<>((a, b) -> Long.signum(a.dueNanos - b.dueNanos));
    private final ArrayDeque<Request> undecided = new ArrayDeque<>();
    private final List<ReplyQueue> filled = new ArrayList<>();
    private boolean hurried;

    /** Takes a finished request. Its reply leaves in a later {@link #sendDue}. */
    void add(Request request) {
        if (request.late) {
            request.pool.setAside(request);
        }
        if (request.undecided != null) {
            undecided.add(request);
        } else if (request.dueNanos == 0) {
            post(request);
        } else {
            delayed.add(request);
        }
    }

    /** Tells whether anything was due. */
    boolean sendDue() {
        for (PendingCompletion next = firstUndecided();
                next != null && (hurried || next.isKnown());
                next = firstUndecided()) {
            Request request = undecided.remove();
            long nanos = next.nanos();
            request.dueNanos = request.dueNanos != 0 && request.dueNanos - nanos > 0 ? request.dueNanos : nanos;
            delayed.add(request);
        }
        while (!delayed.isEmpty() && (hurried || delayed.element().dueNanos - System.nanoTime() <= 0)) {
            post(delayed.remove());
        }
        int count = filled.size();
        for (int i = 0; i < count; i++) {
            filled.get(i).dispatch();
        }
        filled.clear();
        return count > 0;
    }

    long nanosUntilDue(long nowNanos) {
        Request next = delayed.peek();
        PendingCompletion open = firstUndecided();
        return Math.min(
                next == null ? NEVER : next.dueNanos - nowNanos, open == null ? NEVER : open.nanos() - nowNanos);
    }

    /** Makes some of the replies that wait due at once. */
    void release(Predicate<Request> which) {
        for (Queue<Request> waiting : List.of(delayed, undecided)) {
            List<Request> released = waiting.stream().filter(which).toList();
            waiting.removeIf(which);
            released.forEach(this::post);
        }
    }

    /** Makes every reply due at once from here on. */
    void hurry() {
        hurried = true;
    }

    private @Nullable PendingCompletion firstUndecided() {
        Request first = undecided.peek();
        return first == null ? null : first.undecided;
    }

    private void post(Request request) {
        ReplyQueue replies = request.replies;
        if (!filled.contains(replies)) {
            filled.add(replies);
        }
        replies.add(request);
    }
}

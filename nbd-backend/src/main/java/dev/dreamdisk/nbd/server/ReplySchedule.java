package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.export.PendingCompletion;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Sends replies when they are due, so that a modelled delay holds up no other request. */
class ReplySchedule {
    static final long NEVER = Long.MAX_VALUE;

    private final PriorityQueue<Request> delayed = new PriorityQueue<>((a, b) -> Long.signum(a.dueNanos - b.dueNanos));
    private final ArrayDeque<Request> pending = new ArrayDeque<>();
    private final List<ReplyQueue> filled = new ArrayList<>();
    private boolean delaysStopped;

    /** Takes a finished request. Its reply leaves in a later {@link #sendDue}. */
    void add(Request request) {
        if (request.late) {
            request.pool.releaseMemoryEarly(request);
        }
        if (request.pendingCompletion != null) {
            pending.add(request);
        } else if (request.dueNanos == 0) {
            post(request);
        } else {
            delayed.add(request);
        }
    }

    /** Sends the replies that are due, and returns whether there were any. */
    boolean sendDue() {
        for (PendingCompletion next = firstPending();
                next != null && (delaysStopped || next.isKnown());
                next = firstPending()) {
            Request request = pending.remove();
            long nanos = next.nanos();
            request.dueNanos = request.dueNanos != 0 && request.dueNanos - nanos > 0 ? request.dueNanos : nanos;
            delayed.add(request);
        }
        while (!delayed.isEmpty() && (delaysStopped || delayed.element().dueNanos - System.nanoTime() <= 0)) {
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
        PendingCompletion open = firstPending();
        return Math.min(
                next == null ? NEVER : next.dueNanos - nowNanos, open == null ? NEVER : open.nanos() - nowNanos);
    }

    /** Makes some of the replies that wait due at once. */
    void release(Predicate<Request> which) {
        for (Queue<Request> waiting : List.of(delayed, pending)) {
            List<Request> released = waiting.stream().filter(which).toList();
            waiting.removeIf(which);
            released.forEach(this::post);
        }
    }

    /** Makes every reply due at once from here on. */
    void stopDelaying() {
        delaysStopped = true;
    }

    private @Nullable PendingCompletion firstPending() {
        Request first = pending.peek();
        return first == null ? null : first.pendingCompletion;
    }

    private void post(Request request) {
        ReplyQueue replies = request.replies;
        if (!filled.contains(replies)) {
            filled.add(replies);
        }
        replies.add(request);
    }
}

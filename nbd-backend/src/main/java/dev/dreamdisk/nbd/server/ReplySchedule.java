package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.export.PendingCompletion;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Predicate;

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
        // They become known in any order.
        for (int left = pending.size(); left > 0; left--) {
            Request request = pending.remove();
            PendingCompletion end = Objects.requireNonNull(request.pendingCompletion);
            if (delaysStopped || end.isKnown()) {
                long nanos = end.nanos();
                request.dueNanos = request.dueNanos != 0 && request.dueNanos - nanos > 0 ? request.dueNanos : nanos;
                delayed.add(request);
            } else {
                pending.add(request);
            }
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
        long nanos = next == null ? NEVER : next.dueNanos - nowNanos;
        for (Request open : pending) {
            nanos = Math.min(
                    nanos, Objects.requireNonNull(open.pendingCompletion).nanos() - nowNanos);
        }
        return nanos;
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

    private void post(Request request) {
        ReplyQueue replies = request.replies;
        if (!filled.contains(replies)) {
            filled.add(replies);
        }
        replies.add(request);
    }
}

package dev.dreamdisk.nbd.server;

import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;

/** Sends replies when they are due, so that a modelled delay holds up no other request. Owned by the ring's thread. */
class ReplySchedule {
    static final long NEVER = Long.MAX_VALUE;

    private final PriorityQueue<Request> delayed = new PriorityQueue<>((a, b) -> Long.signum(a.dueNanos - b.dueNanos));
    private final List<Outbox> filled = new ArrayList<>();
    private boolean hurried;

    /** Takes a finished request. Its reply leaves in a later {@link #sendDue}. */
    void add(Request request) {
        if (request.dueNanos == 0) {
            post(request);
        } else {
            delayed.add(request);
        }
    }

    /** Tells whether anything was due. */
    boolean sendDue() {
        while (!delayed.isEmpty() && (hurried || nanosUntilDue(System.nanoTime()) <= 0)) {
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
        return next == null ? NEVER : next.dueNanos - nowNanos;
    }

    /** Makes every reply due at once from here on. */
    void hurry() {
        hurried = true;
    }

    private void post(Request request) {
        Outbox outbox = request.outbox;
        if (!filled.contains(outbox)) {
            filled.add(outbox);
        }
        outbox.add(request);
    }
}

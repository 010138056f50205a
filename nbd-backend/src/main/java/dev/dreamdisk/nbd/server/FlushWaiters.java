package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.export.Errno;
import dev.dreamdisk.nbd.export.PendingFlush;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** The FLUSH and FUA requests that have been run, and whose answers wait for the disk. */
final class FlushWaiters {
    /** Finishes a flush, and returns its error or null. */
    interface Finisher {
        @Nullable
        Errno finish(PendingFlush flush);
    }

    private final ArrayDeque<Request> requests = new ArrayDeque<>();
    private final ArrayDeque<PendingFlush> flushes = new ArrayDeque<>();
    private final Finisher finisher;
    private final ReplySchedule schedule;

    FlushWaiters(Finisher finisher, ReplySchedule schedule) {
        this.finisher = finisher;
        this.schedule = schedule;
    }

    boolean isEmpty() {
        return requests.isEmpty();
    }

    void add(Request request, PendingFlush flush) {
        requests.add(request);
        flushes.add(flush);
    }

    /** Hands the requests whose flush has ended to the schedule; with {@code wait}, all of them. */
    void answer(boolean wait) {
        while (!flushes.isEmpty() && (wait || flushes.element().isDone())) {
            PendingFlush flush = flushes.element();
            Errno error = finisher.finish(flush);
            while (flush.equals(flushes.peek())) {
                flushes.remove();
                Request request = requests.remove();
                request.error = error;
                schedule.add(request);
            }
        }
    }
}

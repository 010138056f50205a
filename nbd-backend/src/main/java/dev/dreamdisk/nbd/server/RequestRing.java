package dev.dreamdisk.nbd.server;

import com.lmax.disruptor.BusySpinWaitStrategy;
import com.lmax.disruptor.EventPoller;
import com.lmax.disruptor.RingBuffer;
import java.io.IOException;
import java.lang.invoke.VarHandle;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The Disruptor ring from the connections to the one thread that runs the export. Any thread may publish.
 *
 * <p>That thread polls, because it also has to wake for delayed replies, and the Disruptor's blocking strategies
 * either take a lock for each request or never go quite to sleep.
 */
@SuppressWarnings("ThreadPriorityCheck") // Yielding only saves wake-ups; nothing depends on it.
final class RequestRing {
    /** About one round trip of a client at depth 1, whose next request then needs no wake-up. */
    private static final long SPIN_NANOS = 100_000;

    /** About one sync of a fast disk. */
    private static final long FLUSH_SPIN_NANOS = 400_000;

    private final RingBuffer<RingEvent> slots;
    private final EventPoller<RingEvent> poller;
    private final EventPoller.Handler<RingEvent> handler = this::handle;
    private final Dispatcher dispatcher;
    private final ReplySchedule schedule;
    private final Thread thread;
    private final AtomicReference<@Nullable InlineReader> borrowed = new AtomicReference<>();
    private volatile boolean parked;

    /** Guarded by {@code this}. */
    private boolean closed;

    /** Only the ring's thread uses this flag. */
    private boolean running = true;

    RequestRing(Dispatcher dispatcher, ReplySchedule schedule, ServerOptions options) {
        this.dispatcher = dispatcher;
        this.schedule = schedule;
        // More than all connections can have in flight, so that publishing does not wait.
        int size = 2 * Integer.highestOneBit((options.limits().connections() + 2) * RequestPool.DEPTH);
        // Nothing waits through the strategy, and this one costs publishers nothing.
        slots = RingBuffer.createMultiProducer(RingEvent::new, size, new BusySpinWaitStrategy());
        poller = slots.newPoller();
        slots.addGatingSequences(poller.getSequence());
        thread = options.newThread("nbd-ring", this::consume);
    }

    void start() {
        thread.start();
    }

    void publish(Request[] requests, int count) {
        long last = slots.next(count);
        long first = last - count + 1;
        for (int i = 0; i < count; i++) {
            slots.get(first + i).request = requests[i];
        }
        slots.publish(first, last);
        unpark();
    }

    /** Has the ring's thread read this input until it gives it back. It takes one at a time. */
    boolean tryBorrow(InlineReader input) {
        boolean taken = borrowed.compareAndSet(null, input);
        unpark();
        return taken;
    }

    /** Runs a task on the ring's thread, between two batches. */
    synchronized <T> CompletableFuture<T> submit(Callable<T> task) {
        if (closed) {
            return CompletableFuture.failedFuture(new IOException("the server is stopping; try again"));
        }
        CompletableFuture<T> result = new CompletableFuture<>();
        publishTask(() -> {
            try {
                result.complete(task.call());
            } catch (IllegalArgumentException refused) {
                result.completeExceptionally(refused);
            } catch (RuntimeException | Error bug) {
                dispatcher.crash(bug);
                result.completeExceptionally(bug);
            } catch (Exception failure) {
                result.completeExceptionally(failure);
            }
        });
        return result;
    }

    /** Has every delayed reply sent now, and delays no more. */
    void stopDelaying() {
        publishTask(schedule::stopDelaying);
    }

    /** Has the delayed replies to these requests sent now. */
    void release(Predicate<Request> which) {
        publishTask(() -> schedule.release(which));
    }

    /** Runs what has been published and ends the thread. */
    void close() throws InterruptedException {
        synchronized (this) {
            closed = true;
            publishTask(() -> running = false);
        }
        thread.join();
    }

    private void publishTask(Runnable task) {
        long sequence = slots.next();
        slots.get(sequence).task = task;
        slots.publish(sequence);
        unpark();
    }

    private void unpark() {
        if (parked) {
            LockSupport.unpark(thread);
        }
    }

    private void consume() {
        long busyNanos = System.nanoTime();
        while (running) {
            InlineReader input = borrowed.get();
            if (input != null && !input.pump(this, System.nanoTime())) {
                giveBack(input);
            }
            boolean worked = poll();
            long spinNanos = dispatcher.answerFlushes() ? FLUSH_SPIN_NANOS : SPIN_NANOS;
            worked |= schedule.sendDue();
            long nowNanos = System.nanoTime();
            if (worked) {
                busyNanos = nowNanos;
            } else if (nowNanos - busyNanos < spinNanos) {
                // Not a plain spin: on a small machine the client may need this very core.
                Thread.yield();
            } else if (input != null && input == borrowed.get()) {
                giveBack(input);
            } else {
                park(schedule.nanosUntilDue(nowNanos));
            }
        }
    }

    private void giveBack(InlineReader input) {
        borrowed.set(null);
        input.giveBack();
    }

    private boolean poll() {
        try {
            return poller.poll(handler) == EventPoller.PollState.PROCESSING;
        } catch (Exception bug) {
            throw new IllegalStateException(bug);
        }
    }

    /** A publisher moves the cursor and then reads the flag; this does the reverse, so one of them sees the other. */
    private void park(long nanos) {
        parked = true;
        // The Disruptor reads its cursor with a plain load, which aarch64 may do before even a volatile store.
        VarHandle.fullFence();
        if (slots.getCursor() != poller.getSequence().get() || borrowed.get() != null) {
            Thread.yield();
        } else if (nanos == ReplySchedule.NEVER) {
            LockSupport.park(this);
        } else {
            LockSupport.parkNanos(this, nanos);
        }
        parked = false;
    }

    private boolean handle(RingEvent slot, long sequence, boolean endOfBatch) {
        Request request = slot.request;
        Runnable task = slot.task;
        slot.request = null;
        slot.task = null;
        if (request != null) {
            dispatcher.execute(request);
        }
        // A batch runs on while publishers keep up, which makes for fewer commits.
        if (task != null || (endOfBatch && slots.getCursor() == sequence)) {
            dispatcher.endBatch();
        }
        if (task != null) {
            task.run();
        }
        return true;
    }

    /** Holds a request or a task. */
    private static final class RingEvent {
        @Nullable
        Request request;

        @Nullable
        Runnable task;
    }
}

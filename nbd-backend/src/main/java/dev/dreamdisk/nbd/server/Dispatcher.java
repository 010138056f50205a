package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.export.Errno;
import dev.dreamdisk.nbd.export.Export;
import dev.dreamdisk.nbd.export.ExportException;
import dev.dreamdisk.nbd.export.PendingFlush;
import dev.dreamdisk.nbd.protocol.ReplyHeader;
import dev.dreamdisk.nbd.protocol.RequestHeader;
import dev.dreamdisk.nbd.protocol.RequestType;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs requests on the export in batches. A batch costs one commit or one flush, and none of it is answered before
 * that. Only the requests that asked for a flush wait for the disk, and later batches run meanwhile. If the commit fails,
 * the batch is done again a change at a time, so that none fails for the sake of another.
 */
final class Dispatcher {
    private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);

    private static final int BATCH_REQUESTS = 64;
    private static final int BATCH_BYTES = 1 << 20;

    /** Without a flush to share, a batch ends sooner, so that a client has replies to work on while the next runs. */
    private static final int UNFLUSHED_BATCH_REQUESTS = 16;

    private static final long LOG_INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(5);

    private final Export export;
    private final ReplySchedule schedule;
    private final Consumer<Throwable> onCrash;
    private final Runnable cutOffAll;
    private final FlushWaiters waiters;
    private final Request[] batch = new Request[BATCH_REQUESTS];
    private int count;
    private long bytes;
    private boolean changed;
    private boolean mustFlush;
    private boolean crashed;
    private long loggedNanos = System.nanoTime() - LOG_INTERVAL_NANOS;

    /** {@code cutOffAll} cuts off every client's socket. */
    Dispatcher(Export export, ReplySchedule schedule, Consumer<Throwable> onCrash, Runnable cutOffAll) {
        this.cutOffAll = cutOffAll;
        this.export = export;
        this.schedule = schedule;
        this.onCrash = onCrash;
        waiters = new FlushWaiters(this::finish, schedule);
    }

    void execute(Request request) {
        batch[count++] = request;
        if (request.socket.isCutOff()) {
            // Its client does not know of the power cut yet, and a flush must not tell it that its writes are safe.
            request.error = Errno.EIO;
        }
        if (request.error == null) {
            try {
                requireIntact();
                run(request);
                changed |= request.isLiveChange();
                mustFlush |= awaitsFlush(request);
            } catch (ExportException | RuntimeException | Error failure) {
                request.error = errnoOf(failure);
                if (!crashed) {
                    noteDueTime(request);
                }
            }
        }
        bytes += request.buffer.bytes();
        if (count >= (mustFlush ? BATCH_REQUESTS : UNFLUSHED_BATCH_REQUESTS)
                || bytes >= BATCH_BYTES
                || isLosingPower()) {
            endBatch();
        }
    }

    void endBatch() {
        PendingFlush flush = changed || mustFlush ? persist() : null;
        for (int i = 0; i < count; i++) {
            if (flush != null && awaitsFlush(batch[i])) {
                waiters.add(batch[i], flush);
            } else {
                schedule.add(batch[i]);
            }
        }
        waiters.answer(false);
        if (isLosingPower()) {
            losePower();
        }
        schedule.sendDue();
        count = 0;
        bytes = 0;
        changed = false;
        mustFlush = false;
    }

    /** Lets the flushes that have ended be answered, unless a batch is under way. Returns whether any is left. */
    boolean answerFlushes() {
        if (count == 0) {
            waiters.answer(false);
        }
        return !waiters.isEmpty();
    }

    /** Call between batches. What was run is answered at once, and whatever else the clients have sent fails. */
    void dropClients() {
        waiters.answer(true);
        cutOffAll.run();
        schedule.release(any -> true);
    }

    void endDelays() {
        schedule.release(request -> request.late);
    }

    /** Reports a bug, and leaves the export alone from here on. */
    void crash(Throwable bug) {
        crashed = true;
        onCrash.accept(bug);
    }

    private boolean isLosingPower() {
        return !crashed && export.isLosingPower();
    }

    private void losePower() {
        dropClients();
        try {
            export.losePower();
        } catch (ExportException failure) {
            LOG.warn("A power cut took nothing back: {}", failure.getMessage());
        } catch (RuntimeException | Error bug) {
            crash(bug);
        }
    }

    private void run(Request request) throws ExportException {
        RequestHeader header = request.header;
        if (header.length() == 0 && header.command() != RequestType.FLUSH) {
            return;
        }
        switch (header.command()) {
            case READ -> {
                export.read(header.offset(), request.buffer.data(), request.buffer.prepared());
                request.replyBytes = (int) header.length();
            }
            case WRITE ->
                export.write(header.offset(), request.buffer.data(), request.buffer.prepared(), header.isFua());
            case TRIM, WRITE_ZEROES -> export.zero(header.offset(), header.length(), header.isFua());
            case FLUSH -> export.emptyCache();
            case BLOCK_STATUS -> {
                request.replyBytes = listExtents(header, request.buffer.data());
                return;
            }
            default -> {
                // CACHE is a hint, and there is no cache to fill.
                return;
            }
        }
        noteDueTime(request);
        request.pendingCompletion = export.pendingCompletion();
    }

    private void noteDueTime(Request request) {
        request.late = export.isLate();
        request.dueNanos = export.completionNanos();
    }

    private int listExtents(RequestHeader header, ByteBuffer out) {
        int start = out.position();
        long offset = header.offset();
        long end = offset + header.length();
        do {
            long length = export.extentBytes(offset, end - offset);
            ReplyHeader.putExtent(out, length, export.isHole(offset));
            offset += length;
        } while (offset < end && !header.wantsOneExtent() && out.remaining() >= ReplyHeader.EXTENT_BYTES);
        return out.position() - start;
    }

    /** Returns the flush that it started, if that has yet to end. */
    private @Nullable PendingFlush persist() {
        try {
            requireIntact();
            if (mustFlush) {
                PendingFlush flush = export.startFlush();
                delayFlushed();
                return flush;
            }
            export.commit();
        } catch (ExportException dropped) {
            LOG.debug("Doing a batch again: {}", dropped.getMessage());
            redoSingly();
        } catch (RuntimeException | Error bug) {
            crash(bug);
            redoSingly();
        }
        return null;
    }

    private @Nullable Errno finish(PendingFlush flush) {
        try {
            requireIntact();
            flush.finish();
            return null;
        } catch (ExportException | RuntimeException | Error failure) {
            return errnoOf(failure);
        }
    }

    private void redoSingly() {
        for (int i = 0; i < count; i++) {
            if (batch[i].isLiveChange() || awaitsFlush(batch[i])) {
                batch[i].error = redo(batch[i]);
            }
        }
        Errno errno = mustFlush ? flushAgain() : null;
        for (int i = 0; i < count; i++) {
            if (awaitsFlush(batch[i])) {
                batch[i].error = errno;
            }
        }
    }

    private @Nullable Errno redo(Request change) {
        try {
            requireIntact();
            run(change);
            export.commit();
            return null;
        } catch (ExportException | RuntimeException | Error failure) {
            return errnoOf(failure);
        }
    }

    private @Nullable Errno flushAgain() {
        try {
            requireIntact();
            export.flush();
            delayFlushed();
            return null;
        } catch (ExportException | RuntimeException | Error failure) {
            return errnoOf(failure);
        }
    }

    private void delayFlushed() {
        boolean late = export.isLate();
        long dueNanos = export.completionNanos();
        for (int i = 0; i < count && dueNanos != 0; i++) {
            Request request = batch[i];
            if (awaitsFlush(request) && (request.dueNanos == 0 || dueNanos - request.dueNanos > 0)) {
                request.dueNanos = dueNanos;
                request.late |= late;
            }
        }
    }

    private static boolean awaitsFlush(Request request) {
        return request.header.command() == RequestType.FLUSH
                ? request.error == null
                : request.isLiveChange() && request.header.isFua();
    }

    /** After a bug the export's state is unknown, and nothing more may be written from it. */
    private void requireIntact() throws ExportException {
        if (crashed) {
            throw new ExportException(Errno.EIO, "the server met an internal error earlier");
        }
    }

    private Errno errnoOf(Throwable failure) {
        if (!(failure instanceof ExportException expected)) {
            crash(failure);
            return Errno.EIO;
        }
        long nowNanos = System.nanoTime();
        if (nowNanos - loggedNanos >= LOG_INTERVAL_NANOS) {
            loggedNanos = nowNanos;
            LOG.warn("A request got {}: {}", expected.errno(), expected.getMessage());
        }
        return expected.errno();
    }
}

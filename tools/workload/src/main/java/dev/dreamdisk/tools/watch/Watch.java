package dev.dreamdisk.tools.watch;

import dev.dreamdisk.tools.attach.Resources;
import dev.dreamdisk.tools.scratch.Scratch;
import dev.dreamdisk.tools.scratch.Threads;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;

/**
 * Listens to the kernel while commands run on a scratch filesystem, and tells what they wrote to other disks. Make it
 * before the filesystem is populated, and start it from the thread that will start the commands.
 */
public final class Watch implements Closeable {
    private static final long TICK_NANOS = 50_000_000;

    /** Work for the timer's thread. */
    public interface Chore {
        void run() throws IOException;
    }

    private final Resources opened = new Resources();
    private final DeviceIds device;
    private final Tracer tracer;
    private final Tasks tasks;
    private final OtherDisks otherDisks;
    private final List<Chore> chores = new ArrayList<>();
    private Future<Boolean> timer = CompletableFuture.completedFuture(true);
    private volatile boolean stopping;

    Watch(Scratch scratch) throws IOException {
        this(scratch, file -> false);
    }

    /** What is written to {@code harmless} files of other disks does not count. */
    public Watch(Scratch scratch, Predicate<Path> harmless) throws IOException {
        try {
            device = DeviceIds.of(scratch);
            tracer = opened.keep(new Tracer());
            tasks = new Tasks(tracer);
            otherDisks = opened.keep(new OtherDisks(scratch, device, tracer, tasks, harmless));
            chores.add(otherDisks::update);
        } catch (IOException | RuntimeException failure) {
            try (opened) {
                throw failure;
            }
        }
    }

    public void start() throws IOException {
        timer = Threads.call("watch-timer", () -> {
            while (!stopping) {
                LockSupport.parkNanos(TICK_NANOS);
                for (Chore chore : chores) {
                    chore.run();
                }
            }
            return true;
        });
        tracer.start(tasks::startFrom);
    }

    /** What was written before this time, by {@link System#nanoTime}, does not count. */
    public void beginCount(long nanos) {
        otherDisks.beginCount(nanos);
    }

    public void endCount(long nanos) {
        otherDisks.endCount(nanos);
    }

    /** Call when all the commands' processes have ended. It refuses if the kernel had to drop events. */
    public WritesElsewhere finish() throws IOException {
        stopTimer();
        if (!tracer.finish()) {
            throw new IOException("the kernel reported writes faster than they could be followed, so some are unknown;"
                    + " try again while the machine writes less");
        }
        return otherDisks.result();
    }

    @Override
    public void close() throws IOException {
        try (opened) {
            stopTimer();
        }
    }

    DeviceIds device() {
        return device;
    }

    Tracer tracer() {
        return tracer;
    }

    Tasks tasks() {
        return tasks;
    }

    /** Call before the start. */
    public void onEachTick(Chore chore) {
        chores.add(chore);
    }

    private void stopTimer() throws IOException {
        stopping = true;
        Threads.await(timer);
    }
}

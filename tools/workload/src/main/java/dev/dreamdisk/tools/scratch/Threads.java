package dev.dreamdisk.tools.scratch;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/** Threads that do not keep the process alive. Namespaces and filters belong to a thread, so no common pool will do. */
public final class Threads {
    private Threads() {}

    public static void start(String name, Runnable task) {
        daemon(name, task).start();
    }

    /** Starts a task whose end is to be {@linkplain #await awaited}. */
    public static <T> Future<T> call(String name, Callable<T> task) {
        FutureTask<T> future = new FutureTask<>(task);
        start(name, future);
        return future;
    }

    public static ExecutorService single(String name) {
        return Executors.newSingleThreadExecutor(task -> daemon(name, task));
    }

    /** Throws what the task threw. */
    public static <T extends @Nullable Object> T await(Future<T> task) throws IOException {
        try {
            return task.get();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        } catch (ExecutionException failed) {
            if (failed.getCause() instanceof IOException failure) {
                throw failure;
            }
            throw failed.getCause() instanceof RuntimeException unchecked
                    ? unchecked
                    : new IllegalStateException(failed);
        }
    }

    /** Waits for the process to end. Its {@code onExit} would start a thread each time. */
    public static int exitStatus(Process process) throws InterruptedIOException {
        try {
            return process.waitFor();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    private static Thread daemon(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        return thread;
    }
}

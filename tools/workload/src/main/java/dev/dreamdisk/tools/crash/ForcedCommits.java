package dev.dreamdisk.tools.crash;

import dev.dreamdisk.nbd.kernel.SystemCommand;
import dev.dreamdisk.tools.scratch.Filesystem;
import dev.dreamdisk.tools.scratch.Threads;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * Has the filesystem commit its metadata, as its timer would, at the worst moments: after the program has created,
 * truncated, renamed or removed a file, and before its next step. That gap can be microseconds, so the program is held up
 * in it. Where it cannot be, commits follow one another without a pause, and hit the gap by chance. Thread-safe.
 */
final class ForcedCommits implements Closeable {
    /** After so many, commits take at most about a fifth of the program's time. */
    private static final int UNPACED_COMMITS = 200;

    private static final int PAUSE_PER_COMMIT = 4;

    private final Filesystem filesystem;
    private final Path root;
    private final PrintedOutput output;
    private final Consumer<IOException> onFailure;

    /** Its thread has the filter, which the processes that it starts inherit. */
    private final ExecutorService launcher = Threads.single("filtered-launcher");

    private final ExecutorService committer = Threads.single("forced-commits");
    private final AtomicInteger waiting = new AtomicInteger();
    private final boolean holdsProgram;
    private volatile boolean active;
    private volatile boolean uncommitted;
    private volatile long nextNanos = System.nanoTime();
    private int commits;

    /** {@code root} is that of the mounted filesystem. */
    ForcedCommits(Filesystem filesystem, Path root, PrintedOutput output, Consumer<IOException> onFailure) {
        this.filesystem = filesystem;
        this.root = root;
        this.output = output;
        this.onFailure = onFailure;
        holdsProgram = installFilter();
    }

    boolean holdsProgram() {
        return holdsProgram;
    }

    /** Runs a task whose processes are to be held up. */
    <T> T launch(Callable<T> task) throws IOException {
        return Threads.await(launcher.submit(task));
    }

    void begin() {
        active = true;
        if (!holdsProgram) {
            committer.execute(() -> {
                while (active) {
                    commit();
                }
            });
        }
    }

    /** Commits what the program changed last, and then no more. */
    void end() throws IOException {
        active = false;
        Threads.await(committer.submit(this::commit));
    }

    @Override
    public void close() {
        active = false;
        launcher.shutdown();
        if (!holdsProgram) {
            committer.shutdown();
        }
    }

    private boolean installFilter() {
        SyscallFilter filter;
        try {
            filter = launch(SyscallFilter::new);
        } catch (IOException unsupported) {
            return false;
        }
        // Threads of Java's own may inherit the filter, so this one has to outlive the program.
        Threads.start("held-calls", () -> {
            filter.serve(call -> take(filter, call));
            committer.shutdown();
        });
        return true;
    }

    /** Calls are taken at once, since until then a signal would make them fail with EINTR. */
    private void take(SyscallFilter filter, SyscallFilter.Held call) {
        takeOutput();
        boolean due = active && uncommitted && System.nanoTime() - nextNanos >= 0;
        uncommitted = active && (call.changesMetadata() || (uncommitted && !due));
        if (!due && waiting.get() == 0) {
            filter.letThrough(call);
            return;
        }
        waiting.incrementAndGet();
        committer.execute(() -> {
            if (due && active) {
                commit();
            }
            filter.letThrough(call);
            waiting.decrementAndGet();
        });
    }

    /** Taken before each write, the output comes in the pieces in which it was written, which shows a buffer. */
    private void takeOutput() {
        try {
            output.drain();
        } catch (IOException failure) {
            onFailure.accept(failure);
        }
    }

    /** None of these writes the data of the program's files, as sync would. */
    private void commit() {
        long startNanos = System.nanoTime();
        try {
            if (filesystem == Filesystem.BTRFS) {
                // An fsync there only logs its own file, but a new label takes a whole transaction.
                SystemCommand.check("btrfs", "filesystem", "label", root + "/", "dreamdisk");
            } else {
                SystemCommand.check("sh", "-c", "touch \"$0\" && exec sync \"$0\"", root + "/");
            }
        } catch (IOException failure) {
            active = false;
            onFailure.accept(
                    new IOException("cannot make " + filesystem + " commit: " + failure.getMessage(), failure));
        }
        long nowNanos = System.nanoTime();
        nextNanos = nowNanos + (++commits < UNPACED_COMMITS ? 0 : PAUSE_PER_COMMIT * (nowNanos - startNanos));
    }
}

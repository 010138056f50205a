package dev.dreamdisk.model.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SyncThreadTest {
    @Test
    void theSyncsThatAreStartedWhileOneRunsShareTheNext() throws Exception {
        Semaphore began = new Semaphore(0);
        Semaphore mayEnd = new Semaphore(0);
        SyncThread thread = new SyncThread(
                () -> {
                    began.release();
                    mayEnd.acquireUninterruptibly();
                },
                (offset, bytes) -> {});
        PendingSync first = thread.start();
        began.acquire();
        List<PendingSync> later = List.of(thread.start(), thread.start(), thread.start());
        assertThat(first.isDone()).isFalse();

        mayEnd.release();
        first.await();
        began.acquire();
        assertThat(later).noneMatch(PendingSync::isDone);
        mayEnd.release();
        later.get(0).await();
        assertThat(later).allMatch(PendingSync::isDone);
        thread.close();
        assertThat(began.availablePermits()).isZero();
    }

    @Test
    void theDiskStartsOnRangesOnceAStepOfThemHasGathered() throws Exception {
        BlockingQueue<Long> started = new LinkedBlockingQueue<>();
        SyncThread thread = new SyncThread(() -> {}, (offset, bytes) -> started.add(offset + bytes));
        thread.startWriteback(0, SyncThread.WRITEBACK_STEP_BYTES - 1);
        assertThat(started).isEmpty();
        thread.startWriteback(6, 1);
        assertThat(List.of(started.take(), started.take())).containsExactlyInAnyOrder(7L, (2L << 20) - 1);
        thread.close();
    }

    /** A server's drive is closed by another thread than the one that served it. */
    @Test
    void anotherThreadThanTheStarterMayWaitForASync() throws IOException {
        Thread closer = Thread.currentThread();
        CompletableFuture<Void> aboutToWait = new CompletableFuture<>();
        SyncThread thread = new SyncThread(
                () -> {
                    aboutToWait.join();
                    while (closer.getState() == Thread.State.RUNNABLE) {
                        Thread.yield();
                    }
                },
                (offset, bytes) -> {});
        PendingSync sync = CompletableFuture.supplyAsync(thread::start, task -> new Thread(task).start())
                .join();
        aboutToWait.complete(null);
        sync.await();
        assertThat(sync.isDone()).isTrue();
        thread.close();
    }

    @Test
    void whateverTheThreadMeetsNoSyncIsLeftWaiting() {
        CompletableFuture<Void> wroteBack = new CompletableFuture<>();
        SyncThread thread = new SyncThread(
                () -> {
                    throw new IllegalStateException("a bug");
                },
                (offset, bytes) -> {
                    wroteBack.complete(null);
                    throw new UnsatisfiedLinkError();
                });
        thread.startWriteback(0, SyncThread.WRITEBACK_STEP_BYTES);
        wroteBack.join();
        for (int time = 0; time < 2; time++) {
            assertThatIOException().isThrownBy(thread.start()::await).withMessageContaining("a bug");
        }
        thread.close();
    }

    /** As on Linux, the thread takes the one report of the failure, and the writer's own sync succeeds meanwhile. */
    @Test
    void aFailureThatTheThreadIsAboutToReportFailsEveryOtherSync() {
        Thread writer = Thread.currentThread();
        CompletableFuture<Void> began = new CompletableFuture<>();
        CompletableFuture<Void> ownEnded = new CompletableFuture<>();
        SyncThread thread = new SyncThread(
                () -> {
                    if (Thread.currentThread() == writer) {
                        ownEnded.complete(null);
                    } else if (began.complete(null)) {
                        ownEnded.join();
                        while (writer.getState() == Thread.State.RUNNABLE) {
                            Thread.onSpinWait();
                        }
                        throw new IOException("Input/output error");
                    }
                },
                (offset, bytes) -> {});
        PendingSync started = thread.start();
        began.join();
        assertThatIOException().isThrownBy(thread::sync).withMessage("Input/output error");
        assertThatIOException().isThrownBy(started::await).withMessage("Input/output error");
        assertThatIOException().isThrownBy(thread.start()::await).withMessage("Input/output error");
        thread.close();
    }
}

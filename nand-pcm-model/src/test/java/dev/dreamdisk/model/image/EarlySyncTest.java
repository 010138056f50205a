package dev.dreamdisk.model.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class EarlySyncTest {
    private final Thread writer = Thread.currentThread();

    @Test
    void theDiskIsSyncedAsideAfterEachStepAndNotForLess() throws Exception {
        Semaphore early = new Semaphore(0);
        AtomicInteger own = new AtomicInteger();
        EarlySync sync = new EarlySync(() -> {
            if (Thread.currentThread() == writer) {
                own.incrementAndGet();
            } else {
                early.release();
            }
        });
        for (int step = 0; step < 3; step++) {
            sync.noteWrite(EarlySync.STEP_BYTES - 1);
            sync.sync();
            sync.noteWrite(EarlySync.STEP_BYTES - 1);
            assertThat(early.availablePermits()).isZero();
            sync.noteWrite(1);
            early.acquire();
        }
        sync.close();
        assertThat(own).hasValue(3);
        assertThat(early.availablePermits()).isZero();
    }

    /** As on Linux, the early sync takes the one report of the failure, and the writer's own succeeds meanwhile. */
    @Test
    void aFailureThatAnEarlySyncIsAboutToReportFailsTheWritersSyncs() {
        CompletableFuture<Void> earlyBegan = new CompletableFuture<>();
        CompletableFuture<Void> ownEnded = new CompletableFuture<>();
        EarlySync sync = new EarlySync(() -> {
            if (Thread.currentThread() == writer) {
                ownEnded.complete(null);
                return;
            }
            earlyBegan.complete(null);
            ownEnded.join();
            while (writer.getState() == Thread.State.RUNNABLE) {
                Thread.onSpinWait();
            }
            throw new IOException("Input/output error");
        });
        sync.noteWrite(EarlySync.STEP_BYTES);
        earlyBegan.join();
        assertThatIOException().isThrownBy(sync::sync).withMessage("Input/output error");
        assertThatIOException().isThrownBy(sync::sync).withMessage("Input/output error");
        sync.close();
    }
}

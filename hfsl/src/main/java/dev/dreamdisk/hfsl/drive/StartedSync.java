package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.model.image.PendingSync;
import java.io.IOException;

/** A sync of the image that runs beside the requests. The drive's thread owns it, and is unparked when it ends. */
public final class StartedSync {
    private final Transactions transactions;
    private final PendingSync sync;

    StartedSync(Transactions transactions, PendingSync sync) {
        this.transactions = transactions;
        this.sync = sync;
    }

    /** Whether {@link #finish} would not have to wait. */
    public boolean isDone() {
        return sync.isDone();
    }

    /** Waits for its end, and throws if it failed. Every change must have been committed. */
    public void finish() throws DriveException {
        try {
            sync.await();
        } catch (IOException failure) {
            throw transactions.translate(failure);
        }
        try {
            transactions.persist(Transactions.Persistence.COMMIT);
        } catch (DriveException unnoted) {
            // The data is safe without the note of this sync, and the next change meets the fault.
        }
    }
}

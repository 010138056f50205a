package dev.dreamdisk.model.store;

import dev.dreamdisk.model.image.PendingSync;
import java.io.IOException;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The table of a drive, and what makes it durable. The caller commits only where the table is consistent. After any
 * {@link IOException} it must be dropped and loaded again.
 */
public interface Store {
    Region region(int index);

    /** Null for a store that keeps no data. */
    @Nullable
    DataWriter pcm();

    @Nullable
    DataWriter nand();

    /** Makes the image ready for changes. Nothing is written before this, and it may be called again. */
    void takeOver() throws IOException;

    /** Whether the changes, with this many more words of them, should be committed before more are made. */
    boolean wantsCommit(int moreWords);

    /** Makes the changes so far survive the death of the process, all of them or none. */
    void commit() throws IOException;

    /** Commits, and makes the changes survive a power cut. */
    void sync() throws IOException;

    /** Commits, and starts to make the changes survive a power cut. The next commit after its end notes that in the image. */
    PendingSync startSync() throws IOException;

    /** A {@link #startSync} that, within a limit, brings no checkpoint nearer. */
    PendingSync startSyncAside() throws IOException;

    /** Whether the last writer left without closing. It can be told only before {@link #takeOver}. */
    boolean wasAbandoned();

    boolean wantsCheckpoint();

    /** Commits, and starts a {@link #checkpoint} that later commits carry on. */
    void startCheckpoint() throws IOException;

    /** Writes the table in place and empties the journal. With {@code last}, no change may follow. */
    void checkpoint(boolean last) throws IOException;

    /** Those under way included. */
    long checkpoints();

    /** The sectors that were ever written to the journal. */
    long journalSectorsWritten();

    /** Reads the checkpoint and the journal again, and gives the area and a description of each fault. */
    void verify(BiConsumer<String, String> faults) throws IOException;
}

package dev.dreamdisk.model.store;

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

    /**
     * Counts the syncs. Space may be used again when this has risen by two since it was freed: the first sync saves
     * the freeing, and the second saves the note that recovery need not look at the old data.
     */
    long syncs();

    /**
     * Commits and syncs until recovery needs nothing that is free now. It is for the host's sake, so it adds nothing to
     * {@link #syncs}, and within a limit brings no sync or checkpoint nearer.
     */
    void syncAside() throws IOException;

    /** Whether the last writer left without closing. It can be told only before {@link #takeOver}. */
    boolean wasAbandoned();

    boolean wantsCheckpoint();

    /** Writes the table in place and empties the journal. With {@code last}, no change may follow. */
    void checkpoint(boolean last) throws IOException;

    long checkpoints();

    /** The sectors that were ever written to the journal. */
    long journalSectorsWritten();

    /** Reads the checkpoint and the journal again, and gives the area and a description of each fault. */
    void verify(BiConsumer<String, String> faults) throws IOException;
}

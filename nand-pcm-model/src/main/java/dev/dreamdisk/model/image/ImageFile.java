package dev.dreamdisk.model.image;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;

/** The one way to the bytes of an image. A power cut may drop, reorder or tear, at 512 bytes, what is not synced. */
public interface ImageFile extends Closeable {
    /** What messages call it. */
    String name();

    long size() throws IOException;

    /** Fills the rest of the buffer. */
    void read(long offset, ByteBuffer into) throws IOException;

    /**
     * Reads one or more words from a multiple of 8, where that takes no system call. Otherwise it is false, and the
     * target's range may hold anything.
     */
    default boolean readFromMemory(long offset, long[] target, int from, int words) throws IOException {
        return false;
    }

    /** Writes the rest of the buffer. */
    void write(long offset, ByteBuffer from) throws IOException;

    void sync() throws IOException;

    /** Starts a sync of all that has been written so far. Writes may go on meanwhile. */
    default PendingSync startSync() throws IOException {
        sync();
        return PendingSync.DONE;
    }

    /** Lets the disk start on a range that the next sync will have to write anyway. It promises nothing. */
    default void startWriteback(long offset, long bytes) {}

    /** Makes a range read as zeros, and gives its space back to the host. False, with nothing changed, if it cannot. */
    default boolean punch(long offset, long bytes) throws IOException {
        return false;
    }

    /** Sets the host's space aside for the whole file, and punches no hole from then on. One in memory needs none. */
    default void reserve() throws IOException {}
}

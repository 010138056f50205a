package dev.dreamdisk.nbd.export;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A block device to serve. The methods down to {@link #newPreparer} may be called from any thread, and the rest are
 * called from the ring's thread alone.
 *
 * <p>Ranges are inside the export and never empty. A buffer holds its bytes from position to limit, and must not be
 * kept after the call.
 *
 * <p>Requests come in batches. A batch that changed anything ends with {@link #commit} or {@link #startFlush}, before any
 * of it is answered. A call that throws may drop changes since the last commit. The commit or flush that ends the batch
 * must then throw too, and the server makes each of the batch's changes again with a commit of its own.
 */
public interface Export {
    long sizeBytes();

    /** The smallest write that needs no read-modify-write: a power of two, at least 512. */
    int preferredBlockBytes();

    boolean isReadOnly();

    Preparer newPreparer();

    /** If {@code unfinished} is given, a {@link Preparer} gets it along with the data before that is sent. */
    void read(long offset, ByteBuffer into, @Nullable ByteBuffer unfinished) throws ExportException;

    /**
     * Writes {@code data}.
     *
     * @param prepared what a {@link Preparer} made of it, if the server had the memory to run one
     * @param fua whether this write, and no other, must be safe in a modelled cache; {@link #flush} follows
     */
    void write(long offset, ByteBuffer data, @Nullable ByteBuffer prepared, boolean fua) throws ExportException;

    /**
     * Makes a range read as zeros, faster than writing them would. It serves both TRIM and WRITE_ZEROES, and sets no
     * space aside even for NO_HOLE.
     */
    void zero(long offset, long length, boolean fua) throws ExportException;

    /** A FLUSH request, in its turn among the changes, for an export that models a cache. {@link #flush} follows. */
    default void emptyCache() throws ExportException {}

    /** Whether the byte at {@code offset} takes no space, and so reads as zero. */
    boolean isHole(long offset);

    /** How many bytes from {@code offset} on agree in {@link #isHole}: from 1 to {@code maxBytes}. */
    long extentBytes(long offset, long maxBytes);

    /** Makes every change so far survive the death of this process. */
    void commit() throws ExportException;

    /**
     * Makes every change so far survive a power cut of the host, for a batch with a FLUSH or FUA. It is tried again after
     * a failure, and must not then succeed unless that is true.
     */
    void flush() throws ExportException;

    /** Commits, and starts a {@link #flush}. It returns null if it has done the whole flush instead. */
    default @Nullable PendingFlush startFlush() throws ExportException {
        flush();
        return null;
    }

    /** The {@link System#nanoTime} before which the last read, change or flush must not be answered, failed or not; 0 for none. */
    long completionNanos();

    /** The completion time of the last read or change, if that is not known yet; otherwise null. */
    default @Nullable PendingCompletion pendingCompletion() {
        return null;
    }

    /**
     * Whether an injected delay, which may be long, is part of the completion time. Called before
     * {@link #completionNanos}.
     */
    default boolean isLate() {
        return false;
    }

    /** Whether the last write is to be the last before a power cut. The server answers it, drops its clients and calls {@link #losePower}. */
    default boolean isLosingPower() {
        return false;
    }

    default void losePower() throws ExportException {}
}

package dev.dreamdisk.nbd.export;

import java.nio.ByteBuffer;

/** The stateless parts of writes and reads, such as compression. Each belongs to one connection's thread. */
public interface Preparer {
    /** The room that {@link #prepare} needs for this write, or 0 to leave it unprepared. */
    int preparedBytes(long offset, int length);

    /** Fills {@code prepared}, which the export then gets along with the data. */
    void prepare(long offset, ByteBuffer data, ByteBuffer prepared);

    /** The room in which the export may note what it leaves to {@link #finish}, or 0 to have it finish this read itself. */
    int unfinishedBytes(long offset, int length);

    void finish(ByteBuffer data, ByteBuffer unfinished) throws ExportException;
}

package dev.dreamdisk.nbd.export;

import java.nio.ByteBuffer;

/** The stateless part of a write, such as compression. Each belongs to one connection's thread. */
public interface Preparer {
    /** The room that {@link #prepare} needs for this write, or 0 to leave it unprepared. */
    int preparedBytes(long offset, int length);

    /** Fills {@code prepared}, which the export then gets along with the data. */
    void prepare(long offset, ByteBuffer data, ByteBuffer prepared);
}

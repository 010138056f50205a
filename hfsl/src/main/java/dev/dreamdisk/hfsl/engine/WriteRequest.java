package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.api.Hint;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The write in hand. It is reused, and owned by the HFSL thread. */
final class WriteRequest {
    long offset;
    long length;

    /** Null stands for zeros, or on a drive without data for anything. */
    @Nullable
    ByteBuffer data;

    /** See {@link WritePreparer}. */
    @Nullable
    ByteBuffer prepared;

    Hint hint = Hint.NONE;
    boolean fua;

    WriteRequest set(
            long newOffset,
            long newLength,
            @Nullable ByteBuffer newData,
            @Nullable ByteBuffer newPrepared,
            Hint newHint,
            boolean newFua) {
        offset = newOffset;
        length = newLength;
        data = newData;
        prepared = newPrepared;
        hint = newHint;
        fua = newFua;
        return this;
    }
}

package dev.dreamdisk.model.device;

import dev.dreamdisk.dream.wordline.CellSource;
import dev.dreamdisk.model.store.DataWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;

/**
 * One wordline's cells as the image has them. Where the image is in memory only the words asked for are fetched, and
 * elsewhere the whole wordline, in one system call.
 */
final class StoredCells implements CellSource<IOException> {
    private final DataWriter image;
    private final int planeWords;
    private final ByteBuffer bytes;
    private final LongBuffer fetched;
    private long offset;
    private boolean whole;

    StoredCells(Geometry geometry, DataWriter image) {
        this.image = image;
        planeWords = geometry.shape().planeWords();
        bytes = ByteBuffer.allocateDirect(geometry.wordlineBytes()).order(ByteOrder.LITTLE_ENDIAN);
        fetched = bytes.asLongBuffer();
    }

    void moveTo(long wordlineOffset) {
        offset = wordlineOffset;
        whole = false;
    }

    @Override
    public void read(int page, int fromWord, long[] target, int targetWord, int words) throws IOException {
        int first = page * planeWords + fromWord;
        if (!whole) {
            if (image.readFromMemory(offset + (long) first * Long.BYTES, target, targetWord, words)) {
                return;
            }
            image.read(offset, bytes.clear());
            whole = true;
        }
        fetched.get(first, target, targetWord, words);
    }
}

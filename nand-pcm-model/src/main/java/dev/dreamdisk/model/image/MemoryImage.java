package dev.dreamdisk.model.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A sparse image on the heap, for experiments that leave nothing behind. */
public final class MemoryImage implements ImageFile {
    private static final int PIECE_BYTES = 1 << 14;

    private final List<byte @Nullable []> pieces = new ArrayList<>();
    private long size;

    /** An image with the same bytes. */
    public MemoryImage copy() {
        MemoryImage copy = new MemoryImage();
        for (byte[] piece : pieces) {
            copy.pieces.add(piece == null ? null : piece.clone());
        }
        copy.size = size;
        return copy;
    }

    @Override
    public String name() {
        return "the image";
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public void read(long offset, ByteBuffer into) throws IOException {
        if (offset + into.remaining() > size) {
            throw ImageException.damaged(name(), "it is cut short at " + size + " bytes");
        }
        for (long at = offset; into.hasRemaining(); ) {
            int within = (int) (at % PIECE_BYTES);
            int bytes = Math.min(into.remaining(), PIECE_BYTES - within);
            byte[] piece = pieces.get((int) (at / PIECE_BYTES));
            into.put(piece == null ? new byte[PIECE_BYTES] : piece, within, bytes);
            at += bytes;
        }
    }

    @Override
    public void write(long offset, ByteBuffer from) {
        size = Math.max(size, offset + from.remaining());
        while ((long) pieces.size() * PIECE_BYTES < size) {
            pieces.add(null);
        }
        for (long at = offset; from.hasRemaining(); ) {
            int index = (int) (at / PIECE_BYTES);
            int within = (int) (at % PIECE_BYTES);
            int bytes = Math.min(from.remaining(), PIECE_BYTES - within);
            byte[] piece = pieces.get(index);
            if (piece == null) {
                piece = new byte[PIECE_BYTES];
                pieces.set(index, piece);
            }
            from.get(piece, within, bytes);
            at += bytes;
        }
    }

    @Override
    public void sync() {}

    @Override
    public void close() {}
}

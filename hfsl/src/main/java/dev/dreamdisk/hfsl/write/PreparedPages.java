package dev.dreamdisk.hfsl.write;

import dev.dreamdisk.hfsl.compress.StoredPage;
import dev.dreamdisk.hfsl.settings.Compression;
import java.nio.ByteBuffer;

/**
 * The buffer in which a connection's thread hands over the whole pages of a write, already compressed.
 *
 * <pre>
 *  compression's id (4 bytes) | for each page: length (2) | format (2) | checksum (4) | room for a page
 * </pre>
 */
public final class PreparedPages {
    private static final int HEADER_BYTES = 4;
    private static final int RECORD_BYTES = 8;

    private PreparedPages() {}

    public static int bytesFor(int pages, int pageBytes) {
        return HEADER_BYTES + pages * (RECORD_BYTES + pageBytes);
    }

    public static void start(ByteBuffer prepared, Compression compression) {
        prepared.putInt(prepared.position(), compression.id());
    }

    /** Stores the write's {@code index}th whole page. */
    public static void put(ByteBuffer prepared, int index, int pageBytes, StoredPage stored) {
        int at = prepared.position() + bytesFor(index, pageBytes);
        prepared.putShort(at, (short) stored.bytes())
                .putShort(at + 2, (short) stored.format())
                .putInt(at + 4, stored.checksum());
        stored.copyTo(prepared, at + RECORD_BYTES);
    }

    /** Whether the setting is still the one that the pages were prepared under. */
    static boolean suits(ByteBuffer prepared, Compression compression) {
        return prepared.getInt(prepared.position()) == compression.id();
    }

    /** Copies the write's {@code index}th whole page to an array that is one page long, and points {@code view} at it. */
    static StoredPage take(ByteBuffer prepared, int index, byte[] array, StoredPage view) {
        int at = prepared.position() + bytesFor(index, array.length);
        int bytes = prepared.getShort(at);
        prepared.get(at + RECORD_BYTES, array, 0, bytes);
        return view.pointAt(array, bytes, prepared.getShort(at + 2), prepared.getInt(at + 4));
    }
}

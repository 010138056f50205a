package dev.dreamdisk.hfsl.read;

import dev.dreamdisk.hfsl.compress.StoredPage;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The pages of a read that are left for a connection's thread to decompress. Each page's stored bytes are in its place
 * in the reply. The list has its format (2 bytes) and length (2), or zeros for a page that is ready.
 */
public final class PackedPageList {
    private PackedPageList() {}

    public static int bytesFor(int pages) {
        return pages * Integer.BYTES;
    }

    /** Gives {@code view} the {@code index}th page's format and length, with {@code array} as its bytes. False if the page is ready. */
    public static boolean describe(ByteBuffer list, int index, byte[] array, StoredPage view) {
        int record = list.getInt(list.position() + bytesFor(index));
        view.pointAt(array, record & 0xFFFF, record >>> Short.SIZE, 0);
        return record != 0;
    }

    /** Lists every page as ready. */
    public static void listNone(ByteBuffer list) {
        for (int index = 0; index < list.remaining() / Integer.BYTES; index++) {
            list(list, index, null);
        }
    }

    /** Lists the read's {@code index}th page: null if it is ready. */
    static void list(ByteBuffer list, int index, @Nullable StoredPage left) {
        list.putInt(
                list.position() + index * Integer.BYTES,
                left == null || left.format() == 0 ? 0 : left.format() << Short.SIZE | left.bytes());
    }
}

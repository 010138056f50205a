package dev.dreamdisk.hfsl.read;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.compress.PagePacker;
import dev.dreamdisk.hfsl.compress.StoredPage;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Decompresses the pages of a large read on the thread that sends it. The drive leaves each page's stored bytes in the
 * page's place, and in a list the format (2 bytes) and length (2), or zeros for a page that is ready.
 */
public final class ReadFinisher {
    private static final int MIN_READ_BYTES = 256 << 10;

    private final int pageBytes;
    private final PagePacker packer;
    private final StoredPage stored = new StoredPage();
    private final byte[] packed;
    private final byte[] page;

    public ReadFinisher(int pageBytes) {
        this.pageBytes = pageBytes;
        packer = new PagePacker(pageBytes);
        packed = new byte[pageBytes];
        page = new byte[pageBytes];
    }

    /** The room that the list needs, or 0 if the drive should finish this read itself. */
    public int listBytes(long offset, int length) {
        return length >= MIN_READ_BYTES && ((offset | length) & pageBytes - 1) == 0
                ? length / pageBytes * Integer.BYTES
                : 0;
    }

    /** Neither buffer's position moves. */
    public void finish(ByteBuffer data, ByteBuffer list) throws DriveException {
        for (int index = 0; index < data.remaining() / pageBytes; index++) {
            int record = list.getInt(list.position() + index * Integer.BYTES);
            if (record != 0) {
                stored.pointAt(packed, record & 0xFFFF, record >>> Short.SIZE, 0);
                data.get(data.position() + index * pageBytes, packed, 0, stored.bytes());
                if (!packer.unpack(stored, page)) {
                    throw new DriveException(
                            DriveException.Reason.DAMAGED,
                            "a page of the image does not decompress; run 'dreamdisk check'");
                }
                data.put(data.position() + index * pageBytes, page);
            }
        }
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

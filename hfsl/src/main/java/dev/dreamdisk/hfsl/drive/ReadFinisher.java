package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.compress.PagePacker;
import dev.dreamdisk.hfsl.compress.StoredPage;
import dev.dreamdisk.hfsl.read.PackedPageList;
import java.nio.ByteBuffer;

/** Decompresses the pages of a large read on the thread that sends it, which spares the drive's thread that work. */
public final class ReadFinisher {
    private static final int MIN_READ_BYTES = 256 << 10;

    private final int pageBytes;
    private final PagePacker packer;
    private final StoredPage stored = new StoredPage();
    private final byte[] packed;
    private final byte[] page;

    ReadFinisher(int pageBytes) {
        this.pageBytes = pageBytes;
        packer = new PagePacker(pageBytes);
        packed = new byte[pageBytes];
        page = new byte[pageBytes];
    }

    /** The room that the list needs, or 0 if the drive should finish this read itself. */
    public int listBytes(long offset, int length) {
        return length >= MIN_READ_BYTES && ((offset | length) & pageBytes - 1) == 0
                ? PackedPageList.bytesFor(length / pageBytes)
                : 0;
    }

    /** Decompresses the listed pages of {@code data} in place. Neither buffer's position moves. */
    public void finish(ByteBuffer data, ByteBuffer list) throws DriveException {
        for (int index = 0; index < data.remaining() / pageBytes; index++) {
            if (PackedPageList.describe(list, index, packed, stored)) {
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
}

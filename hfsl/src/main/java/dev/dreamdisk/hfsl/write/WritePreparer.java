package dev.dreamdisk.hfsl.write;

import dev.dreamdisk.hfsl.compress.PagePacker;
import dev.dreamdisk.hfsl.compress.StoredPage;
import dev.dreamdisk.hfsl.settings.Compression;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import java.nio.ByteBuffer;
import java.util.function.Supplier;

/**
 * Compresses the whole pages of a write on the thread that received it. What it prepares
 * is the compression's id (4 bytes), and for each page its length (2), format (2), checksum (4) and a page's room.
 */
public final class WritePreparer {
    private static final int HEADER_BYTES = 4;
    private static final int RECORD_BYTES = 8;

    private final Supplier<DriveSpec> current;
    private final int pageBytes;
    private final PagePacker packer;
    private final byte[] page;
    private DriveSpec spec;
    private Router router;
    private Compression compression;

    /** {@code current} gives the drive as it is now, since its settings may change while it is served. */
    public WritePreparer(Supplier<DriveSpec> current) {
        this.current = current;
        follow(current.get());
        pageBytes = spec.grid().pageBytes();
        packer = new PagePacker(pageBytes);
        page = new byte[pageBytes];
    }

    /** The room that {@link #prepare} needs, or 0 if this write would gain nothing by it. */
    @SuppressWarnings("ReferenceEquality") // A change of settings makes a new one.
    public int preparedBytes(long offset, int length) {
        DriveSpec now = current.get();
        if (now != spec) {
            follow(now);
        }
        int pages = (length - skippedBytes(offset)) / pageBytes;
        return pages > 0 && router.usuallyToNand(length) && compression != Compression.NONE
                ? HEADER_BYTES + pages * (RECORD_BYTES + pageBytes)
                : 0;
    }

    /** Neither buffer's position moves. */
    public void prepare(long offset, ByteBuffer data, ByteBuffer prepared) {
        prepared.putInt(prepared.position(), compression.id());
        int at = prepared.position() + HEADER_BYTES;
        for (int from = data.position() + skippedBytes(offset); from + pageBytes <= data.limit(); from += pageBytes) {
            data.get(from, page);
            StoredPage stored = packer.pack(0, page, compression);
            prepared.putShort(at, (short) stored.bytes())
                    .putShort(at + 2, (short) stored.format())
                    .putInt(at + 4, stored.checksum());
            stored.copyTo(prepared, at + RECORD_BYTES);
            at += RECORD_BYTES + pageBytes;
        }
    }

    /** Whether the setting is still the one that the pages were prepared under. */
    static boolean suits(ByteBuffer prepared, Compression compression) {
        return prepared.getInt(prepared.position()) == compression.id();
    }

    /** Copies the write's {@code index}th whole page to an array that is one page long, and points {@code view} at it. */
    static StoredPage take(ByteBuffer prepared, int index, byte[] array, StoredPage view) {
        int at = prepared.position() + HEADER_BYTES + index * (RECORD_BYTES + array.length);
        int bytes = prepared.getShort(at);
        prepared.get(at + RECORD_BYTES, array, 0, bytes);
        return view.pointAt(array, bytes, prepared.getShort(at + 2), prepared.getInt(at + 4));
    }

    private void follow(DriveSpec now) {
        spec = now;
        router = new Router(now);
        compression = now.settings().compression();
    }

    private int skippedBytes(long offset) {
        return (int) -offset & pageBytes - 1;
    }
}

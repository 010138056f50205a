package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.compress.PagePacker;
import dev.dreamdisk.hfsl.settings.Compression;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.write.MediumSelector;
import dev.dreamdisk.hfsl.write.PreparedPages;
import java.nio.ByteBuffer;
import java.util.function.Supplier;

/** Compresses the whole pages of a write on the thread that received it, which spares the drive's thread that work. */
public final class WritePreparer {

    private final Supplier<DriveSpec> current;
    private final int pageBytes;
    private final PagePacker packer;
    private final byte[] page;
    private DriveSpec spec;
    private MediumSelector medium;
    private Compression compression;

    /** {@code current} gives the drive as it is now, since its settings may change while it is served. */
    WritePreparer(Supplier<DriveSpec> current) {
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
        return pages > 0 && medium.usuallyToNand(length) && compression != Compression.NONE
                ? PreparedPages.bytesFor(pages, pageBytes)
                : 0;
    }

    /** Compresses the whole pages of {@code data} into {@code prepared}. Neither buffer's position moves. */
    public void prepare(long offset, ByteBuffer data, ByteBuffer prepared) {
        PreparedPages.start(prepared, compression);
        int index = 0;
        for (int from = data.position() + skippedBytes(offset); from + pageBytes <= data.limit(); from += pageBytes) {
            data.get(from, page);
            PreparedPages.put(prepared, index++, pageBytes, packer.pack(0, page, compression));
        }
    }

    private void follow(DriveSpec now) {
        spec = now;
        medium = new MediumSelector(now);
        compression = now.settings().compression();
    }

    private int skippedBytes(long offset) {
        return (int) -offset & pageBytes - 1;
    }
}

package dev.dreamdisk.hfsl.compress;

import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.settings.Compression;
import java.util.function.IntUnaryOperator;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Turns pages into their stored form and back. On a drive without data it only asks for lengths. */
public final class PagePacker {
    private final int pageBytes;
    private final Compression usual;
    private final @Nullable IntUnaryOperator lengths;
    private final PageCompressor compressor;
    private final byte[] output;
    private final StoredPage stored = new StoredPage();
    private final CRC32C crc = new CRC32C();

    /** {@code lengths} is null if pages have data, and otherwise gives the size of each that would be compressed, by its number. */
    public PagePacker(int pageBytes, Compression usual, @Nullable IntUnaryOperator lengths) {
        this.pageBytes = pageBytes;
        this.usual = usual;
        this.lengths = lengths;
        compressor = new PageCompressor(pageBytes);
        output = compressor.newOutput();
    }

    /** A packer for pages with data, whose compression the caller names or the page records. */
    public PagePacker(int pageBytes) {
        this(pageBytes, Compression.NONE, null);
    }

    public int pageBytes() {
        return pageBytes;
    }

    public boolean hasData() {
        return lengths == null;
    }

    public Compression compressionOf(DataClass data) {
        return data == DataClass.READ_MOSTLY ? Compression.NONE : usual;
    }

    public StoredPage pack(int number, byte[] page, DataClass data) {
        return pack(number, page, compressionOf(data));
    }

    /** Compresses a page. The result holds until the next call, and as long as {@code page} is unchanged. */
    public StoredPage pack(int number, byte[] page, Compression compression) {
        if (lengths == null) {
            stored.bytes = compressor.compress(compression, page, output);
            stored.array = stored.bytes == pageBytes ? page : output;
            crc.reset();
            crc.update(stored.array, 0, stored.bytes);
            stored.checksum = (int) crc.getValue();
        } else {
            stored.bytes = compression == Compression.NONE
                    ? pageBytes
                    : Math.max(1, Math.min(pageBytes, lengths.applyAsInt(number)));
        }
        stored.format = (stored.bytes == pageBytes ? Compression.NONE : compression).id();
        stored.lostSectors = 0;
        return stored;
    }

    /** Restores a page from its stored form. False if that does not give a whole page. */
    public boolean unpack(StoredPage from, byte[] page) {
        Compression compression = from.compression();
        return lengths != null
                || (compression != null && compressor.restore(compression, from.array, from.offset, from.bytes, page));
    }
}

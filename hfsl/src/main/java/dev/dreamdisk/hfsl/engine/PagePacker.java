package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.compress.Compression;
import dev.dreamdisk.hfsl.compress.PageCompressor;
import java.util.function.IntSupplier;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Turns pages into their stored form and back. On a drive without data it only asks for lengths. One thread owns an instance. */
final class PagePacker {
    private final int pageBytes;
    private final @Nullable IntSupplier lengths;
    private final PageCompressor compressor;
    private final byte[] output;
    private final StoredPage stored = new StoredPage();
    private final CRC32C crc = new CRC32C();

    PagePacker(int pageBytes, @Nullable IntSupplier lengths) {
        this.pageBytes = pageBytes;
        this.lengths = lengths;
        compressor = new PageCompressor(pageBytes);
        output = compressor.newOutput();
    }

    boolean hasData() {
        return lengths == null;
    }

    /** The result holds until the next call, and as long as {@code page} is unchanged. */
    StoredPage pack(byte[] page, Compression compression) {
        if (lengths == null) {
            stored.bytes = compressor.compress(compression, page, output);
            stored.array = stored.bytes == pageBytes ? page : output;
            crc.reset();
            crc.update(stored.array, 0, stored.bytes);
            stored.checksum = (int) crc.getValue();
        } else {
            stored.bytes =
                    compression == Compression.NONE ? pageBytes : Math.max(1, Math.min(pageBytes, lengths.getAsInt()));
        }
        stored.format = (stored.bytes == pageBytes ? Compression.NONE : compression).id();
        stored.lostSectors = 0;
        return stored;
    }

    /** False if it does not give a whole page. */
    boolean unpack(StoredPage from, byte[] page) {
        Compression compression = from.compression();
        return lengths != null
                || (compression != null && compressor.restore(compression, from.array, from.offset, from.bytes, page));
    }
}

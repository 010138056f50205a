package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.compress.PageCompressor;
import dev.dreamdisk.hfsl.settings.Compression;

/** Tells how many bytes a drive would store for a page, without a drive. One thread at a time may use it. */
public final class PageSizer {
    private final Compression compression;
    private final PageCompressor compressor;
    private final byte[] output;

    public PageSizer(Compression compression, int pageBytes) {
        this.compression = compression;
        compressor = new PageCompressor(pageBytes);
        output = compressor.newOutput();
    }

    /** The compressed length, which is at most the page's own. */
    public int storedBytes(byte[] page) {
        return compressor.compress(compression, page, output);
    }
}

package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.compress.Compression;
import java.nio.ByteBuffer;
import java.util.function.Supplier;

/**
 * Compresses the whole pages of a write on the thread that received it. One thread owns an instance. What it prepares
 * is the compression's id (4 bytes), and for each page its length (2), format (2), checksum (4) and a page's room.
 */
public final class WritePreparer {
    private static final int HEADER_BYTES = 4;
    private static final int RECORD_BYTES = 8;

    private final Supplier<Config> current;
    private final int pageBytes;
    private final PagePacker packer;
    private final byte[] page;

    WritePreparer(Supplier<Config> current) {
        this.current = current;
        pageBytes = current.get().pageBytes;
        packer = new PagePacker(pageBytes, null);
        page = new byte[pageBytes];
    }

    /** The room that {@link #prepare} needs, or 0 if this write would gain nothing by it. */
    public int preparedBytes(long offset, int length) {
        Config config = current.get();
        int pages = (length - skippedBytes(offset)) / pageBytes;
        boolean toNand = config.pcmMode == Config.PcmMode.OFF
                || (config.pcmMode != Config.PcmMode.BUFFER && length >= config.ssw);
        return pages > 0 && toNand && config.compression != Compression.NONE
                ? HEADER_BYTES + pages * (RECORD_BYTES + pageBytes)
                : 0;
    }

    /** Neither buffer's position moves. */
    public void prepare(long offset, ByteBuffer data, ByteBuffer prepared) {
        Compression compression = current.get().compression;
        prepared.putInt(prepared.position(), compression.id());
        int at = prepared.position() + HEADER_BYTES;
        for (int from = data.position() + skippedBytes(offset); from + pageBytes <= data.limit(); from += pageBytes) {
            data.get(from, page);
            StoredPage stored = packer.pack(page, compression);
            prepared.putShort(at, (short) stored.bytes)
                    .putShort(at + 2, (short) stored.format)
                    .putInt(at + 4, stored.checksum);
            prepared.put(at + RECORD_BYTES, stored.array, 0, stored.bytes);
            at += RECORD_BYTES + pageBytes;
        }
    }

    /** Whether the setting is still the one that the pages were prepared under. */
    static boolean suits(ByteBuffer prepared, Compression compression) {
        return prepared.getInt(prepared.position()) == compression.id();
    }

    /** Copies the write's {@code index}th whole page into {@code into}, whose array is one page long. */
    static StoredPage take(ByteBuffer prepared, int index, StoredPage into) {
        int at = prepared.position() + HEADER_BYTES + index * (RECORD_BYTES + into.array.length);
        into.bytes = prepared.getShort(at);
        into.format = prepared.getShort(at + 2);
        into.checksum = prepared.getInt(at + 4);
        prepared.get(at + RECORD_BYTES, into.array, 0, into.bytes);
        return into;
    }

    private int skippedBytes(long offset) {
        return (int) -offset & pageBytes - 1;
    }
}

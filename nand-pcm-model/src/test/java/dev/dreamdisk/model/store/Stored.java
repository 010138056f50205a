package dev.dreamdisk.model.store;

import dev.dreamdisk.model.image.CachedImage;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.ImageLayout.Extents;
import dev.dreamdisk.model.image.Raw;
import dev.dreamdisk.model.image.Superblock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A new image with regions of 2 and 40 chunks, and the places that docs/development/image-format.md gives its areas. */
final class Stored {
    static final long[] ANCHORS = {16 << 10, 20 << 10};
    static final long DIRECTORY = 24 << 10;
    static final long TABLE = 28 << 10;
    static final long JOURNAL = TABLE + 42 * 4096;
    static final int SECOND_REGION_WORDS = 40 * 504;

    final CachedImage file = new CachedImage();
    final ImageLayout layout;
    final long pcmOffset;
    final long nandOffset;
    private final int journalSectors;

    /** The journal's length is a multiple of 8. */
    Stored(int journalSectors) throws IOException {
        this(journalSectors, new Extents(1 << 18, 4, 0));
    }

    Stored(int journalSectors, Extents nand) throws IOException {
        this.journalSectors = journalSectors;
        layout = new ImageLayout(
                List.of(600L, (long) SECOND_REGION_WORDS), journalSectors * 512L, new Extents(8192, 1, 0), nand, 0);
        pcmOffset = JOURNAL + journalSectors * 512L;
        nandOffset = pcmOffset + 8192;
        new Superblock(1, Map.of()).write(file);
        ImageStore.format(file, layout);
        file.calls.clear();
    }

    /** As a process finds it after the last one died. */
    ImageStore load() throws IOException {
        return new ImageStore(file, layout);
    }

    ImageStore takeOver() throws IOException {
        ImageStore store = load();
        store.takeOver();
        file.calls.clear();
        return store;
    }

    /** As it is after a power cut that lost all that it could. */
    ImageStore loadSynced() throws IOException {
        return new ImageStore(file.afterPowerCut(() -> false), layout);
    }

    long journalPlace(long sequence) {
        return JOURNAL + sequence % journalSectors * 512;
    }

    long[] journalSector(long sequence) throws IOException {
        return Raw.sector(file, journalPlace(sequence));
    }

    /** Word 2 of a journal sector. */
    static long shape(long epoch, boolean endsCommit, int words) {
        return epoch * 256 + (endsCommit ? 128 : 0) + words;
    }

    static long setRecord(long count, long firstIndex) {
        return count << 40 | firstIndex;
    }

    static long guardRecord(byte[] data) {
        return 1L << 63 | (long) data.length << 32 | (Raw.crc32c(data, 0, data.length) & 0xFFFFFFFFL);
    }

    static byte[] read(DataWriter area, long offset, int bytes) throws IOException {
        ByteBuffer into = ByteBuffer.allocate(bytes);
        area.read(offset, into);
        return into.array();
    }

    static List<String> faults(Store store) throws IOException {
        List<String> faults = new ArrayList<>();
        store.verify((area, what) -> faults.add(area + ": " + what));
        return faults;
    }
}

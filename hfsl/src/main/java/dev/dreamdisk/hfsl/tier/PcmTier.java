package dev.dreamdisk.hfsl.tier;

import dev.dreamdisk.hfsl.persist.Committer;
import dev.dreamdisk.hfsl.schedule.PcmChannels;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.settings.PinnedPages;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.store.Region;
import java.io.IOException;
import java.util.function.IntConsumer;
import java.util.zip.CRC32C;

/**
 * The data in PCM. A write never goes in place, which levels the wear. A sector's word in the table is: in
 * use (bit 63) | logical sector | CRC32C (32 bits).
 */
public final class PcmTier {
    private static final int BYTES = PageGrid.SECTOR_BYTES;

    /** The words of a page's worth of sectors that hold nothing. */
    private static final long[] UNUSED = new long[Integer.SIZE];

    private final PageGrid grid;
    private final PinnedPages pinned;
    private final PcmChannels pcm;
    private final Region entries;
    private final PcmIndex index;
    private final MetadataShare metadata;
    private final PcmAllocator places;
    private final boolean hasData;
    private final CRC32C crc = new CRC32C();
    private final long[] words = new long[Integer.SIZE];

    /** {@code cursor} is one word: the sector that is written next. */
    public PcmTier(DriveSpec spec, PcmChannels pcm, Region entries, Region cursor, Committer committer) {
        grid = spec.grid();
        pinned = new PinnedPages(spec);
        this.pcm = pcm;
        this.entries = entries;
        index = new PcmIndex(grid.sectorsPerPage());
        metadata = new MetadataShare(spec, index, pinned);
        places = new PcmAllocator(spec.geometry().pcmSectors(), cursor, committer);
        hasData = pcm.hasData();
    }

    /** Reads the table, and names each sector's page to {@code held}. {@code name} is the image's, for the message. */
    public void load(IntConsumer held, String name) throws ImageException {
        for (int step = 0; step < places.count(); step++) {
            int place = places.byAge(step);
            long entry = entries.get(place);
            if (entry < 0) {
                int logical = (int) (entry >>> Integer.SIZE) & Integer.MAX_VALUE;
                int page = logical / grid.sectorsPerPage();
                int sector = logical % grid.sectorsPerPage();
                if (page >= grid.pages() || (mask(page) >>> sector & 1) != 0) {
                    throw ImageException.damaged(name, "its PCM holds sector " + logical + " twice, or past the end");
                }
                index.put(touch(page), sector, place, 1);
                places.take(place, 1);
                pcm.device().hold(place, name);
                held.accept(page);
            }
        }
        pcm.device().endLoading();
    }

    /** Brings the table up to date for a {@link #load}. A drive without data has no crash to fear, and does so only now. */
    public void saveForLoad() {
        if (hasData) {
            return;
        }
        for (int place = 0; place < places.count(); place++) {
            entries.set(place, 0);
        }
        for (int node : index.allNodes()) {
            for (int left = index.mask(node); left != 0; left &= left - 1) {
                int sector = Integer.numberOfTrailingZeros(left);
                entries.set(index.place(node, sector), wordOf(index.page(node), sector));
            }
        }
    }

    public MetadataShare metadata() {
        return metadata;
    }

    /** The most sectors that hold data. The last eighth of PCM is kept free. */
    public static int highWaterSectors(DriveSpec spec) {
        return spec.geometry().pcmSectors() / 8 * 7;
    }

    public int usedSectors() {
        return places.used();
    }

    /** One bit for each of the page's sectors that is here. */
    public int mask(int page) {
        return index.mask(index.find(page));
    }

    /** The page to evict next, or -1 if all are pinned or already on their way to NAND. */
    public int coldestPage() {
        return index.coldestPage();
    }

    /** Notes that a newer or equal copy of the page is on its way to NAND. */
    public void leaving(int page) {
        int node = index.find(page);
        if (node != PcmIndex.ABSENT) {
            index.unlink(node);
            metadata.left(page);
        }
    }

    /**
     * Stores the masked sectors of {@code data}, and counts them in {@code counter}.
     */
    public void write(int page, int mask, byte[] data, Counter counter) throws IOException {
        places.makeRoom(Integer.bitCount(mask));
        int node = touch(page);
        free(node, mask & index.mask(node));
        for (int left = mask; left != 0; ) {
            int first = Integer.numberOfTrailingZeros(left);
            int place = places.findFree();
            int run = places.takeRun(PcmIndex.neighbours(left));
            index.put(node, first, place, run);
            if (hasData) {
                for (int i = 0; i < run; i++) {
                    words[i] = wordOf(page, first + i) | Integer.toUnsignedLong(checksum(data, first + i));
                }
                entries.set(place, words, run);
            }
            left &= ~PageGrid.sectorMask(first, run);
        }
        for (int left = mask; left != 0; ) {
            int first = Integer.numberOfTrailingZeros(left);
            int run = index.run(node, left);
            pcm.write(index.place(node, first), run, data, first * BYTES, counter);
            left &= ~PageGrid.sectorMask(first, run);
        }
        places.saveCursor();
    }

    /** Reads the masked sectors, which must be here, and returns the mask of those that fail their checksums. */
    public int read(int page, int mask, byte[] into) throws IOException {
        return fetch(page, mask, into, false);
    }

    /** Reads the masked sectors as {@link #read} does, without taking time or being counted. */
    public int peek(int page, int mask, byte[] into) throws IOException {
        return fetch(page, mask, into, true);
    }

    public void release(int page) {
        int node = index.find(page);
        if (node != PcmIndex.ABSENT) {
            free(node, index.mask(node));
            index.remove(node);
            metadata.left(page);
        }
    }

    private int fetch(int page, int mask, byte[] into, boolean quietly) throws IOException {
        int node = index.find(page);
        int damaged = 0;
        for (int left = mask; left != 0; ) {
            int first = Integer.numberOfTrailingZeros(left);
            int place = index.place(node, first);
            int run = index.run(node, left);
            if (quietly) {
                pcm.peek(place, run, into, first * BYTES);
            } else {
                pcm.read(place, run, into, first * BYTES);
            }
            for (int i = 0; hasData && i < run; i++) {
                damaged |= checksum(into, first + i) == (int) entries.get(place + i) ? 0 : 1 << first + i;
            }
            left &= ~PageGrid.sectorMask(first, run);
        }
        return damaged;
    }

    private int touch(int page) {
        int node = index.findOrAdd(page);
        if (!pinned.contains(page)) {
            index.linkAsNewest(node);
        }
        return node;
    }

    private void free(int node, int mask) {
        for (int left = mask; left != 0; ) {
            int first = Integer.numberOfTrailingZeros(left);
            int place = index.place(node, first);
            int run = index.run(node, left);
            places.free(place, run);
            if (hasData) {
                entries.set(place, UNUSED, run);
                pcm.device().discard(place, run);
            }
            left &= ~PageGrid.sectorMask(first, run);
        }
    }

    private long wordOf(int page, int sector) {
        return Long.MIN_VALUE | (long) page * grid.sectorsPerPage() + sector << Integer.SIZE;
    }

    private int checksum(byte[] data, int sector) {
        crc.reset();
        crc.update(data, sector * BYTES, BYTES);
        return (int) crc.getValue();
    }
}

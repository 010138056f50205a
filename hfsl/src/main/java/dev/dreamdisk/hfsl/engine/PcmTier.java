package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.schedule.Timeline;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Tally;
import dev.dreamdisk.model.device.Pcm;
import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.store.Region;
import dev.dreamdisk.model.store.Store;
import java.io.IOException;
import java.util.BitSet;
import java.util.zip.CRC32C;

/**
 * The data in PCM. A write never goes in place: it takes the next free sectors round the area, which levels the wear
 * and leaves the synced copy alone. A sector's word in the table is: in use (bit 63) | logical sector | CRC32C (32 bits).
 * Owned by the HFSL thread.
 */
final class PcmTier {
    private static final int BYTES = Config.SECTOR_BYTES;

    private final Config config;
    private final Pcm pcm;
    private final Region entries;
    private final Region device;
    private final Timeline timeline;
    private final Tally tally;
    private final boolean hasData;
    private final int sectors;
    private final PcmIndex index;
    private final Quarantine quarantine;

    /** In use or in quarantine. */
    private final BitSet taken;

    private final CRC32C crc = new CRC32C();
    private int used;
    private int cursor;

    PcmTier(Config config, Store store, Committer committer, Timeline timeline, Tally tally) {
        this.config = config;
        this.timeline = timeline;
        this.tally = tally;
        pcm = new Pcm(config.geometry, Area.PCM_WRITES.in(store), store.pcm());
        entries = Area.PCM_MAP.in(store);
        device = Area.DEVICE.in(store);
        hasData = store.pcm() != null;
        sectors = config.geometry.pcmSectors();
        index = new PcmIndex(config.sectorsPerPage);
        taken = new BitSet(sectors);
        quarantine = new Quarantine(sectors, committer, taken::clear);
        cursor = Math.floorMod(device.get(Area.PCM_CURSOR), sectors);
    }

    /** Going round from the cursor meets the sectors roughly from the oldest to the newest. */
    void load(PageMap map, String name) throws ImageException {
        for (int step = 0; step < sectors; step++) {
            int place = (cursor + step) % sectors;
            long entry = entries.get(place);
            if (entry < 0) {
                int logical = (int) (entry >>> Integer.SIZE) & Integer.MAX_VALUE;
                int page = logical / config.sectorsPerPage;
                int sector = logical % config.sectorsPerPage;
                if (page >= config.pages || (mask(page) >>> sector & 1) != 0) {
                    throw ImageException.damaged(name, "its PCM holds sector " + logical + " twice, or past the end");
                }
                index.put(touch(page), sector, place);
                taken.set(place);
                used++;
                if (map.get(page) == 0) {
                    map.noteWrite(page);
                }
            }
        }
    }

    int usedSectors() {
        return used;
    }

    int mask(int page) {
        return index.mask(index.find(page));
    }

    /** The page to evict next, or -1 if all are pinned or already on their way to NAND. */
    int coldestPage() {
        return index.coldestPage();
    }

    /** Notes that a newer or equal copy of the page is on its way to NAND. */
    void leaving(int page) {
        int node = index.find(page);
        if (node != PcmIndex.ABSENT) {
            index.unlink(node);
        }
    }

    /** Stores the masked sectors of {@code data}. The table must be consistent, as it may sync to make room. */
    void write(int page, int mask, byte[] data) throws IOException {
        quarantine.releaseSafe();
        if (used + quarantine.size() + Integer.bitCount(mask) > sectors) {
            quarantine.syncAndRelease();
        }
        int node = touch(page);
        free(node, mask & index.mask(node));
        for (int left = mask; left != 0; left &= left - 1) {
            int sector = Integer.numberOfTrailingZeros(left);
            int place = take();
            index.put(node, sector, place);
            long logical = (long) page * config.sectorsPerPage + sector;
            entries.set(
                    place, Long.MIN_VALUE | logical << Integer.SIZE | Integer.toUnsignedLong(checksum(data, sector)));
        }
        for (int left = mask; left != 0; ) {
            int first = Integer.numberOfTrailingZeros(left);
            int run = run(node, left);
            pcm.write(index.place(node, first), run, data, first * BYTES);
            timeline.write(channel(index.place(node, first)), run * config.timings.pcmWrite());
            left &= ~Config.sectors(first * BYTES, (first + run) * BYTES);
        }
        device.setQuietly(Area.PCM_CURSOR, cursor);
    }

    /** Reads the masked sectors, which must be here, and returns the mask of those that fail their checksums. */
    int read(int page, int mask, byte[] into, boolean counted) throws IOException {
        int node = index.find(page);
        int damaged = 0;
        for (int left = mask; left != 0; ) {
            int first = Integer.numberOfTrailingZeros(left);
            int place = index.place(node, first);
            int run = run(node, left);
            pcm.read(place, run, into, first * BYTES);
            for (int i = 0; i < run; i++) {
                damaged |= checksum(into, first + i) == (int) entries.get(place + i) ? 0 : 1 << first + i;
            }
            if (counted) {
                timeline.read(channel(place), run * config.timings.pcmRead());
                tally.add(Counter.PCM_SECTORS_READ, run);
            }
            left &= ~Config.sectors(first * BYTES, (first + run) * BYTES);
        }
        return damaged;
    }

    void release(int page) {
        int node = index.find(page);
        if (node != PcmIndex.ABSENT) {
            free(node, index.mask(node));
            index.remove(node);
        }
    }

    private int touch(int page) {
        int node = index.findOrAdd(page);
        if (!config.isPinned(page)) {
            index.linkAsNewest(node);
        }
        return node;
    }

    /** How many of the mask's sectors, from its first on, follow each other both in the page and in PCM. */
    private int run(int node, int mask) {
        int first = Integer.numberOfTrailingZeros(mask);
        int most = Integer.numberOfTrailingZeros(~(mask >>> first));
        int run = 1;
        while (run < most && index.place(node, first + run) == index.place(node, first) + run) {
            run++;
        }
        return run;
    }

    private int take() {
        int place = taken.nextClearBit(cursor);
        place = place < sectors ? place : taken.nextClearBit(0);
        taken.set(place);
        used++;
        cursor = place + 1;
        return place;
    }

    private void free(int node, int mask) {
        for (int left = mask; left != 0; left &= left - 1) {
            int place = index.place(node, Integer.numberOfTrailingZeros(left));
            entries.set(place, 0);
            quarantine.add(place);
            used--;
        }
    }

    /** PCM is striped over its channels a page's worth at a time. */
    private int channel(int place) {
        return config.geometry.channels() + place / config.sectorsPerPage % config.geometry.pcmChannels();
    }

    private int checksum(byte[] data, int sector) {
        if (!hasData) {
            return 0;
        }
        crc.reset();
        crc.update(data, sector * BYTES, BYTES);
        return (int) crc.getValue();
    }
}

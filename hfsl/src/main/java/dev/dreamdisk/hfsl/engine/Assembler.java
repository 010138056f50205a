package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.settings.DeviceSettings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Tally;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.WordlineContent;
import java.io.IOException;
import java.util.Arrays;

/**
 * Gathers pages into wordlines, one for each kind of data. The map changes only when a wordline is programmed, so the
 * table is consistent whatever waits here. A page has at most one live slot. Owned by the HFSL thread.
 */
final class Assembler {
    /** What a waiting slot is to its page. */
    enum Role {
        /** Overtaken by a later write. */
        DEAD,
        /** A copy of the page's NAND copy. */
        MOVED,
        /** The whole page, as PCM and NAND together also hold it. */
        EVICTED,
        /** The only copy of what the host wrote; see {@link #saveAll}. */
        UNSAVED
    }

    static final int NO_SLOT = -1;

    private static final int STREAMS = DeviceSettings.STREAMS;
    private static final int SLOTS = Geometry.MAX_SLOTS;

    private final Config config;
    private final PageMap map;
    private final PcmTier pcm;
    private final Allocator allocator;
    private final Flash flash;
    private final Packing packing;
    private final PagePacker packer;
    private final Committer committer;
    private final Tally tally;
    private final WordlineContent[] waiting = new WordlineContent[STREAMS];

    /** A slot's number is its stream times 16, plus its place in the wordline. */
    private final Role[] roles = new Role[STREAMS * SLOTS];

    private final DataClass[] classes = new DataClass[STREAMS];
    private final int[] pages = new int[roles.length];
    private final StoredPage view = new StoredPage();
    private final byte[] staged;

    /** One bit for each slot that is not dead. */
    private long live;

    private int unsaved;

    Assembler(
            Config config,
            PageMap map,
            PcmTier pcm,
            Allocator allocator,
            Flash flash,
            Packing packing,
            PagePacker packer,
            Committer committer,
            Tally tally) {
        this.config = config;
        this.map = map;
        this.pcm = pcm;
        this.allocator = allocator;
        this.flash = flash;
        this.packing = packing;
        this.packer = packer;
        this.committer = committer;
        this.tally = tally;
        Arrays.setAll(waiting, stream -> flash.takeBuffer());
        Arrays.fill(roles, Role.DEAD);
        staged = new byte[config.pageBytes];
    }

    int unsavedPages() {
        return unsaved;
    }

    int find(int page) {
        for (long left = live; left != 0; left &= left - 1) {
            if (pages[Long.numberOfTrailingZeros(left)] == page) {
                return Long.numberOfTrailingZeros(left);
            }
        }
        return NO_SLOT;
    }

    Role role(int slot) {
        return slot == NO_SLOT ? Role.DEAD : roles[slot];
    }

    StoredPage view(int slot) {
        return view.pointAt(waiting[slot / SLOTS], slot % SLOTS);
    }

    /** Adds {@code step} to the count of the block that each waiting page is about to leave. */
    void countLeaving(int[] byBlock, int step) {
        for (long left = live; left != 0; left &= left - 1) {
            int block = map.blockOf(map.get(pages[Long.numberOfTrailingZeros(left)]));
            if (block >= 0) {
                byBlock[block] += step;
            }
        }
    }

    void kill(int slot) {
        if (slot != NO_SLOT) {
            assign(slot, Role.DEAD);
        }
    }

    /** It may program two wordlines, for which the caller has made room. */
    void add(DataClass data, int page, Role role, StoredPage stored) throws IOException {
        kill(find(page));
        int stream = Allocator.streamOf(data);
        if (!packing.fits(waiting[stream], stored.bytes)) {
            program(data);
        }
        classes[stream] = data;
        WordlineContent content = waiting[stream];
        int place = content.add(page, stored.bytes, stored.format, stored.checksum, stored.lostSectors);
        if (packer.hasData()) {
            System.arraycopy(stored.array, stored.offset, content.payload(), content.offset(place), stored.bytes);
        }
        pages[stream * SLOTS + place] = page;
        assign(stream * SLOTS + place, role);
        if (role != Role.MOVED) {
            pcm.leaving(page);
        }
        if (packing.isComplete(content)) {
            program(data);
        }
    }

    /** Programs every wordline that has a live page, full or not, and says whether there was one. */
    boolean programAll() throws IOException {
        boolean any = live != 0;
        while (live != 0) {
            program(classes[Long.numberOfTrailingZeros(live) / SLOTS]);
        }
        return any;
    }

    /** Copies what the host wrote to PCM, where it is safe while its wordline fills. */
    void saveAll() throws IOException {
        for (int slot = 0; unsaved > 0; slot++) {
            save(slot);
        }
    }

    void save(int slot) throws IOException {
        if (role(slot) == Role.UNSAVED) {
            StoredPage stored = view(slot);
            // A lost sector is as lost in the older copy, so that one can go on standing for it.
            int mask = config.allSectors & ~stored.lostSectors;
            if (!packer.unpack(stored, staged)) {
                throw new IllegalStateException("page " + pages[slot] + " does not decompress in memory");
            }
            pcm.write(pages[slot], mask, staged);
            pcm.leaving(pages[slot]);
            if (mask == config.allSectors) {
                map.unplace(pages[slot], MapEntry.NONE);
            }
            tally.add(Counter.PCM_SECTORS_STAGED, Integer.bitCount(mask));
            assign(slot, Role.EVICTED);
            committer.settle();
        }
    }

    private void program(DataClass data) throws IOException {
        int stream = Allocator.streamOf(data);
        WordlineContent content = waiting[stream];
        long opened = allocator.blocksOpened();
        int wordline = allocator.allocate(data);
        content.coding(config.codingOf(data));
        for (int place = 0; place < content.slots(); place++) {
            int slot = stream * SLOTS + place;
            if (roles[slot] != Role.DEAD) {
                map.place(pages[slot], wordline, place, content.bytes(place), content.coding() == Coding.PLAIN);
                if (roles[slot] != Role.MOVED) {
                    pcm.release(pages[slot]);
                }
                assign(slot, Role.DEAD);
            }
        }
        flash.program(wordline, content);
        waiting[stream] = flash.takeBuffer();
        allocator.programmed(wordline);
        if (allocator.blocksOpened() != opened) {
            packing.adapt();
        }
        committer.settle();
    }

    private void assign(int slot, Role role) {
        unsaved += (role == Role.UNSAVED ? 1 : 0) - (roles[slot] == Role.UNSAVED ? 1 : 0);
        roles[slot] = role;
        live = role == Role.DEAD ? live & ~(1L << slot) : live | 1L << slot;
    }
}

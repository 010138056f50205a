package dev.dreamdisk.hfsl.stage;

import dev.dreamdisk.hfsl.compress.StoredPage;
import dev.dreamdisk.hfsl.map.PageMap;
import dev.dreamdisk.hfsl.space.StreamIds;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.WordlineContent;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The pages that wait for their wordline to fill, one wordline for each stream. A page has at most one live slot. Other
 * packages may only look.
 */
public final class WaitingPages {
    /** How the copy in a slot relates to the page's other copies. */
    enum Role {
        /** Overtaken by a later write. */
        DEAD,
        /** A copy of the page's NAND copy. */
        MOVED,
        /** The whole page, as PCM and NAND together also hold it. */
        EVICTED,
        /** The only copy of what the host wrote; see {@link PageCopies#saveAll}. */
        UNSAVED
    }

    static final int NO_SLOT = -1;

    private static final int SLOTS = Geometry.MAX_SLOTS;

    private final PageMap map;
    private final WordlineContent[] wordlines = new WordlineContent[StreamIds.COUNT];

    /** A slot's number is its stream times 64, plus its place in the wordline. */
    private final Role[] roles = new Role[wordlines.length * SLOTS];

    private final int[] pages = new int[roles.length];
    private final StoredPage view = new StoredPage();

    /** By stream, one bit for each slot that is not dead. */
    private final long[] live = new long[wordlines.length];

    /** One bit for each stream that has a live slot. */
    private int liveStreams;

    private int unsaved;

    public WaitingPages(PageMap map, Supplier<WordlineContent> emptyBuffers) {
        this.map = map;
        Arrays.setAll(wordlines, stream -> emptyBuffers.get());
        Arrays.fill(roles, Role.DEAD);
    }

    /** The page, if its newest data is here and nowhere else. It holds until the next call. */
    public @Nullable StoredPage unsavedCopy(int page) {
        int slot = unsaved == 0 ? NO_SLOT : find(page);
        return role(slot) == Role.UNSAVED ? view(slot) : null;
    }

    /** Adds {@code step} to the count of the block that each waiting page is about to leave. */
    public void countLeaving(int[] byBlock, int step) {
        for (int stream = 0; stream < live.length; stream++) {
            for (long left = live[stream]; left != 0; left &= left - 1) {
                int block = blockLeftBy(stream, left);
                if (block >= 0) {
                    byBlock[block] += step;
                }
            }
        }
    }

    /** Whether a waiting page is about to leave one of these blocks. */
    public boolean leavesAny(IntPredicate blocks) {
        for (int stream = 0; stream < live.length; stream++) {
            for (long left = live[stream]; left != 0; left &= left - 1) {
                int block = blockLeftBy(stream, left);
                if (block >= 0 && blocks.test(block)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The block with the NAND copy of the first of these slots' pages, or -1. */
    private int blockLeftBy(int stream, long slots) {
        return map.blockOf(map.get(pages[slotOf(stream, Long.numberOfTrailingZeros(slots))]));
    }

    public boolean contains(int page) {
        return find(page) != NO_SLOT;
    }

    static int slotOf(int stream, int place) {
        return stream * SLOTS + place;
    }

    /** The first slot whose page is nowhere else, or {@link #NO_SLOT}. */
    int firstUnsaved() {
        for (int stream = 0; unsaved > 0; stream++) {
            for (long left = live[stream]; left != 0; left &= left - 1) {
                int slot = slotOf(stream, Long.numberOfTrailingZeros(left));
                if (roles[slot] == Role.UNSAVED) {
                    return slot;
                }
            }
        }
        return NO_SLOT;
    }

    /** In the streams of a mask, the first slot whose page is newer than its NAND copy, or {@link #NO_SLOT}. */
    int firstUnprogrammed(int streamMask) {
        for (int streams = liveStreams & streamMask; streams != 0; streams &= streams - 1) {
            int stream = Integer.numberOfTrailingZeros(streams);
            for (long left = live[stream]; left != 0; left &= left - 1) {
                int slot = slotOf(stream, Long.numberOfTrailingZeros(left));
                if (roles[slot] != Role.MOVED) {
                    return slot;
                }
            }
        }
        return NO_SLOT;
    }

    static int streamOf(int slot) {
        return slot / SLOTS;
    }

    /** How many waiting pages a commit would have to copy to PCM. */
    public int unsavedCount() {
        return unsaved;
    }

    boolean isLive(int stream) {
        return live[stream] != 0;
    }

    /** The first stream with a live page, or -1. */
    int firstLiveStream() {
        return liveStreams == 0 ? -1 : Integer.numberOfTrailingZeros(liveStreams);
    }

    WordlineContent wordline(int stream) {
        return wordlines[stream];
    }

    int find(int page) {
        for (int streams = liveStreams; streams != 0; streams &= streams - 1) {
            int stream = Integer.numberOfTrailingZeros(streams);
            for (long left = live[stream]; left != 0; left &= left - 1) {
                int slot = slotOf(stream, Long.numberOfTrailingZeros(left));
                if (pages[slot] == page) {
                    return slot;
                }
            }
        }
        return NO_SLOT;
    }

    int page(int slot) {
        return pages[slot];
    }

    Role role(int slot) {
        return slot == NO_SLOT ? Role.DEAD : roles[slot];
    }

    StoredPage view(int slot) {
        return view.pointAt(wordlines[slot / SLOTS], slot % SLOTS);
    }

    void add(int stream, int page, Role role, StoredPage stored) {
        int slot = slotOf(stream, stored.addTo(wordlines[stream], page));
        pages[slot] = page;
        assign(slot, role);
    }

    /** Gives an empty wordline to a stream whose slots are all dead. */
    void restart(int stream, WordlineContent empty) {
        wordlines[stream] = empty;
    }

    void kill(int slot) {
        if (slot != NO_SLOT) {
            assign(slot, Role.DEAD);
        }
    }

    void assign(int slot, Role role) {
        unsaved += (role == Role.UNSAVED ? 1 : 0) - (roles[slot] == Role.UNSAVED ? 1 : 0);
        roles[slot] = role;
        long bit = 1L << slot % SLOTS;
        int stream = slot / SLOTS;
        live[stream] = role == Role.DEAD ? live[stream] & ~bit : live[stream] | bit;
        liveStreams = live[stream] == 0 ? liveStreams & ~(1 << stream) : liveStreams | 1 << stream;
    }
}

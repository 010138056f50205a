package dev.dreamdisk.hfsl.map;

import dev.dreamdisk.hfsl.api.PageHistory;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.space.Blocks;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * When each page was last written and which stream it was given, in 4 bytes a page that are allocated as pages are met.
 * None of it is stored: a page that has no word yet takes both from its block.
 *
 * <pre>
 *  the clock at its write, in ticks, modulo 2^27 | 1 + stream (5 bits)
 * </pre>
 */
final class PageAges implements PageHistory {
    private static final int STREAM_BITS = 5;
    private static final int STREAM_MASK = (1 << STREAM_BITS) - 1;

    /** The greatest age, which is half of what a word holds. A sweep caps older pages, so that no age wraps. */
    private static final int MAX_TICKS = 1 << Integer.SIZE - STREAM_BITS - 1;

    /** A tick is one write up to this many pages, and doubles with them. */
    private static final int EXACT_PAGES = 1 << 20;

    private static final int CHUNK_PAGES = 4096;

    private final PageMap map;
    private final Blocks blocks;
    private final int pages;
    private final int pagesPerBlock;
    private final int streams;
    private final int tickShift;
    private final int[] @Nullable [] chunks;
    private int swept;

    PageAges(DriveSpec spec, PageMap map, Blocks blocks, int streams) {
        this.map = map;
        this.blocks = blocks;
        this.streams = streams;
        pages = spec.grid().pages();
        pagesPerBlock = spec.geometry().plainSlots() * spec.geometry().wordlinesPerBlock();
        tickShift = Integer.SIZE - Integer.numberOfLeadingZeros((pages - 1) / EXACT_PAGES);
        chunks = new int[pages / CHUNK_PAGES + 1][];
    }

    @Override
    public int pages() {
        return pages;
    }

    @Override
    public int pagesPerBlock() {
        return pagesPerBlock;
    }

    @Override
    public long age(int page) {
        int word = get(Objects.checkIndex(page, pages));
        if (word != 0) {
            return (long) Math.min(MAX_TICKS, ticksSince(word)) << tickShift;
        }
        int block = blockOf(page);
        return block < 0
                ? NONE
                : Math.min((long) MAX_TICKS << tickShift, blocks.ages().writesSinceOpened(block));
    }

    @Override
    public int stream(int page) {
        int word = get(Objects.checkIndex(page, pages));
        if (word != 0) {
            return (word & STREAM_MASK) - 1;
        }
        int block = blockOf(page);
        int stream = block < 0 ? NONE : blocks.policyStream(block);
        return stream < streams ? stream : NONE;
    }

    void noteWrite(int page, int stream) {
        set(page, wordOf(0, stream));
        swept = swept + 1 == pages ? 0 : swept + 1;
        int word = get(swept);
        if (word != 0 && ticksSince(word) > MAX_TICKS) {
            noteMove(swept, stream(swept));
        }
    }

    void noteMove(int page, int stream) {
        set(page, wordOf((int) (Math.max(0, age(page)) >> tickShift), stream));
    }

    void noteTrim(int page) {
        if (get(page) != 0) {
            set(page, 0);
        }
    }

    /** The block of the page's NAND copy, or -1 if that is in the SLC cache or nowhere. */
    private int blockOf(int page) {
        int block = map.blockOf(map.get(page));
        return block < blocks.count() ? block : -1;
    }

    private int wordOf(int ticksAgo, int stream) {
        return ((int) (blocks.ages().writes() >> tickShift) - ticksAgo) << STREAM_BITS | (stream + 1);
    }

    private int ticksSince(int word) {
        return (wordOf(0, NONE) - (word & ~STREAM_MASK)) >>> STREAM_BITS;
    }

    private int get(int page) {
        int[] chunk = chunks[page / CHUNK_PAGES];
        return chunk == null ? 0 : chunk[page % CHUNK_PAGES];
    }

    private void set(int page, int word) {
        int[] chunk = chunks[page / CHUNK_PAGES];
        if (chunk == null) {
            chunk = new int[CHUNK_PAGES];
            chunks[page / CHUNK_PAGES] = chunk;
        }
        chunk[page % CHUNK_PAGES] = word;
    }
}

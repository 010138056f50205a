package dev.dreamdisk.hfsl.schedule;

import java.util.Arrays;

/** Whose pages a wordline holds, and how much of its program has been paid for already. */
public final class Load {
    /** Why a page is programmed. */
    public enum Cause {
        /** The host has just written it. */
        WRITE,
        /** The host wrote it to PCM. */
        EVICTION,
        /** Garbage collection, wear levelling or refresh. */
        MOVE,
        FOLD,
        MAP
    }

    private final int[] pages = new int[Cause.values().length];

    /** The wordline's first so many pages of NAND were timed as they filled. */
    int timedPages;

    @SuppressWarnings("EnumOrdinal")
    public void add(Cause cause) {
        pages[cause.ordinal()]++;
    }

    @SuppressWarnings("EnumOrdinal")
    public int pages(Cause cause) {
        return pages[cause.ordinal()];
    }

    public void clear() {
        Arrays.fill(pages, 0);
        timedPages = 0;
    }
}

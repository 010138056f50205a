package dev.dreamdisk.hfsl.api;

/**
 * What the drive knows of its logical pages. Time is counted in writes: each call of {@link StreamPolicy#written} is one.
 * For a page that was written before the policy started, the age and the stream are those of its block.
 */
public interface PageHistory {
    /** The age and the stream of a page that has none. */
    int NONE = -1;

    /** The number of logical pages. They are numbered from 0, and each is a {@code map_unit}. */
    int pages();

    /** The uncompressed pages that a block holds. */
    int pagesPerBlock();

    /**
     * The writes since the host last wrote the page, or {@link #NONE} if it is new or trimmed. A move does not change it.
     * It is right to within two millionths of {@link #pages}, and stops growing at 64 times their number or more.
     */
    long age(int page);

    /** The stream that the page was last given, or {@link #NONE}. */
    int stream(int page);
}

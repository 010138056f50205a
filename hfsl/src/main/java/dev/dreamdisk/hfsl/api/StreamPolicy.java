package dev.dreamdisk.hfsl.api;

/**
 * Chooses the stream that each page joins. Pages of one stream share blocks. Select yours with
 * {@code separation=com.example.YourPolicy}; it needs a public constructor without arguments.
 *
 * <p>Its state is its own, and is not saved: a new one is made whenever the drive is opened, set or aged, or goes back
 * after a failure. An exception or a stream out of range is such a failure, and loses nothing that was answered. No two
 * calls overlap.
 */
public interface StreamPolicy {
    int MAX_STREAMS = 16;

    /** How many streams it uses, from 1 to {@link #MAX_STREAMS}. They are numbered from 0. */
    int streams();

    /** Called once, before any page is written, moved or trimmed. The history is the one that those calls are given. */
    default void start(PageHistory history) {}

    /**
     * The stream for what the host wrote. The history still shows the page's write before this one. A page that goes to
     * PCM or an SLC cache first is asked about when it leaves there, with the hint of its last write.
     */
    int written(int page, Hint hint, PageHistory history);

    /**
     * The same, for a policy that goes by the size of the host's whole request. The drive calls this one, except for a
     * page whose request it does not know, such as one that was in PCM before the policy started.
     */
    default int written(int page, long requestBytes, Hint hint, PageHistory history) {
        return written(page, hint, history);
    }

    /** The stream for a page that GC, wear levelling or a refresh moves. */
    int moved(int page, PageHistory history);

    /** The host is trimming the page, which the history then forgets. */
    default void trimmed(int page, PageHistory history) {}

    /** GC has chosen this block and will move its pages, or its last page has died before that. */
    default void reclaimed(BlockView block) {}
}

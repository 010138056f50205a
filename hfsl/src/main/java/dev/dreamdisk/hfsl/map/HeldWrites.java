package dev.dreamdisk.hfsl.map;

import com.carrotsearch.hppc.IntLongHashMap;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.api.PageHistory;
import dev.dreamdisk.hfsl.api.StreamPolicy;

/**
 * The size and the hint of the request that last wrote each page in PCM or the SLC cache, until the page leaves and its
 * stream is chosen. None of it is stored.
 */
final class HeldWrites {
    private static final Hint[] HINTS = Hint.values();

    /** The request's bytes times the number of hints, plus its hint. No request that writes a page gives 0. */
    private final IntLongHashMap requests = new IntLongHashMap();

    @SuppressWarnings("EnumOrdinal")
    void note(int page, long requestBytes, Hint hint) {
        requests.put(page, requestBytes * HINTS.length + hint.ordinal());
    }

    void forget(int page) {
        requests.remove(page);
    }

    /** Asks for the stream of a page that leaves, and forgets its request. */
    int askAbout(int page, StreamPolicy policy, PageHistory history) {
        long request = requests.remove(page);
        return request == 0
                ? policy.written(page, Hint.NONE, history)
                : policy.written(page, request / HINTS.length, HINTS[(int) (request % HINTS.length)], history);
    }
}

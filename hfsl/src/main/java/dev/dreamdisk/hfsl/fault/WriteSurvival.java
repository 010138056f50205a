package dev.dreamdisk.hfsl.fault;

import dev.dreamdisk.model.wear.KeyedRandom;

/**
 * Which of the requests at risk a power cut keeps, loses and tears. The answer follows from the seed, the request's
 * number and the address alone.
 *
 * @param tearBytes a torn request keeps or loses each aligned unit of this size as a whole
 */
public record WriteSurvival(long seed, int tearBytes) {
    /**
     * The shares of the requests that are kept and lost whole (assumed, and chosen to find bugs). The rest are torn:
     * each of their units is as likely to survive as not.
     */
    private static final double KEPT_SHARE = 0.375;

    private static final double LOST_SHARE = 0.375;

    /** Whether the byte at {@code offset} of a request survives. Requests are numbered from 1, since the last flush. */
    public boolean keeps(long request, long offset) {
        long key = KeyedRandom.mix(KeyedRandom.mix(seed) + request * KeyedRandom.STRIDE);
        double fate = KeyedRandom.uniform(key);
        if (fate < KEPT_SHARE + LOST_SHARE) {
            return fate < KEPT_SHARE;
        }
        return KeyedRandom.mix(key + (offset / tearBytes + 1) * KeyedRandom.STRIDE) < 0;
    }
}

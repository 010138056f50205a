package dev.dreamdisk.hfsl.stats;

import dev.dreamdisk.model.wear.Limit;

/**
 * The share of its life that each part of a drive has used.
 *
 * @param hasSpare whether another block can retire
 */
public record LifeShares(double blocks, boolean hasSpare, double slcCache, double pcm) {
    /** Opening and closing a drive writes to PCM. Below this share, that says nothing about which medium ends it. */
    private static final double LEAST_PCM_LIFE = 1e-6;

    /** The life used by the part of the drive that is nearest its end. */
    public double used() {
        if (isPcmNearest()) {
            return pcm;
        }
        return isCacheAheadOfBlocks() ? slcCache : blocks;
    }

    Limit limit(Limit ofBlocks) {
        if (isPcmNearest()) {
            return Limit.PCM;
        }
        return isCacheAheadOfBlocks() ? Limit.SLC_CACHE : ofBlocks;
    }

    private boolean isPcmNearest() {
        return pcm >= Math.max(LEAST_PCM_LIFE, Math.max(blocksUpToTheEnd(), Math.min(1, slcCache)));
    }

    private boolean isCacheAheadOfBlocks() {
        return slcCache > 0 && slcCache >= blocksUpToTheEnd();
    }

    private double blocksUpToTheEnd() {
        return hasSpare ? Math.min(1, blocks) : 1;
    }
}

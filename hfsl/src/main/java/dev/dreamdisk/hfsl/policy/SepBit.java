package dev.dreamdisk.hfsl.policy;

import dev.dreamdisk.hfsl.api.BlockView;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.api.PageHistory;
import dev.dreamdisk.hfsl.api.StreamPolicy;

/**
 * SepBIT (Wang et al.): a written page will live about as long as the one that it replaces, and a moved one the longer the
 * older it is. Both are measured against the lifespan of the short-lived stream's blocks.
 */
final class SepBit implements StreamPolicy {
    private static final int SHORT_LIVED = 0;
    private static final int LONG_LIVED = 1;
    private static final int OUTLIVED = 2;
    private static final int YOUNG = 3;
    private static final int OLDER = 4;
    private static final int OLDEST = 5;
    private static final int BLOCKS_PER_MEAN = 16;

    private double lifespan = Double.POSITIVE_INFINITY;
    private long lifespanSum;
    private int blocks;

    @Override
    public int streams() {
        return OLDEST + 1;
    }

    /**
     * An age past the number of pages counts as long-lived, since the authors' scheme remembers no more writes than
     * that.
     */
    @Override
    public int written(int page, Hint hint, PageHistory history) {
        long age = history.age(page);
        return age != PageHistory.NONE && age < Math.min(lifespan, history.pages()) ? SHORT_LIVED : LONG_LIVED;
    }

    @Override
    public int moved(int page, PageHistory history) {
        if (history.stream(page) == SHORT_LIVED) {
            return OUTLIVED;
        }
        double age = (double) history.age(page);
        return age < 4 * lifespan ? YOUNG : age < 16 * lifespan ? OLDER : OLDEST;
    }

    @Override
    public void reclaimed(BlockView block) {
        if (block.stream() == SHORT_LIVED) {
            lifespanSum += block.writesSinceOpened();
            if (++blocks == BLOCKS_PER_MEAN) {
                lifespan = (double) lifespanSum / blocks;
                lifespanSum = 0;
                blocks = 0;
            }
        }
    }
}

package dev.dreamdisk.hfsl.policy;

import dev.dreamdisk.hfsl.api.BlockView;
import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.api.PlacementPolicy;

/** Ranks blocks by threshold shift, and of equally worn ones takes the one that has rested longest. */
final class StressLeveling implements PlacementPolicy {
    private static final double HOUR_SECONDS = 3600;

    @Override
    public double score(BlockView block, DataClass data) {
        double rest = block.restSeconds();
        return WearBands.rank(wear(block), block.meanWear(), data) + rest / (rest + HOUR_SECONDS);
    }
}

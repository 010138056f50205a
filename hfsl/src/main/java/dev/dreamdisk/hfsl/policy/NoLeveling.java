package dev.dreamdisk.hfsl.policy;

import dev.dreamdisk.hfsl.api.BlockView;
import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.api.PlacementPolicy;

/** Opens blocks in the order in which they became free, and never moves static data. */
final class NoLeveling implements PlacementPolicy {
    @Override
    public double score(BlockView block, DataClass data) {
        return 0;
    }

    @Override
    public double wear(BlockView block) {
        return 0;
    }
}

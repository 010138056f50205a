package dev.dreamdisk.hfsl.policy;

import dev.dreamdisk.hfsl.api.BlockView;
import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.api.PlacementPolicy;

/** The classic rule: hot data goes to the least erased block, and cold data to a more erased one. */
final class EraseCountLeveling implements PlacementPolicy {
    @Override
    public double score(BlockView block, DataClass data) {
        return WearBands.rank(wear(block), block.meanWear(), data);
    }

    @Override
    public double wear(BlockView block) {
        return (double) block.eraseCount();
    }
}

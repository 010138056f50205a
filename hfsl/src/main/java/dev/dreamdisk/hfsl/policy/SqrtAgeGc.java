package dev.dreamdisk.hfsl.policy;

import dev.dreamdisk.hfsl.api.BlockView;
import dev.dreamdisk.hfsl.api.GcPolicy;

/** Room gained for each page moved, times the root of the block's age: the score of SepBIT's simulator. */
final class SqrtAgeGc implements GcPolicy {
    @Override
    public double score(BlockView block) {
        double valid = block.validShare();
        return (1 - valid) / valid * Math.sqrt((double) block.writesSinceFilled() + 1);
    }
}

package dev.dreamdisk.hfsl.policy;

import dev.dreamdisk.hfsl.api.BlockView;
import dev.dreamdisk.hfsl.api.GcPolicy;

/** Collects the block with the least live data, and of equal ones the oldest. */
final class GreedyGc implements GcPolicy {
    @Override
    public double score(BlockView block) {
        return 1e-15 * (double) block.age() - block.validShare();
    }
}

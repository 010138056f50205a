package dev.dreamdisk.hfsl.policy;

import dev.dreamdisk.hfsl.api.BlockView;
import dev.dreamdisk.hfsl.api.GcPolicy;

/** Weighs the space gained, and how long it may stay free, against reading the block and rewriting its live data. */
final class CostBenefitGc implements GcPolicy {
    @Override
    public double score(BlockView block) {
        double valid = block.validShare();
        return (1 - valid) * (double) (block.age() + 1) / (1 + valid);
    }
}

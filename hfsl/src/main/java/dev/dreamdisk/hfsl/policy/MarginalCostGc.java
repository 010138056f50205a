package dev.dreamdisk.hfsl.policy;

import dev.dreamdisk.hfsl.api.BlockView;
import dev.dreamdisk.hfsl.api.GcPolicy;
import dev.dreamdisk.hfsl.api.StreamPolicy;
import java.util.ArrayList;
import java.util.List;

/**
 * Collects the block for which waiting gains least. Room is best shared when a little more of it would save as many moves
 * in one block as in any other.
 *
 * <p>Let a block cost {@code price} for each write that it is kept, and its pages die at {@code rate}. Keeping it, and
 * each block that its survivors go on to, until the valid share is u costs least when
 * {@code price = rate * u / (1 - u + u ln u)}. The score is 1 / price.
 */
final class MarginalCostGc implements GcPolicy {
    /** A stream's rate is that of about the last 256 of its blocks that were scored. */
    private static final double KEPT = 1 - 1.0 / 256;

    /** Indexed by 1 + the stream, so that index 0 is for the blocks without one. */
    private final double[] deaths = new double[1 + StreamPolicy.MAX_STREAMS];

    private final double[] exposure = new double[deaths.length];

    private final List<Trail> trails = new ArrayList<>();

    /** Two earlier sightings of a block. Its decay is minus the logarithm of its valid share. */
    private static final class Trail {
        private long erases = -1;
        private double olderAge;
        private double olderDecay;
        private double newerAge;
        private double newerDecay;

        /** Returns the rate over at least the last third of its life. */
        double follow(long erasesNow, double decay, double age) {
            if (erasesNow != erases) {
                erases = erasesNow;
                newerAge = 0;
                newerDecay = 0;
            }
            if (age - newerAge > age / 3) {
                olderAge = newerAge;
                olderDecay = newerDecay;
                newerAge = age;
                newerDecay = decay;
            }
            return Math.max(0, decay - olderDecay) / Math.max(1, age - olderAge);
        }
    }

    /** The price of room at which it is right to collect this block now, judged by itself. It must be partly valid. */
    static double priceOf(BlockView block) {
        double valid = block.validShare();
        double decay = -Math.log(valid);
        return 1 / score(valid, decay, decay / ageOf(block));
    }

    /**
     * Takes the death rate as the mean of three, since none is reliable alone: the block's over its life, its recent
     * one, and its stream's.
     */
    @Override
    public double score(BlockView block) {
        double valid = block.validShare();
        double decay = -Math.log(valid);
        double age = ageOf(block);
        int stream = 1 + block.stream();
        deaths[stream] = KEPT * deaths[stream] + valid * decay;
        exposure[stream] = KEPT * exposure[stream] + valid * age;
        return score(
                valid, decay, (decay / age + recentRate(block, decay, age) + deaths[stream] / exposure[stream]) / 3);
    }

    private double recentRate(BlockView block, double decay, double age) {
        while (trails.size() <= block.index()) {
            trails.add(new Trail());
        }
        return trails.get(block.index()).follow(block.eraseCount(), decay, age);
    }

    private static double score(double valid, double decay, double rate) {
        return (1 - valid - valid * decay) / (valid * rate);
    }

    private static double ageOf(BlockView block) {
        return 1 + (double) (block.writesSinceOpened() + block.writesSinceFilled()) / 2;
    }
}

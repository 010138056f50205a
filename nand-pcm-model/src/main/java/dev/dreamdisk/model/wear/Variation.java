package dev.dreamdisk.model.wear;

import org.apache.commons.math3.special.Erf;

/**
 * How each wordline's RBER differs from the chip's, for life: by a log-normal factor whose mean is 1. A block's highest
 * and lowest quantile are drawn first and the rest between them. That is the distribution of independent draws, and gives
 * a block's extremes without a walk over it. Immutable.
 *
 * @param sigma the standard deviation of the factor's logarithm
 * @param wordlinesPerBlock at least 2
 */
public record Variation(double sigma, long seed, int wordlinesPerBlock) {
    public static final Variation NONE = new Variation(0, 0, 2);

    /** Keeps the factors finite where a quantile rounds to 0 or 1. */
    private static final double MOST_CERTAIN = 1 - 1e-12;

    public double factor(int wordline) {
        if (sigma == 0) {
            return 1;
        }
        int block = wordline / wordlinesPerBlock;
        int worst = (int) (draw(block, 2) * wordlinesPerBlock);
        int best = (worst + 1 + (int) (draw(block, 3) * (wordlinesPerBlock - 1))) % wordlinesPerBlock;
        int place = wordline % wordlinesPerBlock;
        double along = place == worst ? 1 : place == best ? 0 : draw(block, 4 + place);
        double highest = highest(block);
        double lowest = lowest(block, highest);
        return at(lowest + along * (highest - lowest));
    }

    public double worstFactor(int block) {
        return sigma == 0 ? 1 : at(highest(block));
    }

    public double bestFactor(int block) {
        return sigma == 0 ? 1 : at(lowest(block, highest(block)));
    }

    /** The {@link #worstFactor} that this share of the blocks exceeds. */
    public double worstFactorOfWeakest(double share) {
        return sigma == 0 ? 1 : at(Math.pow(1 - share, 1.0 / wordlinesPerBlock));
    }

    private double highest(int block) {
        return Math.pow(draw(block, 0), 1.0 / wordlinesPerBlock);
    }

    private double lowest(int block, double highest) {
        return highest * (1 - Math.pow(draw(block, 1), 1.0 / (wordlinesPerBlock - 1)));
    }

    private double draw(int block, int which) {
        return KeyedRandom.uniform(KeyedRandom.mix(KeyedRandom.mix(~seed) + block) + which * KeyedRandom.STRIDE);
    }

    private double at(double quantile) {
        double deviate = Math.sqrt(2) * Erf.erfInv(MOST_CERTAIN * (2 * quantile - 1));
        return Math.exp(sigma * (deviate - sigma / 2));
    }
}

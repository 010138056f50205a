package dev.dreamdisk.hfsl.inspect;

import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.model.wear.Variation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Finds the spread of a figure that is too costly to work out for every wordline of a large drive. The mean is that of a
 * stratified sample, and a block is searched for an extreme only if its bounds leave room for one.
 */
final class SpreadSearch {
    /**
     * The wordlines sampled over the whole drive, beside one for each block. A small drive has fewer, and all are
     * taken.
     */
    private static final int SAMPLES = 1 << 16;

    /** How far beyond an extreme that was found another may lie. */
    private static final double TOLERANCE = 1.002;

    /** Its multiples spread evenly between whole numbers, so blocks are sampled at different places. */
    private static final double GOLDEN_RATIO = 1.618033988749895;

    private record Block(int first, int count, double weight, double low, double high) {
        double doubt() {
            return weight * (high - low);
        }
    }

    private final IntToDoubleFunction figure;
    private final Variation variation;
    private final double ceiling;
    private final int wordlinesPerBlock;
    private final List<Block> blocks = new ArrayList<>();
    private double min = Double.POSITIVE_INFINITY;
    private double max;

    /** A wordline's value is its figure, which is not negative, times its variation, up to the ceiling. */
    SpreadSearch(IntToDoubleFunction figure, Variation variation, double ceiling, int wordlinesPerBlock) {
        this.figure = figure;
        this.variation = variation;
        this.ceiling = ceiling;
        this.wordlinesPerBlock = wordlinesPerBlock;
    }

    /** Takes in the first {@code count} wordlines of a block, whose figures lie between these bounds. */
    void add(int block, int count, double weight, double low, double high) {
        blocks.add(new Block(
                block * wordlinesPerBlock,
                count,
                weight,
                Math.min(ceiling, low * variation.bestFactor(block)),
                Math.min(ceiling, high * variation.worstFactor(block))));
    }

    /** At least one block must have been added. */
    Spread spread() {
        double doubt = blocks.stream().mapToDouble(Block::doubt).sum();
        double sum = 0;
        double weight = 0;
        for (Block block : blocks) {
            double share = doubt > 0 ? block.doubt() / doubt : 0;
            sum += block.weight * sample(block, Math.max(1, (int) Math.ceil(SAMPLES * share)));
            weight += block.weight;
        }
        for (Block block : blocks) {
            if (block.low * TOLERANCE < min || block.high > max * TOLERANCE) {
                walk(block);
            }
        }
        return new Spread(min, Math.max(min, Math.min(max, sum / weight)), max);
    }

    /** Returns the block's mean. */
    private double sample(Block block, int samples) {
        if (block.low == block.high) {
            return note(block.low);
        }
        if (samples >= block.count) {
            return walk(block);
        }
        double offset = GOLDEN_RATIO * block.first / wordlinesPerBlock % 1;
        double sum = 0;
        for (int sample = 0; sample < samples; sample++) {
            int wordline = block.first + (int) ((sample + offset) * block.count / samples);
            double value = figure.applyAsDouble(wordline);
            double varied = note(vary(value, wordline));
            // The variation's mean is 1, so short of the ceiling it would only add noise.
            sum += block.high < ceiling ? value : varied;
        }
        return sum / samples;
    }

    /** Returns the block's mean. */
    private double walk(Block block) {
        double sum = 0;
        for (int wordline = block.first; wordline < block.first + block.count; wordline++) {
            sum += note(vary(figure.applyAsDouble(wordline), wordline));
        }
        return sum / block.count;
    }

    private double vary(double value, int wordline) {
        return Math.min(ceiling, value * variation.factor(wordline));
    }

    private double note(double value) {
        min = Math.min(min, value);
        max = Math.max(max, value);
        return value;
    }
}

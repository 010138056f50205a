package dev.dreamdisk.model.device;

import static dev.dreamdisk.model.wear.KeyedRandom.STRIDE;
import static dev.dreamdisk.model.wear.KeyedRandom.mix;
import static dev.dreamdisk.model.wear.KeyedRandom.uniform;

import dev.dreamdisk.dream.wordline.Cells;
import dev.dreamdisk.model.wear.EccLimit;
import java.util.Arrays;
import java.util.BitSet;
import org.apache.commons.math3.special.Erf;

/**
 * The raw bit errors of one wordline in one cycle. Each codeword has a fixed uniform number, which the binomial
 * distribution turns into a count, so errors persist and only grow as the RBER does.
 */
final class RawErrors {
    private static final int BITS = EccLimit.DATA_BITS;
    /** Past this mean the probability of no error underflows, and a normal distribution stands in. */
    private static final double MAX_EXACT_MEAN = 500;

    private static final int MAX_TRIES = 64;
    private static final double ROUNDING = 1e-12;

    // Ye et al., DREAM, section 3.1.
    private static final double RETENTION_FROM_HIGH_LEVELS = 0.9;
    private static final double INTERFERENCE_FROM_LOWEST_LEVEL = 0.7;

    private final int[] counts;
    private final int planes;
    private final int codewordCells;
    private final int topLevel;
    private final BitSet moved = new BitSet(BITS);
    private long key;
    private int total;
    private int worst;

    RawErrors(Geometry geometry) {
        counts = new int[geometry.codewords()];
        planes = geometry.planes();
        codewordCells = BITS / geometry.planes();
        topLevel = (1 << geometry.planes()) - 1;
    }

    /** Selects a wordline and cycle, and draws nothing yet. */
    void start(long wordlineKey, long cycle) {
        key = mix(wordlineKey + cycle * STRIDE);
    }

    /** Draws the errors of the codewords in {@code [from, to)}. */
    void draw(int from, int to, double rber) {
        double none = chanceOfNone(rber);
        total = 0;
        worst = 0;
        for (int codeword = from; codeword < to; codeword++) {
            counts[codeword] = count(uniform(key + codeword * STRIDE), rber, none);
            total += counts[codeword];
            worst = Math.max(worst, counts[codeword]);
        }
    }

    /** True only if no codeword has an error at this RBER or any lower one. It takes no logarithm. */
    boolean hasNoneUpTo(double rber) {
        // The chance of none is at least this, by Bernoulli's inequality.
        double none = 1 - BITS * rber - ROUNDING;
        for (int codeword = 0; codeword < counts.length; codeword++) {
            if (!(uniform(key + codeword * STRIDE) < none)) {
                return false;
            }
        }
        return true;
    }

    /** Does what {@link #draw} would where {@link #hasNoneUpTo} is true. */
    void drawNone(int from, int to) {
        Arrays.fill(counts, from, to, 0);
        total = 0;
        worst = 0;
    }

    /** The {@link #worst} that {@link #draw} would give. */
    int worstAt(int from, int to, double rber) {
        double highest = 0;
        for (int codeword = from; codeword < to; codeword++) {
            highest = Math.max(highest, uniform(key + codeword * STRIDE));
        }
        return count(highest, rber, chanceOfNone(rber));
    }

    /** A uniform number that is fixed for this wordline and cycle, as its errors are. */
    double roundingDraw() {
        return uniform(key - STRIDE);
    }

    int count(int codeword) {
        return counts[codeword];
    }

    /** The errors in all codewords of the last draw. */
    int total() {
        return total;
    }

    int worst() {
        return worst;
    }

    /** Flips a bit for each error, in codewords that each lie in one page. */
    void flip(Cells cells, int from, int to) {
        int perPage = counts.length / planes;
        for (int codeword = from; codeword < to; codeword++) {
            long[] plane = cells.plane(codeword / perPage);
            long seed = mix(key + codeword * STRIDE);
            moved.clear();
            for (int error = 0; error < Math.min(counts[codeword], BITS); error++) {
                int bit = takeFrom((int) (uniform(seed + error * STRIDE) * BITS), BITS);
                plane[(codeword % perPage * BITS + bit) >>> 6] ^= 1L << bit;
            }
        }
    }

    /**
     * For SLC and MLC. Moves one cell by one level for each error, which flips one bit. The errors that wear alone would give are
     * interference, which adds charge; the rest are retention, which loses it.
     */
    void displace(Cells cells, double wearRber) {
        double none = chanceOfNone(wearRber);
        for (int codeword = 0; codeword < counts.length; codeword++) {
            long seed = key + codeword * STRIDE;
            int interference = count(uniform(seed), wearRber, none);
            moved.clear();
            for (int error = 0; error < Math.min(counts[codeword], codewordCells); error++) {
                displaceOne(cells, codeword * codewordCells, mix(mix(seed) + error), error < interference);
            }
        }
    }

    private void displaceOne(Cells cells, int firstCell, long seed, boolean up) {
        boolean typical = uniform(seed) < (up ? INTERFERENCE_FROM_LOWEST_LEVEL : RETENTION_FROM_HIGH_LEVELS);
        int cell = 0;
        for (int tries = 1; tries <= MAX_TRIES; tries++) {
            cell = (int) (uniform(seed + tries * STRIDE) * codewordCells);
            int level = cells.level(firstCell + cell);
            boolean canMove = up ? level < topLevel : level > 0;
            if (canMove && typical == (up ? level == 0 : level > topLevel / 2) && !moved.get(cell)) {
                break;
            }
        }
        cell = takeFrom(cell, codewordCells);
        int level = cells.level(firstCell + cell);
        cells.setLevel(firstCell + cell, level == 0 || (up && level < topLevel) ? level + 1 : level - 1);
    }

    /** The first place from this one on, going round, that no error has yet. */
    private int takeFrom(int place, int places) {
        int free = moved.nextClearBit(place) < places ? moved.nextClearBit(place) : moved.nextClearBit(0);
        moved.set(free);
        return free;
    }

    private static double chanceOfNone(double rber) {
        return Math.exp(BITS * Math.log1p(-rber));
    }

    private static int count(double uniform, double rber, double chanceOfNone) {
        if (uniform <= chanceOfNone) {
            return 0;
        }
        double mean = BITS * rber;
        if (mean > MAX_EXACT_MEAN) {
            return (int) Math.round(mean + Erf.erfInv(2 * uniform - 1) * Math.sqrt(2 * mean * (1 - rber)));
        }
        double odds = rber / (1 - rber);
        double chance = chanceOfNone;
        double below = chance;
        int errors = 0;
        while (below < uniform && (errors < mean || chance > 1e-18)) {
            chance *= odds * (BITS - errors) / (errors + 1);
            below += chance;
            errors++;
        }
        return errors;
    }
}

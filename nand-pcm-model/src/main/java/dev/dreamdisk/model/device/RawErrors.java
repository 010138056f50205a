package dev.dreamdisk.model.device;

import dev.dreamdisk.dream.wordline.Cells;
import dev.dreamdisk.model.wear.EccLimit;
import java.util.BitSet;
import org.apache.commons.math3.special.Erf;

/**
 * The raw bit errors of one wordline in one cycle. Each codeword has a fixed uniform number, which the binomial
 * distribution turns into a count, so errors persist and only grow as the RBER does. Owned by the HFSL thread.
 */
final class RawErrors {
    private static final int BITS = EccLimit.DATA_BITS;
    /** Past this mean the probability of no error underflows, and a normal distribution stands in. */
    private static final double MAX_EXACT_MEAN = 500;

    private static final int MAX_TRIES = 64;
    private static final long GOLDEN = 0x9E3779B97F4A7C15L;

    // Ye et al., DREAM, section 3.1.
    private static final double RETENTION_FROM_HIGH_LEVELS = 0.9;
    private static final double INTERFERENCE_FROM_LOWEST_LEVEL = 0.7;

    private final int[] counts;
    private final int codewordCells;
    private final int topLevel;
    private final BitSet moved = new BitSet(BITS);
    private long key;
    private int total;
    private int worst;

    RawErrors(Geometry geometry) {
        counts = new int[geometry.codewords()];
        codewordCells = BITS / geometry.planes();
        topLevel = (1 << geometry.planes()) - 1;
    }

    static long mix(long value) {
        long bits = (value ^ value >>> 30) * 0xBF58476D1CE4E5B9L;
        bits = (bits ^ bits >>> 27) * 0x94D049BB133111EBL;
        return bits ^ bits >>> 31;
    }

    void draw(long wordlineKey, long cycle, double rber) {
        key = mix(wordlineKey + cycle * GOLDEN);
        double none = chanceOfNone(rber);
        total = 0;
        worst = 0;
        for (int codeword = 0; codeword < counts.length; codeword++) {
            counts[codeword] = count(uniform(key + codeword * GOLDEN), rber, none);
            total += counts[codeword];
            worst = Math.max(worst, counts[codeword]);
        }
    }

    int count(int codeword) {
        return counts[codeword];
    }

    int total() {
        return total;
    }

    int worst() {
        return worst;
    }

    /**
     * Moves one cell by one level for each error, which flips one bit. The errors that wear alone would give are
     * interference, which adds charge; the rest are retention, which loses it.
     */
    void displace(Cells cells, double wearRber) {
        double none = chanceOfNone(wearRber);
        for (int codeword = 0; codeword < counts.length; codeword++) {
            long seed = key + codeword * GOLDEN;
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
            cell = (int) (uniform(seed + tries * GOLDEN) * codewordCells);
            int level = cells.level(firstCell + cell);
            boolean canMove = up ? level < topLevel : level > 0;
            if (canMove && typical == (up ? level == 0 : level > topLevel / 2) && !moved.get(cell)) {
                break;
            }
        }
        cell = moved.nextClearBit(cell) < codewordCells ? moved.nextClearBit(cell) : moved.nextClearBit(0);
        moved.set(cell);
        int level = cells.level(firstCell + cell);
        cells.setLevel(firstCell + cell, level == 0 || (up && level < topLevel) ? level + 1 : level - 1);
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

    /** Strictly between 0 and 1. */
    private static double uniform(long seed) {
        return ((double) (mix(seed) >>> 12) + 0.5) * 0x1p-52;
    }
}

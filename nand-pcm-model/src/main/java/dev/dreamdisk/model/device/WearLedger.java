package dev.dreamdisk.model.device;

import dev.dreamdisk.model.store.Region;
import dev.dreamdisk.model.wear.Chip;

/**
 * What each block and wordline has been through. Other threads than the drive's may read it.
 *
 * <pre>
 *  block     0  its extent XOR its number (22 bits) | erases (26 bits) | wordlines programmed since the last one (16 bits)
 *            1  settled wear (top 26 bits of a positive float) | read voltage (6 bits) | reads since the erase (32 bits)
 *  wordline  0  sum of ln gap, low 24 bits | effective cycles in 2^-14 (40 bits)
 *            1  sum of ln gap in 2^-10, high 16 bits | time of the last program in 1/64 s (48 bits)
 *  device    0  unrested cycles added to every wordline
 * </pre>
 */
public final class WearLedger {
    static final int MAX_VOLTAGE_STEP = 63;

    private static final int EXTENT_SHIFT = 42;
    private static final long MAX_ERASES = (1L << 26) - 1;
    private static final int VOLTAGE_SHIFT = 32;
    private static final int SETTLED_SHIFT = 38;
    private static final int DROPPED_FLOAT_BITS = 5;
    private static final long BITS_32 = (1L << 32) - 1;
    private static final double CYCLE_UNITS = 1 << 14;
    private static final double LOG_GAP_UNITS = 1 << 10;
    private static final double TIME_UNITS = 64;
    private static final long BITS_40 = (1L << 40) - 1;
    private static final long BITS_48 = (1L << 48) - 1;

    private final int wordlinesPerBlock;
    private final Region blocks;
    private final Region wordlines;
    private final Region device;

    public WearLedger(Geometry geometry, Region blocks, Region wordlines, Region device) {
        this.wordlinesPerBlock = geometry.wordlinesPerBlock();
        this.blocks = blocks;
        this.wordlines = wordlines;
        this.device = device;
    }

    public long erases(int block) {
        return blocks.get(2L * block) >>> 16 & MAX_ERASES;
    }

    /** The wordlines programmed since the block's last erase. */
    public int programmed(int block) {
        return (int) blocks.get(2L * block) & 0xFFFF;
    }

    public boolean isUnused(int block) {
        return blocks.get(2L * block) == 0;
    }

    public long reads(int block) {
        return blocks.get(2L * block + 1) & BITS_32;
    }

    public boolean isProgrammed(int wordline) {
        return wordline % wordlinesPerBlock < programmed(wordline / wordlinesPerBlock);
    }

    /** How often a wordline was really programmed. A block is filled before it is erased. */
    public long programs(int wordline) {
        return erases(wordline / wordlinesPerBlock) + (isProgrammed(wordline) ? 1 : 0);
    }

    public long agedCycles() {
        return device.get(0) & BITS_40;
    }

    public void age(long cycles) {
        device.set(0, Math.min(BITS_40, agedCycles() + cycles));
    }

    public double effectiveCycles(int wordline) {
        return (wordlines.get(2L * wordline) & BITS_40) / CYCLE_UNITS + (double) agedCycles();
    }

    /** The mean of ln gap, in which an aged cycle counts as no rest; 0 before the second program. */
    public double meanLogGap(int wordline) {
        long gaps = Math.max(0, programs(wordline) - 1) + agedCycles();
        return gaps == 0 ? 0 : logGapUnits(wordline) / LOG_GAP_UNITS / (double) gaps;
    }

    public double programmedAtSeconds(int wordline) {
        return (wordlines.get(2L * wordline + 1) & BITS_48) / TIME_UNITS;
    }

    /** {@code N'} of the wordline. */
    public double unrestedCycles(int wordline, Chip chip) {
        return unrestedCycles(wordline / wordlinesPerBlock, effectiveCycles(wordline), meanLogGap(wordline), chip);
    }

    /**
     * {@code N'} of a wordline of the block with this history. Rest may slow wear but never undo it, so it is no less than
     * the block had at its last erase, plus the cycles that were added by ageing since.
     */
    public double unrestedCycles(int block, double effectiveCycles, double meanLogGap, Chip chip) {
        double rested = chip.unrestedCycles(effectiveCycles, meanLogGap == 0 ? 1 : Math.exp(meanLogGap));
        return Math.max(rested, Math.min(effectiveCycles, settledCycles(block) + (double) agedCycles()));
    }

    /** The P/E cycles of the block's first wordline, those added by ageing included. */
    public long peCycles(int block) {
        return programs(block * wordlinesPerBlock) + agedCycles();
    }

    /** The block's wordline with the most effective cycles. */
    public int mostWorn(int block) {
        int first = block * wordlinesPerBlock;
        int worst = first;
        long most = 0;
        for (int wordline = first; wordline < first + wordlinesPerBlock && !isUnused(block); wordline++) {
            long cycles = wordlines.get(2L * wordline) & BITS_40;
            if (cycles > most) {
                most = cycles;
                worst = wordline;
            }
        }
        return worst;
    }

    /** Where the block's last search for a read voltage ended. */
    int voltageStep(int block) {
        return (int) (blocks.get(2L * block + 1) >>> VOLTAGE_SHIFT) & MAX_VOLTAGE_STEP;
    }

    /** Where in the image the block's cells lie. */
    int extentOf(int block) {
        return (int) (blocks.get(2L * block) >>> EXTENT_SHIFT) ^ block;
    }

    void recordExtent(int block, int extent) {
        blocks.set(
                2L * block, (long) (extent ^ block) << EXTENT_SHIFT | blocks.get(2L * block) & ~(-1L << EXTENT_SHIFT));
    }

    void recordErase(int block, Chip chip) {
        double settled = Math.max(0, unrestedCycles(mostWorn(block), chip) - (double) agedCycles());
        long bits = Float.floatToRawIntBits((float) settled) + (1L << DROPPED_FLOAT_BITS) - 1 >>> DROPPED_FLOAT_BITS;
        blocks.set(
                2L * block,
                blocks.get(2L * block) & -1L << EXTENT_SHIFT | Math.min(MAX_ERASES, erases(block) + 1) << 16);
        blocks.set(2L * block + 1, bits << SETTLED_SHIFT);
    }

    void recordRead(int block) {
        if (reads(block) < BITS_32) {
            blocks.setQuietly(2L * block + 1, blocks.get(2L * block + 1) + 1);
        }
    }

    void recordVoltageStep(int block, int step) {
        long change = step ^ voltageStep(block);
        if (change != 0) {
            blocks.setQuietly(2L * block + 1, blocks.get(2L * block + 1) ^ change << VOLTAGE_SHIFT);
        }
    }

    /** Returns the recovery gap in seconds, or -1 for a wordline's first program. */
    double recordProgram(int wordline, double weight, double nowSeconds) {
        int block = wordline / wordlinesPerBlock;
        double gap = erases(block) == 0 ? -1 : Math.max(0, nowSeconds - programmedAtSeconds(wordline));
        long logGaps =
                Math.min(BITS_40, logGapUnits(wordline) + (gap <= 1 ? 0 : Math.round(Math.log(gap) * LOG_GAP_UNITS)));
        long cycles = Math.min(BITS_40, (wordlines.get(2L * wordline) & BITS_40) + Math.round(weight * CYCLE_UNITS));
        wordlines.set(2L * wordline, logGaps << 40 | cycles);
        wordlines.set(2L * wordline + 1, logGaps >>> 24 << 48 | Math.min(BITS_48, (long) (nowSeconds * TIME_UNITS)));
        blocks.set(2L * block, blocks.get(2L * block) + 1);
        return gap;
    }

    /** Without the cycles that ageing added. A word that is no number counts as none. */
    private double settledCycles(int block) {
        float settled =
                Float.intBitsToFloat((int) (blocks.get(2L * block + 1) >>> SETTLED_SHIFT) << DROPPED_FLOAT_BITS);
        return Float.isNaN(settled) ? 0 : settled;
    }

    private long logGapUnits(int wordline) {
        return wordlines.get(2L * wordline) >>> 40 | wordlines.get(2L * wordline + 1) >>> 48 << 24;
    }
}

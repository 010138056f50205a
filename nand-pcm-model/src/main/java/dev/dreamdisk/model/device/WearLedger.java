package dev.dreamdisk.model.device;

import dev.dreamdisk.model.store.Region;
import dev.dreamdisk.model.wear.WearModel;

/**
 * What each block and wordline has been through. The HFSL thread writes it, and any thread may read it.
 *
 * <pre>
 *  block     0  erases (from bit 16) | wordlines programmed since the last one (16 bits)
 *            1  reads since the last erase
 *  wordline  0  sum of ln gap, low 24 bits | effective cycles in 2^-14 (40 bits)
 *            1  sum of ln gap in 2^-10, high 16 bits | time of the last program in 1/64 s (48 bits)
 *  device    0  unrested cycles added to every wordline
 * </pre>
 */
public final class WearLedger {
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
        return blocks.get(2L * block) >>> 16;
    }

    /** The wordlines programmed since the block's last erase. */
    public int programmed(int block) {
        return (int) blocks.get(2L * block) & 0xFFFF;
    }

    public boolean isUnused(int block) {
        return blocks.get(2L * block) == 0;
    }

    public long reads(int block) {
        return blocks.get(2L * block + 1) & Long.MAX_VALUE;
    }

    public boolean isProgrammed(int wordline) {
        return wordline % wordlinesPerBlock < programmed(wordline / wordlinesPerBlock);
    }

    /** How often it was really programmed. A block is filled before it is erased. */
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
    public double unrestedCycles(int wordline, WearModel model) {
        double logGap = meanLogGap(wordline);
        return model.unrestedCycles(effectiveCycles(wordline), logGap == 0 ? 1 : Math.exp(logGap));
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

    void recordErase(int block) {
        blocks.set(2L * block, (erases(block) + 1) << 16);
        blocks.set(2L * block + 1, 0);
    }

    void recordRead(int block) {
        blocks.setQuietly(2L * block + 1, reads(block) + 1);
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

    private long logGapUnits(int wordline) {
        return wordlines.get(2L * wordline) >>> 40 | wordlines.get(2L * wordline + 1) >>> 48 << 24;
    }
}

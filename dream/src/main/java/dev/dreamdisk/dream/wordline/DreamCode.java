package dev.dreamdisk.dream.wordline;

import java.util.Arrays;

/**
 * DREAM-m (Ye et al., section 3): a group of m cells of type i holds i bits in its 2^i least damaging combinations.
 *
 * <p>Zones are whole stripes, the paper's 2^s cells. Equations 1 to 3 are a linear program with two constraints, so its
 * optimum mixes two types: the neighbours, on the lower convex hull of damage against bits, of the rate needed.
 */
abstract class DreamCode implements AreaCode {
    private enum Pass {
        NEED,
        DECODE
    }

    private final int groupCells;
    private final int stripeWords;
    private final int stripeGroups;
    private final double[][] levelShares;

    /** For a rate above {@code i - 1} and up to {@code i} bits a group, the two types to mix. */
    private final int[] typeBelow;

    private final int[] typeAbove;

    DreamCode(Combinations combinations, int stripeWords) {
        this.groupCells = combinations.cells;
        this.stripeWords = stripeWords;
        this.stripeGroups = stripeWords * Long.SIZE / groupCells;
        int top = 2 * groupCells;
        levelShares = new double[top + 1][];
        long[] damage = new long[top + 1];
        for (int type = 0; type <= top; type++) {
            long[] counts = combinations.countLevels(0, 1 << type);
            double cells = groupCells << type;
            levelShares[type] = new double[CellDamage.LEVELS];
            for (int level = 0; level < CellDamage.LEVELS; level++) {
                levelShares[type][level] = counts[level] / cells;
                damage[type] += counts[level] * CellDamage.hundredths(level) << (top - type);
            }
        }
        typeBelow = new int[top + 1];
        typeAbove = new int[top + 1];
        int low = 0;
        while (low < top) {
            int high = nextOnHull(damage, low);
            Arrays.fill(typeBelow, low + 1, high + 1, low);
            Arrays.fill(typeAbove, low + 1, high + 1, high);
            low = high;
        }
    }

    /** Codes groups of a type from 1 to 2m - 1, taking bits from {@code position} on. */
    abstract void encodeZone(int type, Workspace work, int position, int fromWord, int toWord);

    abstract void decodeZone(int type, Workspace work, int position, int fromWord, int toWord);

    /** Whether {@link #decodeZone} looks at the MSB plane. */
    boolean readsMsb(int type) {
        return true;
    }

    @Override
    public final void plan(AreaLayout layout, int firstPageBytes) {
        int stripes = layout.words / stripeWords;
        int needed = Bits.ceilDiv(layout.bytes * Byte.SIZE, stripeGroups);
        int rate = Bits.ceilDiv(needed, stripes);
        layout.lowType = typeBelow[rate];
        layout.highType = typeAbove[rate];
        int highStripes =
                rate == 0 ? 0 : Bits.ceilDiv(needed - layout.lowType * stripes, layout.highType - layout.lowType);
        layout.splitWords = layout.words - highStripes * stripeWords;
    }

    @Override
    public final boolean accepts(AreaLayout layout) {
        return Math.max(layout.lowType, layout.highType) <= 2 * groupCells
                && (layout.words - layout.splitWords) % stripeWords == 0
                && lowZoneBits(layout) + zoneBits(layout.highType, layout.splitWords, layout.words)
                        >= layout.bytes * Byte.SIZE;
    }

    @Override
    public final boolean encode(AreaLayout layout, Workspace work) {
        work.free(0, firstWord(layout));
        encodeAnyZone(layout.lowType, work, 0, firstWord(layout), layout.splitWords);
        encodeAnyZone(layout.highType, work, lowZoneBits(layout), layout.splitWords, layout.words);
        return true;
    }

    @Override
    public final void need(AreaLayout layout, Workspace work, int fromWord, int toWord) {
        walk(Pass.NEED, layout, work, fromWord * Long.SIZE, toWord * Long.SIZE);
    }

    @Override
    public final void decode(AreaLayout layout, Workspace work, int fromWord, int toWord) {
        walk(Pass.DECODE, layout, work, fromWord * Long.SIZE, toWord * Long.SIZE);
    }

    @Override
    public final void expect(AreaLayout layout, double[] cellsByLevel) {
        int lowCells = (layout.splitWords - firstWord(layout)) * Long.SIZE;
        int highCells = (layout.words - layout.splitWords) * Long.SIZE;
        double[] low = levelShares[layout.lowType];
        double[] high = levelShares[layout.highType];
        for (int level = 1; level < CellDamage.LEVELS; level++) {
            cellsByLevel[level] += lowCells * low[level] + highCells * high[level];
        }
    }

    @Override
    public final void zones(AreaLayout layout, ZoneSink sink) {
        int lowStart = layout.lowType == 0 ? 0 : firstWord(layout);
        sink.zone(0, lowStart, 0);
        sink.zone(lowStart, layout.splitWords, (double) layout.lowType / groupCells);
        sink.zone(layout.splitWords, layout.words, (double) layout.highType / groupCells);
    }

    /** A full zone is its LSB words and then its MSB words, which two block copies code when it starts on a word. */
    private void encodeAnyZone(int type, Workspace work, int position, int fromWord, int toWord) {
        int words = toWord - fromWord;
        if (type == 0) {
            work.free(fromWord, toWord);
        } else if (type < 2 * groupCells) {
            encodeZone(type, work, position, fromWord, toWord);
        } else {
            Bits.read(work.stream, position, work.lsb, fromWord, words);
            Bits.read(work.stream, position + words * Long.SIZE, work.msb, fromWord, words);
        }
    }

    private void walk(Pass pass, AreaLayout layout, Workspace work, int fromBit, int toBit) {
        overlap(pass, layout.lowType, work, 0, firstWord(layout), layout.splitWords, fromBit, toBit);
        overlap(pass, layout.highType, work, lowZoneBits(layout), layout.splitWords, layout.words, fromBit, toBit);
    }

    /** Takes the stripes of a zone that hold any of the bits wanted. */
    private void overlap(
            Pass pass, int type, Workspace work, int position, int fromWord, int toWord, int fromBit, int toBit) {
        int end = position + zoneBits(type, fromWord, toWord);
        if (Math.max(position, fromBit) >= Math.min(end, toBit)) {
            return;
        }
        if (type == 2 * groupCells) {
            int planeBits = (toWord - fromWord) * Long.SIZE;
            for (int page = 0, start = position; page < 2; page++, start += planeBits) {
                boolean wanted = fromBit < start + planeBits && toBit > start;
                if (wanted && pass == Pass.NEED) {
                    work.need(page, fromWord, toWord);
                } else if (wanted) {
                    Bits.write(work.planes[page], fromWord, toWord - fromWord, work.stream, start);
                }
            }
            return;
        }
        int stripeBits = type * stripeGroups;
        int skipped = Math.max(0, fromBit - position) / stripeBits;
        int first = fromWord + skipped * stripeWords;
        int last = fromWord + Bits.ceilDiv(Math.min(end, toBit) - position, stripeBits) * stripeWords;
        if (pass == Pass.DECODE) {
            decodeZone(type, work, position + skipped * stripeBits, first, last);
            return;
        }
        work.need(0, first, last);
        if (readsMsb(type)) {
            work.need(1, first, last);
        }
    }

    /** A word that is left over from the stripes comes first, and stays free. */
    private int firstWord(AreaLayout layout) {
        return layout.words % stripeWords;
    }

    private int lowZoneBits(AreaLayout layout) {
        return zoneBits(layout.lowType, firstWord(layout), layout.splitWords);
    }

    private int zoneBits(int type, int fromWord, int toWord) {
        return (toWord - fromWord) / stripeWords * stripeGroups * type;
    }

    /** The type after {@code low} that costs the least damage for each further bit; the nearest, if several do. */
    private static int nextOnHull(long[] damage, int low) {
        int best = low + 1;
        for (int type = low + 2; type < damage.length; type++) {
            if ((damage[type] - damage[low]) * (best - low) < (damage[best] - damage[low]) * (type - low)) {
                best = type;
            }
        }
        return best;
    }
}

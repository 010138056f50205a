package dev.dreamdisk.dream.wordline;

/** DREAM-4 and DREAM-8: a group is neighbouring cells of one word, and its bits are the rank of its combination. */
final class RankedCode extends DreamCode {
    /** Holds the tables for groups of four cells until they are needed. */
    static final class Four {
        static final RankedCode INSTANCE = new RankedCode(new Combinations(4));

        private Four() {}
    }

    /** Holds the tables for groups of eight cells, which shaping shares, until they are needed. */
    static final class Eight {
        static final Combinations COMBINATIONS = new Combinations(8);
        static final RankedCode INSTANCE = new RankedCode(COMBINATIONS);

        private Eight() {}
    }

    /** Half a word of cells holds at most one long of the stream. */
    private static final int HALF_CELLS = Long.SIZE / 2;

    private final Combinations combinations;

    private RankedCode(Combinations combinations) {
        super(combinations, 1);
        this.combinations = combinations;
    }

    // The constant group sizes let the JIT unroll each copy of the inner loops.
    @Override
    void encodeZone(int type, Workspace work, int position, int fromWord, int toWord) {
        int cells = combinations.cells;
        int halfBits = HALF_CELLS / cells * type;
        int at = position;
        for (int word = fromWord; word < toWord; word++) {
            long first = Bits.peek(work.stream, at);
            long second = Bits.peek(work.stream, at + halfBits);
            long low = cells == 8 ? encodeHalf(first, type, 8) : encodeHalf(first, type, 4);
            long high = cells == 8 ? encodeHalf(second, type, 8) : encodeHalf(second, type, 4);
            work.msb[word] = Long.rotateLeft(low >>> HALF_CELLS | (high & 0xFFFFFFFF00000000L), work.turnBits);
            work.lsb[word] = Long.rotateLeft((low & 0xFFFFFFFFL) | high << HALF_CELLS, work.turnBits);
            at += 2 * halfBits;
        }
    }

    @Override
    void decodeZone(int type, Workspace work, int position, int fromWord, int toWord) {
        int cells = combinations.cells;
        int halfBits = HALF_CELLS / cells * type;
        int at = position;
        for (int word = fromWord; word < toWord; word++) {
            long msb = Long.rotateRight(work.msb[word], work.turnBits);
            long lsb = Long.rotateRight(work.lsb[word], work.turnBits);
            for (int shift = 0; shift < Long.SIZE; shift += HALF_CELLS) {
                int msbHalf = (int) (msb >>> shift);
                int lsbHalf = (int) (lsb >>> shift);
                long bits = cells == 8 ? decodeHalf(msbHalf, lsbHalf, type, 8) : decodeHalf(msbHalf, lsbHalf, type, 4);
                Bits.put(work.stream, at, bits);
                at += halfBits;
            }
        }
    }

    /** Returns 32 MSBs above 32 LSBs. */
    private long encodeHalf(long bits, int type, int cells) {
        long rest = bits;
        long planes = 0;
        for (int cell = 0; cell < HALF_CELLS; cell += cells) {
            long combination = combinations.byRank[(int) rest & ((1 << type) - 1)];
            planes |= (combination >>> cells << HALF_CELLS | (combination & ((1L << cells) - 1))) << cell;
            rest >>>= type;
        }
        return planes;
    }

    private long decodeHalf(int msb, int lsb, int type, int cells) {
        int mask = (1 << cells) - 1;
        long bits = 0;
        for (int cell = HALF_CELLS - cells; cell >= 0; cell -= cells) {
            int rank = combinations.rankOf[(msb >>> cell & mask) << cells | (lsb >>> cell & mask)];
            bits = bits << type | (rank & ((1 << type) - 1));
        }
        return bits;
    }
}

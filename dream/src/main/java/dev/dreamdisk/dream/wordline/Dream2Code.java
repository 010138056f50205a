package dev.dreamdisk.dream.wordline;

import java.util.Arrays;

/**
 * Table 1 of the DREAM paper. A group is the same bit of two neighbouring words, and takes the same bit of 1 to 3
 * words of the stream, so a few Boolean operations code 64 groups.
 */
final class Dream2Code extends DreamCode {
    static final Dream2Code INSTANCE = new Dream2Code();

    private Dream2Code() {
        super(new Combinations(2), 2);
    }

    @Override
    void encodeZone(int type, Workspace work, int position, int fromWord, int toWord) {
        int stripes = (toWord - fromWord) / 2;
        if (type == 3) {
            encodeThreeBits(work.stream, position >>> 6, work.msb, work.lsb, fromWord, stripes);
            return;
        }
        Arrays.fill(work.msb, fromWord, toWord, -1L);
        if (type == 2) {
            Bits.read(work.stream, position, work.lsb, fromWord, 2 * stripes);
        } else {
            encodeOneBit(work.stream, position >>> 6, work.lsb, fromWord, stripes);
        }
    }

    @Override
    boolean readsMsb(int type) {
        return type == 3;
    }

    @Override
    void decodeZone(int type, Workspace work, int position, int fromWord, int toWord) {
        int stripes = (toWord - fromWord) / 2;
        switch (type) {
            case 1 -> decodeOneBit(work.stream, position >>> 6, work.lsb, fromWord, stripes);
            case 2 -> Bits.write(work.lsb, fromWord, 2 * stripes, work.stream, position);
            default -> decodeThreeBits(work.stream, position >>> 6, work.msb, work.lsb, fromWord, stripes);
        }
    }

    private static void encodeOneBit(long[] stream, int at, long[] lsb, int word, int stripes) {
        for (int i = 0; i < stripes; i++) {
            lsb[word + 2 * i] = -1L;
            lsb[word + 2 * i + 1] = stream[at + i];
        }
    }

    private static void decodeOneBit(long[] stream, int at, long[] lsb, int word, int stripes) {
        for (int i = 0; i < stripes; i++) {
            stream[at + i] = lsb[word + 2 * i + 1];
        }
    }

    /** The bits are a, b and c, from left to right in Table 1. */
    private static void encodeThreeBits(long[] stream, int at, long[] msb, long[] lsb, int word, int stripes) {
        for (int to = word, from = at; to < word + 2 * stripes; to += 2, from += 3) {
            long a = stream[from];
            long b = stream[from + 1];
            long c = stream[from + 2];
            long secondMsb = ~(a & b);
            msb[to] = ~a | b;
            msb[to + 1] = secondMsb;
            lsb[to] = b & (~a | c);
            lsb[to + 1] = c & secondMsb;
        }
    }

    private static void decodeThreeBits(long[] stream, int at, long[] msb, long[] lsb, int word, int stripes) {
        for (int from = word, to = at; from < word + 2 * stripes; from += 2, to += 3) {
            long firstMsb = msb[from];
            long secondMsb = msb[from + 1];
            long firstLsb = lsb[from];
            long secondLsb = lsb[from + 1];
            stream[to] = ~(firstMsb & secondMsb);
            stream[to + 1] = firstLsb | ~secondMsb;
            stream[to + 2] = secondLsb | (firstLsb & ~secondMsb);
        }
    }
}

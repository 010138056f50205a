package dev.dreamdisk.dream.wordline;

/** Makes any bytes look random, which the damage of every code here assumes. It is no cipher. */
final class Scrambler {
    private static final long STEP = 0x9E3779B97F4A7C15L;
    private static final long MULTIPLIER = 0xD6E8FEB86659FD93L;

    /** Multiples of the step, for the longest stream. The JIT vectorises a loop that loads them, but not one that adds. */
    private static final long[] STEPS = new long[WordlineShape.MAX_PAYLOAD_BYTES / Long.BYTES + Workspace.SLACK_WORDS];

    static {
        for (int index = 0; index < STEPS.length; index++) {
            STEPS[index] = index * STEP;
        }
    }

    private Scrambler() {}

    /** The seed of one part (user cells, metadata or trailer) of one program of one wordline. */
    static long seed(long key, long cycle, int part) {
        return hash(hash(key + STEP) + 4 * cycle + part);
    }

    static long hash(long value) {
        return fold(fold(value));
    }

    /** What word {@code index} of a stream is XORed with. */
    static long mask(long seed, int index) {
        return fold(seed + index * STEP);
    }

    /** Fills {@code words} words of the stream with the scrambled bytes, followed by scrambled zeros. */
    static void scramble(byte[] source, int bytes, long seed, long[] stream, int words) {
        int whole = bytes >>> 3;
        for (int i = 0; i < whole; i++) {
            stream[i] = (long) Bits.LONGS.get(source, i << 3) ^ fold(seed + STEPS[i]);
        }
        for (int i = whole; i < words; i++) {
            stream[i] = fold(seed + STEPS[i]);
        }
        for (int i = whole << 3; i < bytes; i++) {
            stream[whole] ^= (source[i] & 0xFFL) << (i << 3);
        }
    }

    static void unscramble(long[] stream, int fromWord, int toWord, long seed, byte[] target) {
        for (int i = fromWord; i < toWord; i++) {
            Bits.LONGS.set(target, i << 3, stream[i] ^ fold(seed + STEPS[i]));
        }
    }

    private static long fold(long value) {
        long product = (value ^ value >>> 32) * MULTIPLIER;
        return product ^ product >>> 32;
    }
}

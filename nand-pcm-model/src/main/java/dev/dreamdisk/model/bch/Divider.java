package dev.dreamdisk.model.bch;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Divides by the generator polynomial, 64 bits a step, as a table-driven CRC does. In the data and in the remainder,
 * bit 0 of word 0 is the highest coefficient. Immutable.
 */
final class Divider {
    private static final int BYTE_VALUES = 1 << Byte.SIZE;
    private static final Map<Integer, Divider> BUILT = new ConcurrentHashMap<>();

    /** The generator's degree, which is the number of parity bits. */
    final int degree;

    final int words;

    /** For each byte of a step and each of its values, a row of {@link #words} to XOR into the remainder. */
    private final long[] rows;

    /** Building the tables takes longer than opening a small drive does. */
    static Divider of(int correctableBits) {
        return BUILT.computeIfAbsent(correctableBits, Divider::new);
    }

    private Divider(int correctableBits) {
        int[] generator = generator(correctableBits);
        degree = generator.length - 1;
        words = (degree + Long.SIZE - 1) / Long.SIZE;
        long[] feedback = new long[words];
        for (int bit = 0; bit < degree; bit++) {
            feedback[bit >>> 6] |= (long) generator[degree - 1 - bit] << bit;
        }
        rows = new long[Long.BYTES * BYTE_VALUES * words];
        // The last bit of a step contributes x^degree, and each bit before it x times more.
        long[] contribution = feedback.clone();
        for (int bit = Long.SIZE - 1; bit >= 0; bit--) {
            for (int value = 0; value < BYTE_VALUES; value++) {
                if ((value >>> (bit % Byte.SIZE) & 1) != 0) {
                    xor(contribution, rows, (bit / Byte.SIZE * BYTE_VALUES + value) * words);
                }
            }
            timesX(contribution, feedback);
        }
    }

    /** Leaves data times x^degree modulo the generator in {@code remainder}, which has one word to spare. */
    void divide(long[] data, int dataWords, long[] remainder) {
        Arrays.fill(remainder, 0);
        for (int i = 0; i < dataWords; i++) {
            long step = remainder[0] ^ data[i];
            int r0 = row(step, 0);
            int r1 = row(step, 1);
            int r2 = row(step, 2);
            int r3 = row(step, 3);
            int r4 = row(step, 4);
            int r5 = row(step, 5);
            int r6 = row(step, 6);
            int r7 = row(step, 7);
            for (int w = 0; w < words; w++) {
                long low = rows[r0 + w] ^ rows[r1 + w] ^ rows[r2 + w] ^ rows[r3 + w];
                long high = rows[r4 + w] ^ rows[r5 + w] ^ rows[r6 + w] ^ rows[r7 + w];
                remainder[w] = remainder[w + 1] ^ low ^ high;
            }
        }
    }

    private int row(long step, int index) {
        return (index * BYTE_VALUES + ((int) (step >>> index * Byte.SIZE) & 0xFF)) * words;
    }

    /** The least binary polynomial with roots alpha^1 to alpha^2t, lowest coefficient first. */
    private static int[] generator(int correctableBits) {
        BitSet roots = new BitSet();
        for (int first = 1; first <= 2 * correctableBits; first++) {
            for (int conjugate = first; !roots.get(conjugate); conjugate = 2 * conjugate % GaloisField.ORDER) {
                roots.set(conjugate);
            }
        }
        int[] product = new int[roots.cardinality() + 1];
        product[0] = 1;
        int factors = 0;
        for (int root = roots.nextSetBit(0); root >= 0; root = roots.nextSetBit(root + 1)) {
            factors++;
            for (int i = factors; i >= 0; i--) {
                product[i] = GaloisField.multiply(product[i], GaloisField.power(root)) ^ (i > 0 ? product[i - 1] : 0);
            }
        }
        return product;
    }

    private static void timesX(long[] value, long[] feedback) {
        boolean overflows = (value[0] & 1) != 0;
        for (int w = 0; w < value.length; w++) {
            value[w] = value[w] >>> 1 | (w + 1 < value.length ? value[w + 1] << 63 : 0);
        }
        if (overflows) {
            xor(feedback, value, 0);
        }
    }

    private static void xor(long[] source, long[] target, int offset) {
        for (int w = 0; w < source.length; w++) {
            target[offset + w] ^= source[w];
        }
    }
}

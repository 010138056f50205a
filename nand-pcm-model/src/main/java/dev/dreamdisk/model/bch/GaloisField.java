package dev.dreamdisk.model.bch;

/** GF(2^14), by tables of the powers of its primitive element alpha. */
final class GaloisField {
    static final int BITS = 14;

    /** The number of non-zero elements, and so the longest codeword. */
    static final int ORDER = (1 << BITS) - 1;

    /** x^14 + x^10 + x^6 + x + 1. */
    private static final int POLYNOMIAL = 0x4443;

    /** Two periods, so that a sum of two logarithms needs no reduction. */
    private static final char[] POWERS = new char[2 * ORDER];

    private static final char[] LOGARITHMS = new char[ORDER + 1];

    static {
        int element = 1;
        for (int exponent = 0; exponent < ORDER; exponent++) {
            POWERS[exponent] = (char) element;
            POWERS[exponent + ORDER] = (char) element;
            LOGARITHMS[element] = (char) exponent;
            element <<= 1;
            if (element > ORDER) {
                element ^= POLYNOMIAL;
            }
        }
    }

    private GaloisField() {}

    /** Alpha to an exponent below twice the order. */
    static int power(int exponent) {
        return POWERS[exponent];
    }

    static int logarithm(int nonZero) {
        return LOGARITHMS[nonZero];
    }

    static int multiply(int a, int b) {
        return a == 0 || b == 0 ? 0 : POWERS[LOGARITHMS[a] + LOGARITHMS[b]];
    }

    static int divide(int a, int nonZero) {
        return a == 0 ? 0 : POWERS[LOGARITHMS[a] + ORDER - LOGARITHMS[nonZero]];
    }
}

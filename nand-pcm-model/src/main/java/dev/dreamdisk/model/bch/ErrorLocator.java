package dev.dreamdisk.model.bch;

import java.util.Arrays;

/** Finds a codeword's errors from its remainder: syndromes, Berlekamp-Massey, Chien. One thread owns an instance. */
final class ErrorLocator {
    private final int correctableBits;

    /** Index i holds the received polynomial at alpha^i, from 1 to 2t. */
    private final int[] syndromes;

    private final int[] locator;
    private final int[] previous;
    private final int[] saved;
    private final int[] termLogarithms;
    private final int[] termSteps;

    ErrorLocator(int correctableBits) {
        this.correctableBits = correctableBits;
        syndromes = new int[2 * correctableBits + 1];
        locator = new int[correctableBits + 1];
        previous = new int[correctableBits + 1];
        saved = new int[correctableBits + 1];
        termLogarithms = new int[correctableBits];
        termSteps = new int[correctableBits];
    }

    /** Puts the degrees of the wrong coefficients in {@code degreesOut}; returns their number, or -1 if too many. */
    int locate(long[] remainder, int parityBits, int codewordBits, int[] degreesOut) {
        computeSyndromes(remainder, parityBits);
        int errors = berlekampMassey();
        return errors >= 0 && chienSearch(errors, codewordBits, degreesOut) ? errors : -1;
    }

    private void computeSyndromes(long[] remainder, int parityBits) {
        Arrays.fill(syndromes, 0);
        for (int bit = 0; bit < parityBits; bit++) {
            if ((remainder[bit >>> 6] >>> bit & 1) != 0) {
                int degree = parityBits - 1 - bit;
                int exponent = degree;
                for (int i = 1; i < syndromes.length; i += 2) {
                    syndromes[i] ^= Field.power(exponent);
                    exponent = reduce(exponent + 2 * degree);
                }
            }
        }
        for (int i = 2; i < syndromes.length; i += 2) {
            syndromes[i] = Field.multiply(syndromes[i / 2], syndromes[i / 2]);
        }
    }

    /** Returns the locator's length, or -1 past t. In a binary code every second discrepancy is zero, and skipped. */
    private int berlekampMassey() {
        Arrays.fill(locator, 0);
        Arrays.fill(previous, 0);
        locator[0] = 1;
        previous[0] = 1;
        int length = 0;
        int shift = 1;
        int previousDiscrepancy = 1;
        for (int step = 0; step < 2 * correctableBits; step += 2) {
            int discrepancy = 0;
            for (int i = 0; i <= length; i++) {
                discrepancy ^= Field.multiply(locator[i], syndromes[step + 1 - i]);
            }
            if (discrepancy != 0) {
                System.arraycopy(locator, 0, saved, 0, locator.length);
                int factor = Field.divide(discrepancy, previousDiscrepancy);
                for (int i = shift; i < locator.length; i++) {
                    locator[i] ^= Field.multiply(factor, previous[i - shift]);
                }
                if (2 * length <= step) {
                    length = step + 1 - length;
                    if (length > correctableBits) {
                        return -1;
                    }
                    System.arraycopy(saved, 0, previous, 0, saved.length);
                    previousDiscrepancy = discrepancy;
                    shift = 0;
                }
            }
            shift += 2;
        }
        return length;
    }

    /** Tries alpha^-degree for every degree of the shortened code. Too few roots there mean too many errors. */
    private boolean chienSearch(int errors, int codewordBits, int[] degreesOut) {
        int terms = 0;
        for (int i = 1; i <= errors; i++) {
            if (locator[i] != 0) {
                termLogarithms[terms] = Field.logarithm(locator[i]);
                termSteps[terms++] = Field.ORDER - i;
            }
        }
        int found = 0;
        for (int degree = 0; degree < codewordBits && found < errors; degree++) {
            int sum = 1;
            for (int term = 0; term < terms; term++) {
                sum ^= Field.power(termLogarithms[term]);
                termLogarithms[term] = reduce(termLogarithms[term] + termSteps[term]);
            }
            if (sum == 0) {
                degreesOut[found++] = degree;
            }
        }
        return found == errors;
    }

    private static int reduce(int exponent) {
        return exponent >= Field.ORDER ? exponent - Field.ORDER : exponent;
    }
}

package dev.dreamdisk.model.bch;

import java.util.Arrays;

/** Finds a codeword's errors from its remainder: syndromes, Berlekamp-Massey, roots. */
final class ErrorLocator {
    private static final int BYTE_VALUES = 1 << Byte.SIZE;

    private final int correctableBits;

    /** Index i holds the received polynomial at alpha^i, from 1 to 2t. */
    private final int[] syndromes;

    private final int[] locator;
    private final int[] previous;
    private final int[] saved;
    private final RootFinder roots;

    /** By byte and then by odd syndrome, the byte's polynomial at that syndrome's power of alpha. */
    private final char[] byteValues;

    ErrorLocator(int correctableBits) {
        this.correctableBits = correctableBits;
        syndromes = new int[2 * correctableBits + 1];
        locator = new int[correctableBits + 1];
        previous = new int[correctableBits + 1];
        saved = new int[correctableBits + 1];
        roots = new RootFinder(correctableBits);
        byteValues = new char[BYTE_VALUES * correctableBits];
        for (int value = 1; value < BYTE_VALUES; value++) {
            int degree = Byte.SIZE - 1 - Integer.numberOfTrailingZeros(value);
            int otherBits = value & value - 1;
            for (int odd = 0; odd < correctableBits; odd++) {
                byteValues[value * correctableBits + odd] = (char)
                        (byteValues[otherBits * correctableBits + odd] ^ GaloisField.power(degree * (2 * odd + 1)));
            }
        }
    }

    /** Puts the degrees of the wrong coefficients in {@code degreesOut}; returns their number, or -1 if too many. */
    int locate(long[] remainder, int parityBits, int codewordBits, int[] degreesOut) {
        computeSyndromes(remainder, parityBits);
        int errors = berlekampMassey();
        return errors >= 0 && findDegrees(errors, codewordBits, degreesOut) ? errors : -1;
    }

    /** Horner's rule, a byte at a time. */
    private void computeSyndromes(long[] remainder, int parityBits) {
        Arrays.fill(syndromes, 0);
        // The first byte is filled up with higher coefficients that are zero.
        for (int bit = -(-parityBits & 7); bit < parityBits; bit += Byte.SIZE) {
            int row = byteAt(remainder, bit) * correctableBits;
            for (int odd = 0; odd < correctableBits; odd++) {
                int i = 2 * odd + 1;
                int shifted =
                        syndromes[i] == 0 ? 0 : GaloisField.power(GaloisField.logarithm(syndromes[i]) + Byte.SIZE * i);
                syndromes[i] = shifted ^ byteValues[row + odd];
            }
        }
        for (int i = 2; i < syndromes.length; i += 2) {
            syndromes[i] = GaloisField.multiply(syndromes[i / 2], syndromes[i / 2]);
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
                discrepancy ^= GaloisField.multiply(locator[i], syndromes[step + 1 - i]);
            }
            if (discrepancy != 0) {
                System.arraycopy(locator, 0, saved, 0, locator.length);
                int factor = GaloisField.divide(discrepancy, previousDiscrepancy);
                for (int i = shift; i < locator.length; i++) {
                    locator[i] ^= GaloisField.multiply(factor, previous[i - shift]);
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

    /** Reversed, the locator has the roots alpha^degree. Too few within the shortened code mean too many errors. */
    private boolean findDegrees(int errors, int codewordBits, int[] degreesOut) {
        for (int i = 0; i <= errors; i++) {
            saved[i] = locator[errors - i];
        }
        if (saved[0] == 0 || (errors > 0 && !roots.find(saved, errors, degreesOut))) {
            return false;
        }
        for (int i = 0; i < errors; i++) {
            degreesOut[i] = GaloisField.logarithm(degreesOut[i]);
            if (degreesOut[i] >= codewordBits) {
                return false;
            }
        }
        return true;
    }

    /** The 8 bits from {@code bit} on. {@code words} must have a spare word at its end. */
    private static int byteAt(long[] words, int bit) {
        long bits = bit < 0 ? words[0] << -bit : words[bit >>> 6] >>> bit | words[(bit >>> 6) + 1] << 1 << ~bit;
        return (int) bits & 0xFF;
    }
}

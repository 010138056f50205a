package dev.dreamdisk.model.wear;

import org.apache.commons.math3.special.Beta;

/** The raw bit error rate that a bounded-distance code over 1 KiB can bear. */
public final class EccLimit {
    public static final int DATA_BITS = 8192;

    private EccLimit() {}

    /** The RBER at which a codeword fails so often that {@code uber} of the data bits are lost. */
    public static double rber(int codewordBits, int eccBits, double uber) {
        // Bisection in the logarithm, as the answer may lie anywhere in twelve decades.
        double low = 1e-13;
        double high = 0.1;
        while (high / low > 1 + 1e-9) {
            double middle = Math.sqrt(low * high);
            double moreErrorsThanEccBits = Beta.regularizedBeta(middle, eccBits + 1.0, codewordBits - eccBits);
            if (moreErrorsThanEccBits > uber * DATA_BITS) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return low;
    }
}

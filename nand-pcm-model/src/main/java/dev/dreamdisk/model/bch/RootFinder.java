package dev.dreamdisk.model.bch;

import java.util.Arrays;

/**
 * Finds the roots of a polynomial over the {@link GaloisField} by Berlekamp's trace algorithm, whose cost depends on
 * the degree and not the length of the codeword. The trace of {@code b x} is 0 for some roots and 1 for the others, so
 * its common divisor with the polynomial splits that; some {@code b} of a basis parts any two roots. Coefficients are
 * lowest first.
 */
final class RootFinder {
    /** Row j is x^(2^j) modulo the polynomial. */
    private final int[][] squares;

    /** Monic factors end to end, each without its leading 1. */
    private final int[] factors;

    /** At the start of each factor, its degree. */
    private final int[] degrees;

    private final int[] trace;
    private final int[] first;
    private final int[] second;

    RootFinder(int maxDegree) {
        squares = new int[GaloisField.BITS + 1][2 * maxDegree];
        factors = new int[maxDegree];
        degrees = new int[maxDegree];
        trace = new int[maxDegree];
        first = new int[maxDegree + 1];
        second = new int[maxDegree + 1];
    }

    /** For a monic polynomial of degree 1 or more. False unless it has as many different roots as its degree. */
    boolean find(int[] polynomial, int degree, int[] rootsOut) {
        if (degree > 1 && !hasAllItsRoots(polynomial, degree)) {
            return false;
        }
        System.arraycopy(polynomial, 0, factors, 0, degree);
        degrees[0] = degree;
        for (int basis = 0, count = 1; count < degree; basis++) {
            computeTrace(basis, degree);
            for (int start = 0, next; start < degree; start = next) {
                next = start + degrees[start];
                count += degrees[start] > 1 && split(start, degree) ? 1 : 0;
            }
        }
        System.arraycopy(factors, 0, rootsOut, 0, degree);
        return true;
    }

    /** A polynomial has all its roots if it divides x^(2^14) - x, the product of x - a over every element a. */
    private boolean hasAllItsRoots(int[] polynomial, int degree) {
        Arrays.fill(squares[0], 0, degree, 0);
        squares[0][1] = 1;
        for (int row = 1; row <= GaloisField.BITS; row++) {
            for (int i = 0; i < degree; i++) {
                squares[row][2 * i] = GaloisField.multiply(squares[row - 1][i], squares[row - 1][i]);
                squares[row][2 * i + 1] = 0;
            }
            divide(squares[row], 2 * degree - 2, polynomial, degree);
        }
        return Arrays.equals(squares[0], 0, degree, squares[GaloisField.BITS], 0, degree);
    }

    /** The trace of alpha^basis x. */
    private void computeTrace(int basis, int degree) {
        Arrays.fill(trace, 0, degree, 0);
        int factor = GaloisField.power(basis);
        for (int row = 0; row < GaloisField.BITS; row++) {
            for (int i = 0; i < degree; i++) {
                trace[i] ^= GaloisField.multiply(factor, squares[row][i]);
            }
            factor = GaloisField.multiply(factor, factor);
        }
    }

    /** Puts the factor's common divisor with the trace, and their quotient, in its place. False if one would be 1. */
    private boolean split(int start, int traceLength) {
        int degree = degrees[start];
        int[] common = load(start, first);
        int commonDegree = degree;
        int[] other = second;
        System.arraycopy(trace, 0, other, 0, traceLength);
        for (int rest = divide(other, traceLength - 1, common, degree); rest >= 0; ) {
            int[] swap = common;
            common = other;
            other = swap;
            int otherDegree = commonDegree;
            commonDegree = rest;
            rest = divide(other, otherDegree, common, commonDegree);
        }
        if (commonDegree == 0 || commonDegree == degree) {
            return false;
        }
        for (int i = 0; i <= commonDegree; i++) {
            common[i] = GaloisField.divide(common[i], common[commonDegree]);
        }
        divide(load(start, other), degree, common, commonDegree);
        System.arraycopy(common, 0, factors, start, commonDegree);
        System.arraycopy(other, commonDegree, factors, start + commonDegree, degree - commonDegree);
        degrees[start] = commonDegree;
        degrees[start + commonDegree] = degree - commonDegree;
        return true;
    }

    private int[] load(int start, int[] into) {
        System.arraycopy(factors, start, into, 0, degrees[start]);
        into[degrees[start]] = 1;
        return into;
    }

    /** Leaves the remainder in the dividend, and the quotient above it. Returns the remainder's degree, or -1 for 0. */
    private static int divide(int[] dividend, int degree, int[] divisor, int divisorDegree) {
        for (int top = degree; top >= divisorDegree; top--) {
            int quotient = GaloisField.divide(dividend[top], divisor[divisorDegree]);
            dividend[top] = quotient;
            for (int i = 0; i < divisorDegree; i++) {
                dividend[top - divisorDegree + i] ^= GaloisField.multiply(quotient, divisor[i]);
            }
        }
        int rest = Math.min(degree, divisorDegree - 1);
        while (rest >= 0 && dividend[rest] == 0) {
            rest--;
        }
        return rest;
    }
}

package dev.dreamdisk.model.device;

import java.util.Arrays;

/** The work that the last {@link Sensing#select} did. Pages that it had already read cost nothing. */
public final class ReadEffort {
    final int[] retrySteps;
    int softReads;
    int bits;
    int rawErrors;
    int correctedErrors;

    ReadEffort(int pages) {
        retrySteps = new int[pages];
    }

    public int retrySteps(int page) {
        return retrySteps[page];
    }

    public int softReads() {
        return softReads;
    }

    /** The bits that passed through the ECC. */
    public int bits() {
        return bits;
    }

    public int rawErrors() {
        return rawErrors;
    }

    public int correctedErrors() {
        return correctedErrors;
    }

    void clear() {
        Arrays.fill(retrySteps, 0);
        softReads = 0;
        bits = 0;
        rawErrors = 0;
        correctedErrors = 0;
    }
}

package dev.dreamdisk.tools.reproduce;

/**
 * One published result and its verdict.
 *
 * @param claim where the paper has it, and what it says
 * @param evidence what came out here, and why it differs or what is missing
 */
record ClaimResult(String claim, ClaimStatus verdict, String evidence) {
    /** {@code why} is shown only if the claim does not hold. */
    static ClaimResult judged(String claim, boolean holds, String found, String why) {
        return holds
                ? new ClaimResult(claim, ClaimStatus.REPRODUCED, "Here: " + found)
                : new ClaimResult(claim, ClaimStatus.DIFFERENT, "Here: " + found + " Why: " + why);
    }

    static ClaimResult notRunnable(String claim, String missing) {
        return new ClaimResult(claim, ClaimStatus.NOT_RUNNABLE, "Missing: " + missing);
    }

    /** {@code tolerance} is a share of the published value. */
    static boolean near(double computed, double published, double tolerance) {
        return Math.abs(computed / published - 1) <= tolerance;
    }
}

package dev.dreamdisk.tools.crash;

import dev.dreamdisk.tools.scratch.Filesystem;
import java.util.List;
import java.util.Set;

/**
 * What was tried and found on one filesystem.
 *
 * @param checksRun fewer than the states, since those with the same files and promises share one
 * @param seconds spent on the states, without the recordings
 */
public record CrashResult(
        Filesystem filesystem,
        double statesPossible,
        long statesChecked,
        long flushPoints,
        long flushPointsChecked,
        long checksRun,
        double seconds,
        double limitSeconds,
        Set<Remark> remarks,
        List<CrashFailure> failures) {
    /** What the user should know of how it went. */
    public enum Remark {
        /** The program promised nothing. */
        NOTHING_PRINTED,
        /** The program could not be held up for the forced commits. */
        COMMITS_BY_CHANCE,
        /** Checks failed side by side that passed alone, so they were run one at a time. */
        CHECKS_CLASH,
        /** So many checks hung that the other states were left. */
        GAVE_UP
    }
}

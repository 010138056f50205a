package dev.dreamdisk.dream.wordline;

import java.util.Arrays;

/** An area's scrambled bits, and its cells before rotation. The thread of the codec that holds it owns it. */
final class Workspace {
    /** A code may read or write this many words past the end of its data. */
    static final int SLACK_WORDS = 6;

    final long[] stream;
    final long[][] planes;

    /** The first two planes, which are all that the level codes use. */
    final long[] lsb;

    final long[] msb;

    /** Codes whose groups lie within a word rotate each word left by this, so that cells take turns in a group. */
    int turnBits;

    Workspace(int words, int pages) {
        planes = new long[Math.max(2, pages)][words];
        stream = new long[planes.length * words + SLACK_WORDS];
        lsb = planes[0];
        msb = planes[1];
    }

    /** Leaves cells at the lowest level. */
    void free(int fromWord, int toWord) {
        Arrays.fill(msb, fromWord, toWord, -1L);
        Arrays.fill(lsb, fromWord, toWord, -1L);
    }
}

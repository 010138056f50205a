package dev.dreamdisk.dream.wordline;

import java.util.Arrays;

/** An area's scrambled bits, and its cells before rotation. The thread of the codec that holds it owns it. */
final class Workspace {
    /** A code may read or write this many words past the end of its data. */
    static final int SLACK_WORDS = 6;

    final long[] stream;
    final long[] msb;
    final long[] lsb;

    /** Codes whose groups lie within a word rotate each word left by this, so that cells take turns in a group. */
    int turnBits;

    Workspace(int words) {
        stream = new long[2 * words + SLACK_WORDS];
        msb = new long[words];
        lsb = new long[words];
    }

    /** Leaves cells at the lowest level. */
    void free(int fromWord, int toWord) {
        Arrays.fill(msb, fromWord, toWord, -1L);
        Arrays.fill(lsb, fromWord, toWord, -1L);
    }
}

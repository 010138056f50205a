package dev.dreamdisk.dream.wordline;

import java.util.Arrays;

/** An area's scrambled bits, and its cells before rotation. */
final class Workspace {
    /** A code may read or write this many words past the end of its data. */
    static final int SLACK_WORDS = 6;

    final long[] stream;
    final long[][] planes;

    /** Shaping's copy of the stream. */
    final byte[] bytes;

    /** The first two planes, which are all that the level codes use. */
    final long[] lsb;

    final long[] msb;

    /** Codes whose groups lie within a word rotate each word left by this, so that cells take turns in a group. */
    int turnBits;

    /** By plane, the words that decoding is about to read. */
    final int[] neededFrom;

    final int[] neededTo;

    Workspace(int words, int pages) {
        planes = new long[Math.max(2, pages)][words];
        neededFrom = new int[planes.length];
        neededTo = new int[planes.length];
        stream = new long[planes.length * words + SLACK_WORDS];
        bytes = new byte[pages == 2 ? stream.length * Long.BYTES : 0];

        lsb = planes[0];
        msb = planes[1];
    }

    void streamToBytes(int words) {
        for (int word = 0; word < words; word++) {
            Bits.LONGS.set(bytes, word << 3, stream[word]);
        }
    }

    void bytesToStream(int fromWord, int toWord) {
        for (int word = fromWord; word < toWord; word++) {
            stream[word] = (long) Bits.LONGS.get(bytes, word << 3);
        }
    }

    void needNothing() {
        Arrays.fill(neededFrom, 0);
        Arrays.fill(neededTo, 0);
    }

    /** Widens what is needed of a plane. */
    void need(int page, int fromWord, int toWord) {
        neededFrom[page] = neededTo[page] == 0 ? fromWord : Math.min(neededFrom[page], fromWord);
        neededTo[page] = Math.max(neededTo[page], toWord);
    }

    /** Leaves cells at the lowest level. */
    void free(int fromWord, int toWord) {
        Arrays.fill(msb, fromWord, toWord, -1L);
        Arrays.fill(lsb, fromWord, toWord, -1L);
    }
}

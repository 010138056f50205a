package dev.dreamdisk.dream.wordline;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/**
 * A complete prefix code for groups of eight cells. The ranks of their {@link Combinations} are cut into buckets, eight
 * to each power of two. A prefix of the stream names a bucket, and the bits after it a rank within it, so random bits
 * pick a bucket with probability 2^-length. Immutable.
 */
final class Codebook {
    static final int BUCKETS = 112;

    static final int MAX_PREFIX_BITS = 10;

    /** {@link #scaledWordBits} is a whole number in units of 1 / RATE_SCALE bits. */
    static final int RATE_SCALE = (1 << MAX_PREFIX_BITS) / 8;

    /** The mean number of bits that a word of 64 cells takes. */
    final int scaledWordBits;

    /** The mean number of a word's cells at each level. */
    final double[] wordLevels = new double[CellDamage.LEVELS];

    /** By bucket, its prefix, with the first bit lowest. */
    final int[] prefixes = new int[BUCKETS];

    /** By bucket, the length of its prefix; 0 if it is not used. */
    final int[] prefixBits = new int[BUCKETS];

    /** Prefixes are canonical: handed out by length and then by bucket, and read from the stream first bit first. */
    private Codebook(String hexLengths, long[][] bucketLevels) {
        int rate = 0;
        int next = 0;
        for (int length = 1; length <= MAX_PREFIX_BITS; length++) {
            int span = 1 << (MAX_PREFIX_BITS - length);
            for (int bucket = 0; bucket < hexLengths.length(); bucket++) {
                if (Character.digit(hexLengths.charAt(bucket), 16) == length) {
                    int totalBits = length + rankBits(bucket);
                    prefixes[bucket] = Integer.reverse(next) >>> (Integer.SIZE - MAX_PREFIX_BITS);
                    prefixBits[bucket] = length;
                    for (int level = 0; level < CellDamage.LEVELS; level++) {
                        wordLevels[level] += 8.0 * bucketLevels[bucket][level] / (1 << totalBits);
                    }
                    rate += span * totalBits;
                    next += span;
                }
            }
        }
        scaledWordBits = rate;
    }

    /** The books of the format, from the gentlest to the densest. */
    static Codebook[] load() {
        long[][] bucketLevels = new long[BUCKETS][];
        for (int bucket = 0; bucket < BUCKETS; bucket++) {
            bucketLevels[bucket] = RankedCode.Eight.COMBINATIONS.countLevels(firstRank(bucket), firstRank(bucket + 1));
        }
        String[] lines = prefixLengths().lines().toArray(String[]::new);
        Codebook[] books = new Codebook[lines.length];
        for (int i = 0; i < lines.length; i++) {
            books[i] = new Codebook(lines[i], bucketLevels);
        }
        return books;
    }

    /** One line for each book, with one hex digit for each bucket: its prefix's length, or 0 if it has none. */
    static String prefixLengths() {
        try (InputStream in = Objects.requireNonNull(Codebook.class.getResourceAsStream("codebooks.txt"))) {
            return new String(in.readAllBytes(), StandardCharsets.US_ASCII);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static int rankBits(int bucket) {
        return Math.max(0, bucket / 8 - 1);
    }

    static int firstRank(int bucket) {
        return (bucket - 8 * rankBits(bucket)) << rankBits(bucket);
    }
}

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

    private static final int PREFIX_MASK = (1 << MAX_PREFIX_BITS) - 1;
    private static final char[] BY_RANK = RankedCode.Eight.COMBINATIONS.byRank;
    private static final char[] RANK_OF = RankedCode.Eight.COMBINATIONS.rankOf;
    private static final long EVEN_BYTES = 0x00FF00FF00FF00FFL;

    /** The mean number of bits that a word of 64 cells takes. */
    final int scaledWordBits;

    /** The mean number of a word's cells at each level. */
    final double[] wordLevels = new double[Damage.LEVELS];

    /** By the next bits of the stream: first rank (bits 16 up), prefix length (8 up), length with the rank bits. */
    private final int[] byPrefix = new int[1 << MAX_PREFIX_BITS];

    /** By bucket: prefix (bits 16 up), and the two lengths as above. Zero for a bucket that is not used. */
    private final int[] byBucket = new int[128];

    /** Prefixes are canonical: handed out by length and then by bucket, and read from the stream first bit first. */
    private Codebook(String hexLengths, long[][] bucketLevels) {
        int rate = 0;
        int next = 0;
        for (int length = 1; length <= MAX_PREFIX_BITS; length++) {
            int span = 1 << (MAX_PREFIX_BITS - length);
            for (int bucket = 0; bucket < hexLengths.length(); bucket++) {
                if (Character.digit(hexLengths.charAt(bucket), 16) == length) {
                    int totalBits = length + rankBits(bucket);
                    add(bucket, Integer.reverse(next) >>> (Integer.SIZE - MAX_PREFIX_BITS), length, totalBits);
                    for (int level = 0; level < Damage.LEVELS; level++) {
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

    /** Codes one word of cells from the bits at {@code position}, and returns the position after them. */
    int encodeWord(Workspace work, int position, int word) {
        int at = position;
        long even = 0;
        long odd = 0;
        for (int shift = 0; shift < Long.SIZE; shift += Character.SIZE) {
            long bits = Bits.peek(work.stream, at);
            int first = byPrefix[(int) bits & PREFIX_MASK];
            long rest = bits >>> first;
            int second = byPrefix[(int) rest & PREFIX_MASK];
            at += (first + second) & 0xFF;
            even |= combination(first, (int) bits) << shift;
            odd |= combination(second, (int) rest) << shift;
        }
        work.msb[word] = Long.rotateLeft((even >>> 8 & EVEN_BYTES) | (odd & ~EVEN_BYTES), work.turnBits);
        work.lsb[word] = Long.rotateLeft((even & EVEN_BYTES) | (odd << 8 & ~EVEN_BYTES), work.turnBits);
        return at;
    }

    /** The inverse of {@link #encodeWord}. Cells that no prefix leads to give wrong bits, but not too many. */
    int decodeWord(Workspace work, int position, int word) {
        long msb = Long.rotateRight(work.msb[word], work.turnBits);
        long lsb = Long.rotateRight(work.lsb[word], work.turnBits);
        long even = (msb << 8 & ~EVEN_BYTES) | (lsb & EVEN_BYTES);
        long odd = (msb & ~EVEN_BYTES) | (lsb >>> 8 & EVEN_BYTES);
        int at = position;
        for (int shift = 0; shift < Long.SIZE; shift += Character.SIZE) {
            int first = bitsAndLength((char) (even >>> shift));
            int second = bitsAndLength((char) (odd >>> shift));
            Bits.put(work.stream, at, (first >>> 8) | (long) (second >>> 8) << first);
            at += (first + second) & 0xFF;
        }
        return at;
    }

    private void add(int bucket, int prefix, int length, int totalBits) {
        int lengths = length << 8 | totalBits;
        byBucket[bucket] = prefix << 16 | lengths;
        for (int bits = prefix; bits <= PREFIX_MASK; bits += 1 << length) {
            byPrefix[bits] = firstRank(bucket) << 16 | lengths;
        }
    }

    // A shift uses only the low bits of its count, so an entry serves as its own length.
    private static long combination(int entry, int bits) {
        return BY_RANK[(char) ((entry >>> 16) + ((bits & ~(-1 << entry)) >>> (entry >>> 8)))];
    }

    /** The stream's bits for a combination (bits 8 up), and how many they are. */
    private int bitsAndLength(char combination) {
        int rank = RANK_OF[combination];
        int rankBits = 28 - Integer.numberOfLeadingZeros(rank | 8);
        int entry = byBucket[8 * rankBits + (rank >>> rankBits)];
        int bits = entry >>> 16 | (rank & ~(-1 << rankBits)) << (entry >>> 8);
        return bits << 8 | (entry & 0xFF);
    }
}

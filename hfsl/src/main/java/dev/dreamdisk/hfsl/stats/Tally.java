package dev.dreamdisk.hfsl.stats;

import java.util.Arrays;
import java.util.List;

/**
 * Everything that a drive counts, as one array of sums, so that a span of its life is a subtraction. The HFSL thread
 * owns the live one; a copy belongs to whoever took it.
 *
 * <pre>
 *    0  the {@link Counter}s, by id
 *   40  cells programmed, by level
 *   44  stress, in 2^-14 effective cycles
 *   45  device time, in ms
 *   48  programs, by recovery gap
 *   64  modelled time with a request in service, in ns; from here on saved by checkpoints only
 *   65  modelled busy time of each NAND channel and then each PCM channel, in ns
 *  160  reads, by modelled latency
 *  640  writes, by modelled latency
 * </pre>
 */
public final class Tally {
    /** The upper ends of the recovery-gap buckets. One more bucket takes the longer gaps. */
    public static final List<Integer> GAP_BOUNDS_SECONDS = List.of(1, 10, 100, 1_000, 10_000, 86_400, 604_800);

    public static final int JOURNALED_WORDS = 64;
    public static final int WORDS = 1120;
    private static final int LEVELS = 40;
    private static final int STRESS = 44;
    private static final int CLOCK = 45;
    private static final int GAPS = 48;
    private static final int ACTIVE = 64;
    private static final int BUSY = 65;
    private static final int READ_LATENCIES = 160;
    private static final int WRITE_LATENCIES = 640;
    private static final int LATENCY_BUCKETS = 480;
    private static final int BUCKETS_PER_OCTAVE_BITS = 4;
    private static final double LATENCY_TICKS_PER_SECOND = 1e6;
    private static final double STRESS_UNITS = 1 << 14;
    private static final int[] GAP_BOUNDS =
            GAP_BOUNDS_SECONDS.stream().mapToInt(i -> i).toArray();

    private final long[] words = new long[WORDS];

    public long get(Counter counter) {
        return words[counter.id()];
    }

    public void add(Counter counter, long amount) {
        words[counter.id()] += amount;
    }

    /** Counts a program; {@code gapSeconds} is negative for a wordline's first. */
    public void addProgram(long[] levelCounts, double weight, double gapSeconds) {
        add(Counter.WORDLINES_PROGRAMMED, 1);
        for (int level = 0; level < levelCounts.length; level++) {
            words[LEVELS + level] += levelCounts[level];
        }
        words[STRESS] += Math.round(weight * STRESS_UNITS);
        if (gapSeconds >= 0) {
            int bucket = 0;
            while (bucket < GAP_BOUNDS.length && gapSeconds >= GAP_BOUNDS[bucket]) {
                bucket++;
            }
            words[GAPS + bucket]++;
        }
    }

    public void addRequest(boolean write, double latencySeconds, double newlyActiveSeconds) {
        // A double's exponent and leading mantissa bits are a logarithmic bucket, 16 to the octave.
        long bits = Double.doubleToRawLongBits(1 + latencySeconds * LATENCY_TICKS_PER_SECOND)
                - Double.doubleToRawLongBits(1);
        int bucket = (int) Math.min(LATENCY_BUCKETS - 1, bits >> (52 - BUCKETS_PER_OCTAVE_BITS));
        words[(write ? WRITE_LATENCIES : READ_LATENCIES) + bucket]++;
        words[ACTIVE] += (long) (newlyActiveSeconds * 1e9);
    }

    public void addBusy(int channel, double seconds) {
        words[BUSY + channel] += (long) (seconds * 1e9);
    }

    public void seconds(double deviceSeconds) {
        words[CLOCK] = (long) (deviceSeconds * 1e3);
    }

    /** The device time that this tally covers. */
    public double seconds() {
        return words[CLOCK] / 1e3;
    }

    /** Cells programmed at each level, lowest first. */
    public long[] levelCounts() {
        return Arrays.copyOfRange(words, LEVELS, LEVELS + 4);
    }

    /** The sum of {@code w} over all programs. */
    public double stress() {
        return words[STRESS] / STRESS_UNITS;
    }

    /** Programs by the gap since their wordline's previous one; see {@link #GAP_BOUNDS_SECONDS}. */
    public long[] gapCounts() {
        return Arrays.copyOfRange(words, GAPS, GAPS + GAP_BOUNDS.length + 1);
    }

    /** Bytes of logical pages written to NAND per byte that the host wrote; 0 before any write. */
    public double writeAmplification(int pageBytes) {
        return ratio((double) get(Counter.PAGES_WRITTEN) * pageBytes, (double) get(Counter.HOST_BYTES_WRITTEN), 0);
    }

    /** Stored size over original size of the pages written to NAND; 1 before any. */
    public double compressionRatio(int pageBytes) {
        return ratio((double) get(Counter.BYTES_STORED), (double) get(Counter.PAGES_WRITTEN) * pageBytes, 1);
    }

    /** A channel's busy share of the modelled time in which any request was in service. PCM's follow NAND's. */
    public double channelUse(int channel) {
        return Math.min(1, ratio((double) words[BUSY + channel], (double) words[ACTIVE], 0));
    }

    /** A quantile (0.99, say) of the modelled latency of reads or writes, to within about 3%; 0 without any. */
    public double latencyMicros(boolean write, double quantile) {
        int first = write ? WRITE_LATENCIES : READ_LATENCIES;
        double wanted =
                quantile * Arrays.stream(words, first, first + LATENCY_BUCKETS).sum();
        long seen = 0;
        for (int bucket = 0; bucket < LATENCY_BUCKETS; bucket++) {
            seen += words[first + bucket];
            if (seen > 0 && seen >= wanted) {
                long middle = (2L * bucket + 1) << (51 - BUCKETS_PER_OCTAVE_BITS);
                return bucket == 0 ? 0 : Double.longBitsToDouble(middle + Double.doubleToRawLongBits(1)) - 1;
            }
        }
        return 0;
    }

    /** What was counted after {@code earlier} was taken. */
    public Tally since(Tally earlier) {
        Tally span = new Tally();
        // The words that only checkpoints save can fall behind a mark in a crash.
        Arrays.setAll(span.words, i -> Math.max(0, words[i] - earlier.words[i]));
        return span;
    }

    public Tally copy() {
        return since(new Tally());
    }

    public long word(int index) {
        return words[index];
    }

    public void word(int index, long value) {
        words[index] = value;
    }

    private static double ratio(double part, double whole, double otherwise) {
        return whole == 0 ? otherwise : part / whole;
    }
}

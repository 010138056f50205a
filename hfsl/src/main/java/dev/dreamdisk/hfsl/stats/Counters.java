package dev.dreamdisk.hfsl.stats;

import dev.dreamdisk.hfsl.api.RequestKind;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Everything that a drive counts, as one array of sums, so that a span of its life is a subtraction.
 *
 * <pre>
 *    0  the {@link Counter}s, by id
 *   37  blocks opened again, and the sums of ln of the wordlines programmed and of the seconds since they last were, in 2^-10
 *   40  cells programmed, by level, for the lowest four
 *   44  stress, in 2^-14 effective cycles
 *   45  device time, in ms
 *   46  more counters
 *   48  programs, by recovery gap
 *   64  modelled time, in ns; from here on saved by checkpoints only
 *   65  modelled busy time of each NAND channel and then each PCM channel, in ns
 *  145  for reads, writes and flushes: their count, the sum of their latencies in 1/16 µs, the longest, and that since the mark
 *  157  modelled busy time of all the buses together, and of the host link, in ns
 *  159  modelled time past the 292 years that word 64 holds, in µs
 *  160  reads, by modelled latency
 *  640  writes, by modelled latency
 * 1120  cells programmed at the other levels; saved by commits again
 * 1132  more counters
 * </pre>
 *
 * <p>More words follow that no image holds, since only the backlog of a replay reaches them. They start afresh at a mark.
 *
 * <pre>
 * 1164  for reads, writes and flushes: the latency that their sum has no room for, in seconds and in 1/16 µs
 * 1170  the reads of the last bucket above (from 17 minutes on), by latency
 * 1490  the same of writes
 * </pre>
 */
public final class Counters {
    /** The upper ends of the recovery-gap buckets. One more bucket takes the longer gaps. */
    public static final List<Integer> GAP_BOUNDS_SECONDS = List.of(1, 10, 100, 1_000, 10_000, 86_400, 604_800);

    /** The words from this one up to {@link #CHECKPOINTED_END} change too often for the journal. */
    public static final int CHECKPOINTED_START = 64;

    public static final int CHECKPOINTED_END = 1120;
    public static final int WORDS = 1164;

    /** The buckets of a latency histogram. They reach 2^50 µs, or 35 years. */
    public static final int LATENCY_BUCKETS = 800;

    private static final int SAVED_BUCKETS = 480;
    private static final int LONG_BUCKETS = LATENCY_BUCKETS - SAVED_BUCKETS;
    private static final int REUSES = 37;
    private static final double LOG_UNITS = 1 << 10;
    private static final int LEVELS = 40;
    private static final int STRESS = 44;
    private static final int CLOCK = 45;
    private static final int GAPS = 48;
    private static final int ELAPSED = 64;
    private static final int BUSY = 65;
    private static final int LATENCY_SUMS = 145;
    private static final int BUSES = 157;
    private static final int LINK = 158;
    private static final int MORE_ELAPSED = 159;
    private static final int MORE_LATENCY = WORDS;
    private static final int LONG_READS = MORE_LATENCY + 6;
    private static final int LONG_WRITES = LONG_READS + LONG_BUCKETS;
    private static final double SUM_TICKS_PER_SECOND = 16e6;
    private static final int READ_LATENCIES = 160;
    private static final int WRITE_LATENCIES = 640;
    private static final int BUCKETS_PER_OCTAVE_BITS = 4;
    private static final double LATENCY_TICKS_PER_SECOND = 1e6;
    private static final double STRESS_UNITS = 1 << 14;
    private static final int[] GAP_BOUNDS =
            GAP_BOUNDS_SECONDS.stream().mapToInt(i -> i).toArray();

    private final long[] words = new long[LONG_WRITES + LONG_BUCKETS];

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
            words[levelWord(level)] += levelCounts[level];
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

    /** Counts the opening of a block that was last opened {@code programs} programs and {@code seconds} seconds ago. */
    public void addReuse(long programs, double seconds) {
        words[REUSES]++;
        words[REUSES + 1] += Math.round(LOG_UNITS * Math.log((double) Math.max(1, programs)));
        words[REUSES + 2] += Math.round(LOG_UNITS * Math.log(Math.max(1, seconds)));
    }

    /** The geometric mean of the wordlines programmed between two uses of a block; NaN before any. */
    public double reusePrograms() {
        return Math.exp(words[REUSES + 1] / LOG_UNITS / (double) words[REUSES]);
    }

    /** The geometric mean of the seconds between two uses of a block, each taken as at least 1; NaN before any. */
    public double reuseSeconds() {
        return Math.exp(words[REUSES + 2] / LOG_UNITS / (double) words[REUSES]);
    }

    public void addRequest(RequestKind kind, double latencySeconds) {
        int sums = sumsOf(kind);
        long ticks = Math.round(latencySeconds * SUM_TICKS_PER_SECOND);
        words[sums]++;
        if (ticks <= Long.MAX_VALUE - words[sums + 1]) {
            words[sums + 1] += ticks;
        } else {
            words[moreLatencyOf(kind)] += ticks / (long) SUM_TICKS_PER_SECOND;
            words[moreLatencyOf(kind) + 1] += ticks % (long) SUM_TICKS_PER_SECOND;
        }
        words[sums + 2] = Math.max(words[sums + 2], ticks);
        words[sums + 3] = Math.max(words[sums + 3], ticks);
        if (kind == RequestKind.FLUSH) {
            return;
        }
        // A double's exponent and leading mantissa bits are a logarithmic bucket, 16 to the octave.
        long bits = Double.doubleToRawLongBits(1 + latencySeconds * LATENCY_TICKS_PER_SECOND)
                - Double.doubleToRawLongBits(1);
        int bucket = (int) Math.min(LATENCY_BUCKETS - 1, bits >> (52 - BUCKETS_PER_OCTAVE_BITS));
        boolean write = kind == RequestKind.WRITE;
        words[(write ? WRITE_LATENCIES : READ_LATENCIES) + Math.min(SAVED_BUCKETS - 1, bucket)]++;
        if (bucket >= SAVED_BUCKETS) {
            words[(write ? LONG_WRITES : LONG_READS) + bucket - SAVED_BUCKETS]++;
        }
    }

    public void addElapsed(double seconds) {
        long nanos = Math.round(seconds * 1e9);
        if (nanos < Long.MAX_VALUE - words[ELAPSED]) {
            words[ELAPSED] += nanos;
        } else {
            words[MORE_ELAPSED] += Math.min(Long.MAX_VALUE - words[MORE_ELAPSED], Math.round(seconds * 1e6));
        }
    }

    public void addBusBusy(double seconds) {
        words[BUSES] += Math.round(seconds * 1e9);
    }

    public void addLinkBusy(double seconds) {
        words[LINK] += Math.round(seconds * 1e9);
    }

    /** Starts afresh the longest latencies since the mark, and the words that no mark holds. */
    public void noteMark() {
        Arrays.fill(words, WORDS, words.length, 0);
        for (RequestKind kind : RequestKind.values()) {
            words[sumsOf(kind) + 3] = 0;
        }
    }

    public void addBusy(int channel, double seconds) {
        words[BUSY + channel] += (long) (seconds * 1e9);
    }

    public void seconds(double deviceSeconds) {
        words[CLOCK] = (long) (deviceSeconds * 1e3);
    }

    /** The device time that these counters cover. */
    public double seconds() {
        return words[CLOCK] / 1e3;
    }

    /** Cells programmed at each level, lowest first. */
    public long[] levelCounts(int levels) {
        long[] counts = new long[levels];
        Arrays.setAll(counts, level -> words[levelWord(level)]);
        return counts;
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

    /** Every byte programmed, padding included, for each that the host wrote; 0 before any write. */
    public double totalAmplification() {
        return ratio((double) get(Counter.BYTES_PROGRAMMED), (double) get(Counter.HOST_BYTES_WRITTEN), 0);
    }

    /** Stored size over original size of the pages written to NAND; 1 before any. */
    public double compressionRatio(int pageBytes) {
        return ratio((double) get(Counter.BYTES_STORED), (double) get(Counter.PAGES_WRITTEN) * pageBytes, 1);
    }

    /** The mean busy share of a channel's dies, of all the modelled time. PCM's channels follow NAND's. */
    public double channelUse(int channel) {
        return use((double) words[BUSY + channel]);
    }

    /** The mean busy share of so many channels' buses. */
    public double busUse(int channels) {
        return use((double) words[BUSES] / channels);
    }

    public double linkUse() {
        return use((double) words[LINK]);
    }

    /** The modelled time, idle time included. */
    public double modelledSeconds() {
        return words[ELAPSED] / 1e9 + words[MORE_ELAPSED] / 1e6;
    }

    /** Reads and writes a modelled second; NaN if they took no time. */
    public double iops() {
        return ratio((double) (get(Counter.HOST_READS) + get(Counter.HOST_WRITES)), modelledSeconds(), Double.NaN);
    }

    /** The mean modelled latency; 0 without any request of this kind. */
    public double meanLatencyMicros(RequestKind kind) {
        int more = moreLatencyOf(kind);
        double ticks = (double) words[sumsOf(kind) + 1] + words[more] * SUM_TICKS_PER_SECOND + (double) words[more + 1];
        return ratio(ticks, (double) words[sumsOf(kind)], 0) * 1e6 / SUM_TICKS_PER_SECOND;
    }

    /** The longest modelled latency. It is no less than any quantile, although those are rounded. */
    public double maxLatencyMicros(RequestKind kind) {
        double longest = (double) words[sumsOf(kind) + 2] * 1e6 / SUM_TICKS_PER_SECOND;
        return kind == RequestKind.FLUSH ? longest : Math.max(longest, latencyMicros(kind == RequestKind.WRITE, 1));
    }

    /** Bytes programmed for the host's data, which is what the other causes leave. */
    public long hostDataBytes() {
        return get(Counter.BYTES_PROGRAMMED)
                - get(Counter.GC_BYTES)
                - get(Counter.PADDING_BYTES)
                - get(Counter.FOLDED_BYTES)
                - get(Counter.MERGE_BYTES)
                - get(Counter.MAP_BYTES);
    }

    /** A quantile (0.99, say) of the modelled latency of reads or writes, to within about 3%; 0 without any. */
    public double latencyMicros(boolean write, double quantile) {
        long[] buckets = buckets(write);
        double wanted = quantile * Arrays.stream(buckets).sum();
        long seen = 0;
        for (int bucket = 0; bucket < LATENCY_BUCKETS; bucket++) {
            seen += buckets[bucket];
            if (seen > 0 && seen >= wanted) {
                long middle = (2L * bucket + 1) << (51 - BUCKETS_PER_OCTAVE_BITS);
                return bucket == 0 ? 0 : Double.longBitsToDouble(middle + Double.doubleToRawLongBits(1)) - 1;
            }
        }
        return 0;
    }

    /**
     * The reads or writes in each bucket that has any, by a latency in µs that none of them exceeds: the bucket's upper edge,
     * or {@link #maxLatencyMicros} if that is less.
     */
    public NavigableMap<Double, Long> latencyCounts(boolean write) {
        long[] buckets = buckets(write);
        double longest = maxLatencyMicros(write ? RequestKind.WRITE : RequestKind.READ);
        NavigableMap<Double, Long> counts = new TreeMap<>();
        for (int bucket = 0; bucket < LATENCY_BUCKETS; bucket++) {
            if (buckets[bucket] > 0) {
                long end = (bucket + 1L) << (52 - BUCKETS_PER_OCTAVE_BITS);
                double edge = Double.longBitsToDouble(end + Double.doubleToRawLongBits(1)) - 1;
                counts.merge(
                        bucket == LATENCY_BUCKETS - 1 ? longest : Math.min(edge, longest), buckets[bucket], Long::sum);
            }
        }
        return counts;
    }

    /** What was counted after {@code earlier} was taken. The longest latencies are right if that is the mark. */
    public Counters since(Counters earlier) {
        Counters span = new Counters();
        // The words that only checkpoints save can fall behind a mark in a crash.
        Arrays.setAll(span.words, i -> Math.max(0, words[i] - earlier.words[i]));
        for (RequestKind kind : RequestKind.values()) {
            int sums = sumsOf(kind);
            span.words[sums + 2] = words[earlier.words[sums] == 0 ? sums + 2 : sums + 3];
        }
        return span;
    }

    public Counters copy() {
        return since(new Counters());
    }

    public long word(int index) {
        return words[index];
    }

    public void word(int index, long value) {
        words[index] = value;
    }

    private double use(double busyNanos) {
        return Math.min(1, ratio(busyNanos, (double) words[ELAPSED] + 1e3 * (double) words[MORE_ELAPSED], 0));
    }

    private long[] buckets(boolean write) {
        long[] buckets = new long[LATENCY_BUCKETS];
        System.arraycopy(words, write ? WRITE_LATENCIES : READ_LATENCIES, buckets, 0, SAVED_BUCKETS);
        System.arraycopy(words, write ? LONG_WRITES : LONG_READS, buckets, SAVED_BUCKETS, LONG_BUCKETS);
        buckets[SAVED_BUCKETS - 1] -=
                Arrays.stream(buckets, SAVED_BUCKETS, LATENCY_BUCKETS).sum();
        return buckets;
    }

    @SuppressWarnings("EnumOrdinal")
    private static int moreLatencyOf(RequestKind kind) {
        return MORE_LATENCY + 2 * kind.ordinal();
    }

    @SuppressWarnings("EnumOrdinal")
    private static int sumsOf(RequestKind kind) {
        return LATENCY_SUMS + 4 * kind.ordinal();
    }

    private static int levelWord(int level) {
        return level < 4 ? LEVELS + level : CHECKPOINTED_END + level - 4;
    }

    private static double ratio(double part, double whole, double otherwise) {
        return whole == 0 ? otherwise : part / whole;
    }
}

package dev.dreamdisk.tools.trace.load;

import dev.dreamdisk.tools.trace.Order;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.source.TraceReader;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Spools runs of requests one after another, as an archive or a pipe gives them, and then puts them in order of time.
 */
final class RunMerger implements TraceReader.RequestSink {
    private static final long YEAR_NANOS = 365L * 24 * 3600 * 1_000_000_000;
    private static final long MAX_NANOS = 100 * YEAR_NANOS;
    private static final BigInteger YEAR_2001_NANOS = BigInteger.TEN.pow(18);
    private static final int MAX_RUNS = 1 << 18;

    /** This many requests are sorted in memory at a time. */
    private static final int SORTED_AT_ONCE = 1 << 16;

    /** The memory that all runs share for their read buffers. */
    private static final int BUFFERS_BYTES = 8 << 20;

    private static final class SpooledRun {
        final int index;
        final BigInteger originNanos;
        final long start;
        long end;
        /** The earliest and the latest time in the run. */
        long firstNanos = Long.MAX_VALUE;

        long lastNanos = Long.MIN_VALUE;

        /** The run's origin on the merged clock. */
        long shiftNanos;

        SpooledRun(int index, BigInteger originNanos, long start) {
            this.index = index;
            this.originNanos = originNanos;
            this.start = start;
        }

        BigInteger earliestNanos() {
            return originNanos.add(BigInteger.valueOf(firstNanos));
        }
    }

    private record OpenRun(Spool.Cursor cursor, int index) {}

    private final Spool spool;
    private final List<SpooledRun> runs = new ArrayList<>();
    private final @Nullable Order order;
    private boolean unsorted;
    private boolean dropped;
    private boolean overlaps;
    private boolean leaps;

    RunMerger(Spool spool, @Nullable Order order) {
        this.order = order;
        this.spool = spool;
    }

    @Override
    public void startRun(BigInteger originNanos) throws IOException {
        if (runs.size() == MAX_RUNS) {
            throw new IOException("the trace comes in more than " + MAX_RUNS + " pieces; replay a part of it");
        }
        runs.add(new SpooledRun(runs.size(), originNanos, spool.position()));
    }

    @Override
    public void add(TraceRequest request) throws IOException {
        spool.add(request);
        SpooledRun run = runs.get(runs.size() - 1);
        run.end = spool.position();
        unsorted |= request.timeNanos < run.lastNanos;
        run.firstNanos = Math.min(run.firstNanos, request.timeNanos);
        run.lastNanos = Math.max(run.lastNanos, request.timeNanos);
    }

    @Override
    public void dropRuns(int count) {
        runs.subList(runs.size() - count, runs.size()).clear();
        dropped |= count > 0;
    }

    /** Leaves the spool in order. With {@code weed}, only the requests that {@code counts} accepts stay. */
    void finish(boolean weed, Predicate<TraceRequest> counts) throws IOException {
        spool.finish();
        // With --device, a run's first request may be earlier than the line that set its origin.
        unsorted |= runs.stream().anyMatch(run -> run.firstNanos < 0);
        if (runs.size() <= 1 && !weed && !unsorted && !dropped) {
            return;
        }
        overlaps = order == null && haveOverlap();
        if (unsorted) {
            sortRuns();
        }
        placeRuns();
        try (Spool merged = new Spool()) {
            copyInOrder(counts, merged);
            merged.finish();
            spool.swap(merged);
        }
    }

    /** Whether one run starts before another has ended, on a clock that is no date and so may be its own. */
    boolean overlaps() {
        return overlaps;
    }

    /** Whether a gap of more than a year between runs was left out. */
    boolean leaps() {
        return leaps;
    }

    private boolean haveOverlap() {
        BigInteger end = null;
        for (SpooledRun run : runs.stream()
                .sorted(Comparator.comparing(SpooledRun::earliestNanos))
                .toList()) {
            if (end != null && run.earliestNanos().compareTo(end.min(YEAR_2001_NANOS)) < 0) {
                return true;
            }
            end = run.originNanos.add(BigInteger.valueOf(run.lastNanos));
        }
        return false;
    }

    /** Cuts the runs into pieces that fit in memory, and makes a sorted run of each. They have no stored sizes. */
    private void sortRuns() throws IOException {
        List<SpooledRun> whole = List.copyOf(runs);
        runs.clear();
        try (Spool source = new Spool()) {
            spool.swap(source);
            List<TraceRequest> pool = new ArrayList<>();
            for (SpooledRun run : whole) {
                Spool.Cursor cursor = source.new Cursor(run.start, run.end, Spool.BUFFER_BYTES, 0);
                for (int count; (count = fill(pool, cursor)) > 0; ) {
                    addSorted(pool.subList(0, count), run.originNanos);
                }
            }
            spool.finish();
        }
    }

    private static int fill(List<TraceRequest> pool, Spool.Cursor cursor) throws IOException {
        int count = 0;
        for (; count < SORTED_AT_ONCE && cursor.next(); count++) {
            if (count == pool.size()) {
                pool.add(new TraceRequest());
            }
            pool.get(count).setFrom(cursor.request);
        }
        return count;
    }

    private void addSorted(List<TraceRequest> piece, BigInteger originNanos) throws IOException {
        piece.sort(Comparator.comparingLong(request -> request.timeNanos));
        long firstNanos = piece.get(0).timeNanos;
        startRun(originNanos.add(BigInteger.valueOf(firstNanos)));
        for (TraceRequest request : piece) {
            request.timeNanos -= firstNanos;
            add(request);
        }
    }

    private void placeRuns() throws IOException {
        if (order != Order.GIVEN) {
            runs.sort(Comparator.comparing(run -> run.originNanos));
        }
        BigInteger zero = runs.get(0).originNanos;
        long endNanos = 0;
        for (SpooledRun run : runs) {
            BigInteger gap = run.originNanos.subtract(zero).subtract(BigInteger.valueOf(endNanos));
            if (order == Order.GIVEN) {
                zero = zero.add(gap);
            } else if (gap.compareTo(BigInteger.valueOf(YEAR_NANOS)) > 0) {
                leaps = true;
                zero = zero.add(gap);
            }
            run.shiftNanos = run.originNanos.subtract(zero).longValue();
            endNanos = Math.max(endNanos, run.shiftNanos + run.lastNanos);
            if (endNanos > MAX_NANOS) {
                throw new IOException("the files span more than 100 years; give a smaller unit with --units time=UNIT");
            }
        }
    }

    /** A run is opened only when its time has come. Requests of one instant keep the order of their files. */
    private void copyInOrder(Predicate<TraceRequest> counts, Spool merged) throws IOException {
        int bufferBytes = Math.min(Spool.BUFFER_BYTES, BUFFERS_BYTES / runs.size());
        PriorityQueue<OpenRun> open =
                new PriorityQueue<>(Comparator.<OpenRun>comparingLong(run -> run.cursor.request.timeNanos)
                        .thenComparingInt(OpenRun::index));
        for (int next = 0; next < runs.size() || !open.isEmpty(); ) {
            OpenRun earliest = open.peek();
            if (next < runs.size()
                    && (earliest == null || runs.get(next).shiftNanos <= earliest.cursor.request.timeNanos)) {
                SpooledRun run = runs.get(next++);
                earliest = new OpenRun(spool.new Cursor(run.start, run.end, bufferBytes, run.shiftNanos), run.index);
            } else {
                earliest = open.remove();
                if (counts.test(earliest.cursor.request)) {
                    merged.add(earliest.cursor.request);
                }
            }
            if (earliest.cursor.next()) {
                open.add(earliest);
            }
        }
    }
}

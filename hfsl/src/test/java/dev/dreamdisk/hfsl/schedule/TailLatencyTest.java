package dev.dreamdisk.hfsl.schedule;

import static dev.dreamdisk.hfsl.schedule.EventSimulation.CHANNELS;
import static dev.dreamdisk.hfsl.schedule.EventSimulation.DIES;
import static dev.dreamdisk.hfsl.schedule.EventSimulation.UNITS_PER_PROGRAM;
import static dev.dreamdisk.hfsl.schedule.EventSimulation.UNIT_BYTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dreamdisk.hfsl.api.RequestKind;
import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.schedule.EventSimulation.Request;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.stats.Counters;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Booking ahead against an {@link EventSimulation}. A full write cache has 256 programs booked on each bus. */
class TailLatencyTest {
    private static final int WORDLINES_PER_BLOCK = 8;

    private Timeline timeline;
    private boolean cached;
    private int writes;

    @ParameterizedTest
    @CsvSource({
        "0.5, 32, true",
        "0.5, 256, true",
        "0.2, 32, true",
        "0.5, 32, false",
        "0.5, 1024, false",
        "0.9, 1024, false"
    })
    void theTailsAreThoseOfAnEventByEventSimulation(double writeShare, int depth, boolean suspends) {
        compare(mix(writeShare, 0, 300_000), 100_000, depth, suspends, true);
    }

    /** Reads slow the programs, and so decide how soon the cache is full. */
    @ParameterizedTest
    @CsvSource({"0.5, 32, 30000", "0.5, 32, 60000", "0.2, 32, 60000", "0.5, 256, 30000"})
    void soAreThoseOfAShortRunFromAnEmptyCache(double writeShare, int depth, int count) {
        compare(mix(writeShare, 0, count), 0, depth, true, true);
    }

    /** Reads that come after a flush still put back the programs that it waits for. */
    @ParameterizedTest
    @CsvSource({"0.5, 0.002, 32, true", "0.2, 0.02, 32, true", "0.2, 0.02, 4, true", "0.5, 0.002, 32, false"})
    void soAreThoseOfALoadWithFlushes(double writeShare, double flushShare, int depth, boolean suspends) {
        compare(mix(writeShare, flushShare, 60_000), 0, depth, suspends, true);
    }

    @ParameterizedTest
    @CsvSource({"0.1, 32", "0.5, 8"})
    void soAreThoseOfWritesThatWaitForTheirPrograms(double writeShare, int depth) {
        compare(mix(writeShare, 0, 60_000), 0, depth, true, false);
    }

    /** 1,024 requests and the cache's 1,024 programs can each leave a gap on a bus, and each read one on the link. */
    @Test
    void memoryIsBoundedEvenIfAllRequestsComeAtOnce() {
        start(true, true);
        mix(0.5, 0, 60_000).forEach(request -> serve(request, 0));
        assertThat(timeline.gapCount()).isBetween(4 * 128, 3 * 1024);
    }

    /**
     * The two cannot agree exactly. A booking keeps its place, so a short transfer may wait for a gap where a waiting line
     * would have let it go first. That shows most in the burst with which a run starts. The last requests are left out, as the load falls off there.
     */
    private void compare(List<Request> requests, int skipped, int depth, boolean suspends, boolean withCache) {
        double[] expected = EventSimulation.run(requests, depth, suspends, withCache);
        start(suspends, withCache);
        List<DoubleSupplier> latencies = requests.stream()
                .map(request -> serve(request, timeline.roomFor(depth)))
                .toList();
        timeline.finish();
        double[] modelled =
                latencies.stream().mapToDouble(DoubleSupplier::getAsDouble).toArray();
        SoftAssertions softly = new SoftAssertions();
        for (RequestKind kind : requests.stream().map(Request::kind).distinct().toList()) {
            int[] counted = IntStream.range(skipped, requests.size() - 2000)
                    .filter(index -> requests.get(index).kind() == kind)
                    .toArray();
            for (double share : new double[] {0.5, 0.99, 0.999}) {
                double micros = quantile(expected, counted, share);
                softly.assertThat(quantile(modelled, counted, share))
                        .as("the %s quantile of %s", share, kind)
                        .isCloseTo(micros, within(tolerance(kind, skipped > 0, micros)));
            }
        }
        softly.assertAll();
    }

    private static double tolerance(RequestKind kind, boolean steady, double micros) {
        if (kind == RequestKind.FLUSH) {
            return 0.05 * micros;
        }
        return steady ? Math.max(6, 0.16 * micros) : Math.max(8, 0.2 * micros);
    }

    private void start(boolean suspends, boolean withCache) {
        cached = withCache;
        String settings = "size=64M channels=%d dies=%d wordlines_per_block=%d bus_mb_s=%d host_mb_s=%d write_cache=%d"
                .formatted(
                        CHANNELS,
                        DIES / CHANNELS,
                        WORDLINES_PER_BLOCK,
                        EventSimulation.BUS_SPEED,
                        EventSimulation.LINK_SPEED,
                        cached ? EventSimulation.CACHE_UNITS * UNIT_BYTES : 0);
        settings += " request_us=" + EventSimulation.REQUEST + " suspend_us=" + EventSimulation.SUSPENSION;
        timeline =
                new Timeline(DriveSpec.of(Drives.settings(settings + (suspends ? " suspend=on" : ""))), new Counters());
    }

    /** Reads go to any die, and programs round them. */
    private static List<Request> mix(double writeShare, double flushShare, int count) {
        SplittableRandom random = new SplittableRandom(1);
        List<Request> requests = new ArrayList<>();
        for (int written = 0; requests.size() < count; ) {
            double draw = random.nextDouble();
            if (draw < writeShare) {
                requests.add(new Request(RequestKind.WRITE, written++ / UNITS_PER_PROGRAM % DIES));
            } else if (draw < writeShare + flushShare) {
                requests.add(new Request(RequestKind.FLUSH, 0));
            } else {
                requests.add(new Request(RequestKind.READ, random.nextInt(DIES)));
            }
        }
        return requests;
    }

    /** Returns the latency in microseconds, which may be known only later. */
    private DoubleSupplier serve(Request request, double arrivalSeconds) {
        int wordline = request.die() % CHANNELS * WORDLINES_PER_BLOCK + request.die() / CHANNELS;
        timeline.begin(arrivalSeconds);
        if (request.kind() == RequestKind.FLUSH) {
            timeline.receive(0);
            timeline.drain();
            timeline.end(RequestKind.FLUSH, 0);
        } else if (request.kind() == RequestKind.WRITE) {
            timeline.receive(UNIT_BYTES);
            timeline.admit(UNIT_BYTES);
            if (!cached || ++writes % UNITS_PER_PROGRAM == 0) {
                int bytes = UNITS_PER_PROGRAM * UNIT_BYTES;
                timeline.program(wordline, EventSimulation.PROGRAM, bytes, bytes);
            }
            timeline.end(RequestKind.WRITE, 0);
        } else {
            timeline.receive(0);
            timeline.sense(wordline, 0, EventSimulation.SENSE, UNIT_BYTES);
            timeline.end(RequestKind.READ, UNIT_BYTES);
        }
        if (timeline.isUndecided()) {
            DoubleSupplier later = timeline.laterCompletion();
            return () -> 1e6 * (later.getAsDouble() - arrivalSeconds);
        }
        double micros = 1e6 * (timeline.completion() - arrivalSeconds);
        return () -> micros;
    }

    private static double quantile(double[] latencies, int[] counted, double share) {
        double[] sorted = IntStream.of(counted)
                .mapToDouble(index -> latencies[index])
                .sorted()
                .toArray();
        return sorted[(int) (share * sorted.length)];
    }
}

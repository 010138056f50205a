package dev.dreamdisk.hfsl.schedule;

import static dev.dreamdisk.hfsl.schedule.EventSimulation.CHANNELS;
import static dev.dreamdisk.hfsl.schedule.EventSimulation.DIES;
import static dev.dreamdisk.hfsl.schedule.EventSimulation.UNITS_PER_PROGRAM;
import static dev.dreamdisk.hfsl.schedule.EventSimulation.UNIT_BYTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.schedule.EventSimulation.Request;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.RequestKind;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Booking ahead against an {@link EventSimulation}. A full write cache has 256 programs booked on each bus. */
class TailLatencyTest {
    private static final int WORDLINES_PER_BLOCK = 8;

    private Timeline timeline;
    private int writes;

    /**
     * The two cannot agree exactly. A booking keeps its place, so a short transfer may wait for a gap where a waiting line
     * would have let it go first, and a suspension delays the next program to be booked instead of the one that it stops.
     */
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
        List<Request> requests = mix(writeShare, 300_000);
        double[] expected = EventSimulation.run(requests, depth, suspends);
        start(suspends);
        double[] modelled = requests.stream()
                .mapToDouble(request -> serve(request, timeline.roomFor(depth)))
                .toArray();
        for (boolean write : new boolean[] {false, true}) {
            for (double share : new double[] {0.5, 0.99, 0.999}) {
                double micros = quantile(requests, expected, write, share);
                assertThat(quantile(requests, modelled, write, share))
                        .as("the %s quantile of %s", share, write ? "writes" : "reads")
                        .isCloseTo(micros, within(Math.max(6, 0.16 * micros)));
            }
        }
    }

    /** 1,024 requests and the cache's 1,024 programs can each leave a gap on a bus, and each read one on the link. */
    @Test
    void memoryIsBoundedEvenIfAllRequestsComeAtOnce() {
        start(true);
        mix(0.5, 60_000).forEach(request -> serve(request, 0));
        assertThat(timeline.gapCount()).isBetween(4 * 128, 3 * 1024);
    }

    private void start(boolean suspends) {
        String settings = "size=64M channels=%d dies=%d wordlines_per_block=%d bus_mb_s=%d host_mb_s=%d write_cache=%d"
                .formatted(
                        CHANNELS,
                        DIES / CHANNELS,
                        WORDLINES_PER_BLOCK,
                        EventSimulation.BUS_SPEED,
                        EventSimulation.LINK_SPEED,
                        EventSimulation.CACHE_UNITS * UNIT_BYTES);
        settings += " request_us=" + EventSimulation.REQUEST + " suspend_us=" + EventSimulation.SUSPENSION;
        timeline =
                new Timeline(DriveSpec.of(Drives.settings(settings + (suspends ? " suspend=on" : ""))), new Counters());
    }

    /** Reads go to any die, and programs round them. */
    private static List<Request> mix(double writeShare, int count) {
        SplittableRandom random = new SplittableRandom(1);
        List<Request> requests = new ArrayList<>();
        for (int written = 0; requests.size() < count; ) {
            boolean write = random.nextDouble() < writeShare;
            requests.add(new Request(write, write ? written++ / UNITS_PER_PROGRAM % DIES : random.nextInt(DIES)));
        }
        return requests;
    }

    /** Returns the latency in microseconds. */
    private double serve(Request request, double arrivalSeconds) {
        int wordline = request.die() % CHANNELS * WORDLINES_PER_BLOCK + request.die() / CHANNELS;
        timeline.begin(arrivalSeconds);
        if (request.write()) {
            timeline.receive(UNIT_BYTES);
            timeline.admit(UNIT_BYTES);
            if (++writes % UNITS_PER_PROGRAM == 0) {
                int bytes = UNITS_PER_PROGRAM * UNIT_BYTES;
                timeline.program(wordline, EventSimulation.PROGRAM, bytes, bytes);
            }
            timeline.end(RequestKind.WRITE, 0);
        } else {
            timeline.receive(0);
            timeline.sense(wordline, 0, EventSimulation.SENSE, UNIT_BYTES);
            timeline.end(RequestKind.READ, UNIT_BYTES);
        }
        return 1e6 * (timeline.completion() - arrivalSeconds);
    }

    /** Of the steady state: without the filling of the cache, or the last requests. */
    private static double quantile(List<Request> requests, double[] latencies, boolean write, double share) {
        double[] sorted = IntStream.range(latencies.length / 3, latencies.length - 2000)
                .filter(index -> requests.get(index).write() == write)
                .mapToDouble(index -> latencies[index])
                .sorted()
                .toArray();
        return sorted[(int) (share * sorted.length)];
    }
}

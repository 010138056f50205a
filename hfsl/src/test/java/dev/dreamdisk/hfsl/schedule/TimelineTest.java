package dev.dreamdisk.hfsl.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dreamdisk.hfsl.api.RequestKind;
import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Blocks have 4 wordlines, so on the three channels wordlines 0, 4 and 8 begin one each. Times are in microseconds. */
class TimelineTest {
    private Counters counters;
    private Timeline timeline;

    @Test
    void channelsWorkSideBySideAndEachDieDoesOneThingAtATime() {
        with("");
        begin(1000);
        timeline.program(0, 300, 0, 0);
        timeline.program(4, 200, 0, 0);
        assertEndsAt(1300);
        timeline.program(5, 200, 0, 0);
        assertEndsAt(1400);
    }

    @Test
    void aWriteWaitsForTheReadBeforeItButAReadWaitsForNoOther() {
        with("");
        timeline.sense(0, 0, 50, 0);
        timeline.sense(4, 0, 70, 0);
        assertEndsAt(70);
        timeline.program(8, 1000, 0, 0);
        assertEndsAt(1070);
    }

    /** Among several dies, a read slips in while a program waits for its data. */
    @ParameterizedTest
    @CsvSource({"1, 3160, 3210", "2, 60, 3150"})
    void backgroundWorkDelaysOnlyWhatNeedsItsDie(int dies, double firstRead, double secondRead) {
        with("dies=" + dies);
        timeline.background(true);
        timeline.sense(0, 0, 100, 0);
        timeline.program(4, 3000, 0, 0);
        timeline.background(false);
        assertEndsAt(0);
        timeline.sense(4, 0, 60, 0);
        assertEndsAt(firstRead);
        timeline.sense(4, 0, 50, 0);
        assertEndsAt(secondRead);
    }

    /** 1,000 bytes take 10 us on the bus, and 4 on the link. */
    @Test
    void diesSenseSideBySideAndTakeTurnsOnTheirBusBeforeTheReplyCrossesTheLink() {
        with("dies=4 bus_mb_s=100 host_mb_s=250 request_us=3");
        timeline.receive(0);
        IntStream.range(0, 4).forEach(wordline -> timeline.sense(wordline, 0, 50, 1000));
        timeline.end(RequestKind.READ, 4000);
        assertEndsAt(3 + 50 + 4 * 10 + 16);
        assertThat(109 * counters.channelUse(0)).isCloseTo(60, within(0.01));
        assertThat(109 * counters.busUse(3)).isCloseTo(40 / 3.0, within(0.01));
        assertThat(109 * counters.linkUse()).isCloseTo(19, within(0.01));
    }

    @Test
    void aDieIsHeldWhileItsDataIsOnTheBus() {
        with("bus_mb_s=100");
        timeline.sense(0, 0, 50, 1000);
        timeline.send(0, 2000);
        timeline.sense(1, 0, 50, 1000);
        assertEndsAt(50 + 30 + 50 + 10);
    }

    @ParameterizedTest
    @CsvSource({"1, 4040", "2, 2040", "4, 1040"})
    void planesShareAProgramThatHasNotStarted(int planes, double micros) {
        with("bus_mb_s=100 planes=" + planes);
        IntStream.range(0, 4).forEach(wordline -> timeline.program(wordline, 1000, 1000, 0));
        assertEndsAt(micros);
    }

    @Test
    void butNotOneThatHas() {
        with("planes=2");
        timeline.program(0, 1000, 0, 0);
        begin(1);
        timeline.program(1, 1000, 0, 0);
        assertEndsAt(2000);
    }

    /** With two planes, wordlines 0 and 1 are one row. */
    @ParameterizedTest
    @CsvSource({"1, 0, 50", "0, 0, 100", "1, 1, 100", "3, 0, 100"})
    void planesShareASensingOfTheSamePageOfOneRow(int wordline, int page, double micros) {
        with("planes=2");
        timeline.sense(0, 0, 50, 0);
        timeline.sense(wordline, page, 50, 0);
        assertEndsAt(micros);
    }

    @ParameterizedTest
    @CsvSource({"off, 3050, 4050", "on, 170, 4070"})
    void aSuspendedEraseLetsAReadThroughAndPutsLaterWorkBack(String suspend, double readEnd, double programEnd) {
        with("suspend=" + suspend);
        timeline.erase(0, 3000);
        begin(100);
        timeline.sense(12, 0, 50, 0);
        assertEndsAt(readEnd);
        begin(200);
        timeline.program(0, 1000, 0, 0);
        assertEndsAt(programEnd);
    }

    /** 8,192 bytes take 10.24 us. */
    @ParameterizedTest
    @ValueSource(ints = {0, 8192})
    void readsDoNotPayForSuspendingEachOther(int moreBytes) {
        with("suspend=on bus_mb_s=800");
        for (int read = 0; read < 200; read++) {
            timeline.sense(0, 0, 50, 8192);
            timeline.send(0, moreBytes);
        }
        assertEndsAt(200 * (60.24 + moreBytes / 800.0));
    }

    @Test
    void readsInARowSuspendAProgramOnce() {
        with("suspend=on");
        timeline.program(0, 3000, 0, 0);
        begin(100);
        IntStream.range(0, 3).forEach(read -> timeline.sense(12, 0, 50, 0));
        assertEndsAt(100 + 20 + 3 * 50);
    }

    /** The cache holds two writes, each of which crosses the link in 10 us. */
    @Test
    void aCachedWriteCostsItsTransferUntilTheCacheIsFull() {
        with("write_cache=2000 host_mb_s=100");
        List<Long> ends = new ArrayList<>();
        for (int wordline = 0; wordline < 4; wordline++) {
            begin(0);
            timeline.receive(1000);
            timeline.admit(1000);
            timeline.program(wordline, 500, 0, 1000);
            ends.add(Math.round(1e6 * timeline.completion()));
        }
        assertThat(ends).containsExactly(10L, 20L, 510L, 1010L);
        begin(0);
        timeline.drain();
        assertEndsAt(2010);
    }

    @Test
    void aLookUpHoldsBackTheReadsAfterIt() {
        with("");
        timeline.lookUp(0, 0, 50, 0, true);
        timeline.sense(4, 0, 70, 0);
        assertEndsAt(120);
    }

    /** Requests from 1 to 3 s, 2 to 4 s and 10 to 11 s span 10 s. */
    @Test
    void aBusyShareIsOfAllTheTime() {
        with("");
        timeline.reset();
        request(1e6, 0, 2e6);
        request(2e6, 4, 2e6);
        request(10e6, 8, 1e6);
        assertThat(counters.channelUse(0)).isCloseTo(0.2, within(1e-6));
        assertThat(counters.channelUse(2)).isCloseTo(0.1, within(1e-6));
        assertThat(counters.meanLatencyMicros(RequestKind.READ)).isCloseTo(5e6 / 3, within(0.1));
    }

    @Test
    void commandsWaitUntilTheBatchIsFullAndShareItsCost() {
        with("command_us=100 queue_batch=8");
        for (int request = 0; request < 8; request++) {
            assertThat(counters.get(Counter.DISPATCHES)).isZero();
            request(10 * request, 0, 5);
        }
        assertThat(counters.get(Counter.DISPATCHES)).isEqualTo(1);
        assertThat(1e6 * timeline.finish()).isCloseTo(70 + 100 + 8 * 5, within(1e-3));
    }

    @Test
    void orUntilTheTimerOfTheOldestEnds() {
        with("command_us=100 queue_timer_us=500");
        request(0, 0, 5);
        DoubleSupplier first = timeline.laterCompletion();
        request(499, 4, 5);
        assertThat(first.getAsDouble()).isNaN();
        request(501, 8, 5);
        assertThat(1e6 * first.getAsDouble()).isCloseTo(605, within(1e-3));
        assertEndsAt(1106);
        assertThat(counters.get(Counter.DISPATCHES)).isEqualTo(2);
    }

    @Test
    void aFreeDispatchKeepsNoCommandWaitingButStillCarriesABatchAtMost() {
        with("queue_batch=8");
        IntStream.range(0, 9).forEach(command -> timeline.sense(0, 0, 5, 0));
        request(100, 0, 5);
        assertEndsAt(105);
        assertThat(counters.get(Counter.DISPATCHES)).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({"0, 4, 0", "0, 3, 10", "0, 1, 30", "100, 3, 1110"})
    void thereIsRoomForARequestWhenFewerThanTheDepthAreInFlight(int cost, int depth, double micros) {
        with("command_us=" + cost);
        IntStream.of(30, 10, 20).forEach(length -> request(0, length / 10 * 4, length));
        assertThat(1e6 * timeline.roomFor(depth)).isCloseTo(micros, within(1e-3));
    }

    /** The first channel serves 1,024 reads in turn. One more, for an idle channel, gets in when the first has ended. */
    @Test
    void aRequestThatFindsTheQueueFullWaitsInTheHost() {
        with("");
        IntStream.range(0, 1024).forEach(read -> request(0, 0, 100));
        request(0, 4, 7);
        assertEndsAt(107);
        request(0, 8, 7);
        assertEndsAt(114);
        assertThat(counters.meanLatencyMicros(RequestKind.READ))
                .isCloseTo((100 * 1024 * 1025 / 2.0 + 107 + 114) / 1026, within(1e-3));
    }

    /** After 1,000 years, a double counts seconds in steps of 3.8 us. */
    @Test
    void aLatencyIsAsPreciseAfterCenturies() {
        with("request_us=0.5");
        for (int century = 1; century <= 10; century++) {
            request(century * 3.2e15, 0, 1);
            request(century * 3.2e15, 0, 1);
        }
        assertThat(counters.meanLatencyMicros(RequestKind.READ)).isCloseTo((1.5 + 2.5) / 2, within(1e-9));
        assertThat(timeline.finish()).isCloseTo(3.2e10, within(1e-5));
        assertThat(counters.modelledSeconds()).isCloseTo(3.2e10, within(1e-3));
    }

    @Test
    void aServedDriveCountsAllOfALongPause() throws IOException {
        double[] clock = {0};
        Hfsl drive = Drives.tinyWithoutData("", () -> clock[0]);
        for (int year = 0; year <= 3; year++) {
            clock[0] = 3e7 * year;
            Drives.writePage(drive, year);
        }
        assertThat(drive.inspect().counters().modelledSeconds()).isCloseTo(9e7, within(1.0));
    }

    @Test
    void aResetForgetsWhatTheHardwareWasDoing() {
        with("");
        request(5e6, 0, 2e6);
        timeline.reset();
        assertEndsAt(0);
        timeline.sense(0, 0, 6e6, 0);
        assertEndsAt(6e6);
    }

    private void with(String settings) {
        counters = new Counters();
        timeline = new Timeline(DriveSpec.of(Drives.tiny("channels=3 journal_size=160K " + settings)), counters);
        begin(0);
    }

    private void begin(double micros) {
        timeline.begin(micros * 1e-6);
    }

    private void request(double arrival, int wordline, double micros) {
        begin(arrival);
        timeline.receive(0);
        timeline.sense(wordline, 0, micros, 0);
        timeline.end(RequestKind.READ, 0);
    }

    private void assertEndsAt(double micros) {
        assertThat(timeline.completion() * 1e6).isCloseTo(micros, within(1e-3));
    }
}

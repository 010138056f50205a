package dev.dreamdisk.hfsl.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dreamdisk.hfsl.api.RequestKind;
import dev.dreamdisk.hfsl.drive.Bench;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.model.device.Pcm;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Even blocks are on channel 0, and odd ones on channel 1. */
class FlashTest {
    @ParameterizedTest
    @CsvSource({"cell=mlc, 3000", "erase_us=1234, 1234"})
    void anEraseHoldsItsOwnChannelForTheEraseTime(String setting, double micros) throws IOException {
        Bench bench = new Bench(setting);
        for (int block : List.of(2, 3, 5)) {
            bench.cycle(block, 1, 0);
        }
        bench.flash.erase(2);
        bench.flash.erase(3);
        assertThat(bench.completionMicros()).isCloseTo(micros, within(1e-6));
        bench.flash.erase(5);
        assertThat(bench.completionMicros()).isCloseTo(2 * micros, within(1e-6));
        bench.flash.completeAll();
        assertThat(IntStream.range(2, 6).mapToObj(bench.ledger::erases)).containsExactly(1L, 1L, 0L, 1L);
        assertThat(bench.counters.get(Counter.ERASES)).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({"cell=mlc, 3150", "cell=slc, 220", "program_lsb_us=1 program_msb_us=20, 21"})
    void aProgramTakesTheTimeOfEveryPlane(String setting, double micros) throws IOException {
        Bench bench = new Bench(setting);
        program(bench, 0);
        assertThat(bench.completionMicros()).isCloseTo(micros, within(1e-6));
        assertThat(bench.counters.get(Counter.PAGES_WRITTEN)).isEqualTo(2);
        assertThat(bench.counters.get(Counter.BYTES_STORED)).isEqualTo(4096);
    }

    @ParameterizedTest
    @CsvSource({"true, 0, 48", "true, 1, 64", "false, 0, 112", "false, 1, 112"})
    void aPlainPageTakesItsPlanesTimeAndACodedWordlineBothOnce(boolean plain, int slot, double once)
            throws IOException {
        Bench bench = new Bench("");
        bench.cycle(0, 1, 0);
        bench.flash.sense(0, slot, plain);
        assertThat(bench.completionMicros()).isCloseTo(once, within(1e-6));
        bench.flash.sense(0, slot, plain);
        assertThat(bench.completionMicros()).isCloseTo(once, within(1e-6));
        assertThat(bench.counters.get(Counter.PAGES_READ)).isEqualTo(2);
        assertThat(bench.counters.get(Counter.BITS_READ)).isEqualTo(2 * 2048 * 8);
    }

    @Test
    void eachRequestDisturbsTheBlockAnewAndAPeekNever() throws IOException {
        Bench bench = new Bench("");
        bench.cycle(0, 1, 0);
        for (int request = 0; request < 3; request++) {
            bench.flash.begin(request);
            bench.flash.sense(1, 0, false);
            bench.flash.sense(1, 1, false);
            bench.flash.peek(2);
        }
        assertThat(bench.ledger.reads(0)).isEqualTo(3);
    }

    /** At 2,000 cycles a codeword has some 5 errors, and at 20,000 some 260. */
    @ParameterizedTest
    @CsvSource({"2000, 1", "20000, 0"})
    void rawErrorsCountAsCorrectedOnlyIfTheyAre(int cycles, int correctedShare) throws IOException {
        Bench bench = new Bench("");
        bench.ledger.age(cycles);
        bench.cycle(0, 1, 0);
        int errors = bench.flash.sense(0, 0, true).effort().rawErrors();
        assertThat(bench.counters.get(Counter.RAW_BITS)).isPositive().isEqualTo(errors);
        assertThat(bench.counters.get(Counter.CORRECTED_BITS)).isEqualTo((long) correctedShare * errors);
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 11})
    void aChannelsQueueGoesWhenItHoldsABatch(int batch) throws IOException {
        Bench bench = new Bench("wordlines_per_block=32 queue_batch=" + batch);
        program(bench, 32);
        for (int wordline = 0; wordline < 30; wordline++) {
            program(bench, wordline);
            assertThat(bench.ledger.programmed(0)).isEqualTo((wordline + 1) / batch * batch);
        }
        assertThat(bench.ledger.programmed(1)).isZero();
        assertThat(bench.flash.queued()).isEqualTo(30 % batch + 1);
    }

    @ParameterizedTest
    @CsvSource({"queue_batch=32, 0.001", "queue_timer_us=250000, 0.25"})
    void theTimerRunsFromTheOldestCommandAndSendsEveryChannel(String setting, double seconds) throws IOException {
        Bench bench = new Bench(setting);
        for (int round = 0; round < 2; round++) {
            double start = 10 + round;
            bench.flash.begin(start);
            program(bench, round);
            bench.flash.begin(start + 0.9 * seconds);
            program(bench, 4 + round);
            bench.flash.begin(start + 0.99 * seconds);
            assertThat(bench.flash.queued()).isEqualTo(2);
            bench.flash.begin(start + 1.01 * seconds);
            assertThat(bench.flash.queued()).isZero();
            assertThat(bench.ledger.programmed(1)).isEqualTo(round + 1);
            assertThat(bench.ledger.programmedAtSeconds(round)).isEqualTo(start);
        }
    }

    @Test
    void aReadOrTheEndOfABlockSendsThatChannelAlone() throws IOException {
        Bench bench = new Bench("");
        program(bench, 0);
        program(bench, 12);
        bench.flash.sense(0, 0, true);
        assertThat(List.of(bench.ledger.programmed(0), bench.ledger.programmed(3)))
                .containsExactly(1, 0);
        program(bench, 1);
        bench.flash.complete(3);
        assertThat(List.of(bench.ledger.programmed(0), bench.ledger.programmed(3)))
                .containsExactly(1, 1);
    }

    /** A page's worth of sectors is 4, so sectors 0 and 8 share a channel, and sector 4 has the other. */
    @Test
    void pcmTakesItsTimeForEachSectorOnChannelsOfItsOwn() throws IOException {
        Bench bench = new Bench("pcm_write_us=5 pcm_read_us=2");
        Pcm cells = new Pcm(bench.spec.geometry(), Bench.regions(512L).region(0), null);
        PcmChannels pcm = new PcmChannels(bench.spec, cells, bench.timeline, bench.counters);
        byte[] data = new byte[2048];
        bench.timeline.begin(0);
        pcm.write(0, 3, data, 0, Counter.PCM_SECTORS_STAGED);
        pcm.write(4, 2, data, 0, Counter.PCM_SECTORS_WRITTEN);
        assertThat(bench.completionMicros()).isCloseTo(15, within(1e-6));
        pcm.peek(8, 4, data, 0);
        pcm.read(8, 4, data, 0);
        assertThat(bench.completionMicros()).isCloseTo(23, within(1e-6));
        bench.timeline.end(RequestKind.WRITE, 0);
        assertThat(IntStream.range(0, 4).mapToObj(channel -> Math.round(23 * bench.counters.channelUse(channel))))
                .containsExactly(0L, 0L, 23L, 10L);
        assertThat(Stream.of(Counter.PCM_SECTORS_STAGED, Counter.PCM_SECTORS_WRITTEN, Counter.PCM_SECTORS_READ)
                        .map(bench.counters::get))
                .containsExactly(3L, 2L, 4L);
    }

    private static void program(Bench bench, int wordline) throws IOException {
        bench.flash.program(wordline, Bench.randomWordline(), new PendingProgram());
    }
}

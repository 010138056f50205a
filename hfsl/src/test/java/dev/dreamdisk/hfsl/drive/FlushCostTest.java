package dev.dreamdisk.hfsl.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.api.RequestKind;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import java.io.IOException;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a write waits for, and what a flush costs, on a drive without PCM. */
class FlushCostTest {
    /** MLC programs its LSB page in 850 us and its MSB page in 2,300. TLC takes 700 for each page of four units. */
    @ParameterizedTest
    @CsvSource({
        "chip=mlc, 1, 850 2300 850",
        "chip=mlc, 3, 3150 3150",
        "chip=tlc-ct, 1, 700 700 700 700 700",
        "chip=tlc-ct, 5, 1400 1400 700",
        "chip=tlc-ct write_cache=1M host_mb_s=4096, 5, 5 5 5"
    })
    void aWriteWaitsForThePagesThatItIsInUnlessItIsCached(String settings, int units, String micros)
            throws IOException {
        Hfsl drive = conventional(settings + " separation=off");
        int page = 0;
        for (String expected : micros.split(" ")) {
            drive.mark();
            Drives.writePages(drive, page, units, Hint.NONE);
            assertThat(drive.status().sinceMark().meanLatencyMicros(RequestKind.WRITE))
                    .isCloseTo(Double.parseDouble(expected), within(0.1));
            page += units;
        }
    }

    @ParameterizedTest
    @CsvSource({
        "chip=mlc power_protection=off, 8192, 3150",
        "chip=tlc-ct power_protection=off, 49152, 2100",
        "chip=tlc-ct power_protection=off slc_cache=1M, 16384, 220",
        "chip=tlc-ct, 0, 0"
    })
    void withoutProtectionAFlushProgramsWhatIsBufferedPaddingAndAll(String settings, long bytes, double micros)
            throws IOException {
        Hfsl drive = conventional("write_cache=1M " + settings);
        Drives.writePage(drive, 0);
        drive.flush();
        drive.flush();
        Counters counters = drive.status().total();
        assertThat(counters.get(Counter.BYTES_PROGRAMMED)).isEqualTo(bytes);
        assertThat(counters.get(Counter.PADDING_BYTES)).isEqualTo(Math.max(0, bytes - 4096));
        assertThat(counters.maxLatencyMicros(RequestKind.FLUSH)).isCloseTo(micros, within(0.1));
        assertThat(counters.meanLatencyMicros(RequestKind.FLUSH)).isCloseTo(micros / 2, within(0.1));
    }

    @Test
    void aForcedWriteIsProgrammedAndACommittedOneIsNot() throws IOException {
        Hfsl drive = conventional("chip=tlc-ct power_protection=off write_cache=1M");
        Drives.writePage(drive, 0);
        drive.commit();
        assertThat(Drives.count(drive, Counter.BYTES_PROGRAMMED)).isZero();
        drive.write(4096, 4096, null, null, Hint.NONE, true);
        assertThat(Drives.count(drive, Counter.PADDING_BYTES)).isEqualTo(10 * 4096);
        assertThat(drive.status().total().maxLatencyMicros(RequestKind.WRITE)).isCloseTo(2100, withinPercentage(3));
    }

    @Test
    void aForcedWritePadsOnlyItsOwnWordlineAndIsNoFlush() throws IOException {
        Hfsl drive = conventional("chip=tlc-ct power_protection=off write_cache=1M");
        // A page that is written often waits among the hot ones, and a new one among the cold.
        for (int write = 0; write < 5; write++) {
            drive.flush();
            Drives.writePage(drive, 0);
        }
        drive.mark();
        drive.write(4096, 4096, null, null, Hint.NONE, true);
        assertThat(drive.status().sinceMark().get(Counter.PADDING_BYTES)).isEqualTo(11 * 4096);
        assertThat(drive.status().sinceMark().get(Counter.HOST_FLUSHES)).isZero();
        drive.flush();
        assertThat(drive.status().sinceMark().get(Counter.PADDING_BYTES)).isEqualTo(22 * 4096);
    }

    /** The cache holds ten wordlines of 2,100 us each, and a write to PCM needs none of them. */
    @Test
    void aForcedWriteDoesNotWaitForTheCacheToDrain() throws IOException {
        Hfsl drive = conventional("chip=tlc-ct channels=1 pcm_mode=adaptive power_protection=off write_cache=1M");
        Drives.writePages(drive, 0, 120, Hint.NONE);
        drive.write(1 << 20, 4096, null, null, Hint.NONE, true);
        assertThat(drive.status().total().maxLatencyMicros(RequestKind.WRITE)).isLessThan(2100);
        drive.flush();
        assertThat(drive.status().total().maxLatencyMicros(RequestKind.FLUSH)).isGreaterThan(9 * 2100);
    }

    /** One die takes 48 KiB in 2,100 us, however fast the cache takes the first. */
    @Test
    void aFullCacheLetsWritesInAsFastAsTheyAreProgrammed() throws IOException {
        Hfsl drive = conventional("chip=tlc-ct channels=1 write_cache=480K");
        for (int wordline = 0; wordline < 110; wordline++) {
            Drives.writePages(drive, 12 * wordline, 12, Hint.NONE);
        }
        assertThat(drive.status().total().modelledSeconds()).isCloseTo(100 * 2100e-6, withinPercentage(0.1));
    }

    @Test
    void theCausesOfProgramsAddUpAndFollowThePagesMoved() throws IOException {
        Hfsl drive = Drives.tinyWithoutData("pcm_mode=off coding=plain power_protection=off");
        SplittableRandom random = new SplittableRandom(1);
        for (int write = 0; write < 3000; write++) {
            Drives.writePage(drive, random.nextInt(256));
            if (write % 5 == 0) {
                drive.flush();
            }
        }
        drive.drain();
        Counters counters = drive.status().total();
        assertThat(counters.get(Counter.BYTES_PROGRAMMED)).isEqualTo(4096 * counters.get(Counter.WORDLINES_PROGRAMMED));
        assertThat(counters.get(Counter.GC_BYTES))
                .isPositive()
                .isEqualTo(2048 * (counters.get(Counter.GC_PAGES) + counters.get(Counter.LEVELING_PAGES)));
        assertThat(counters.hostDataBytes()).isEqualTo(3000 * 2048);
    }

    private static Hfsl conventional(String settings) throws IOException {
        return Drives.withoutData("size=16M profile=conventional " + settings, 1);
    }
}

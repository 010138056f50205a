package dev.dreamdisk.hfsl.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.stats.Spread;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What garbage collection, placement and packing achieve, against theory. */
class PolicyTest {
    /** It has as many blocks as a large drive. A smaller one has so few pages in each that greedy beats the theory. */
    private static final String BASELINE = "size=256M pcm_mode=off coding=plain ";

    @Tag("long")
    @ParameterizedTest
    @CsvSource({"0.28, 2.48", "0.07, 7.82"})
    void uniformWritesAmplifyAsTheLambertFormulaSays(double spare, double expected) throws IOException {
        assertThat(steadyState(BASELINE + "spare=" + spare, 0, 2).writeAmplification(4096))
                .isCloseTo(expected, withinPercentage(10));
    }

    @Tag("long")
    @Test
    void separationSavesAQuarterOnSkewedWrites() throws IOException {
        double mixed = steadyState(BASELINE + "separation=off", 0.9, 10).writeAmplification(4096);
        assertThat(steadyState(BASELINE, 0.9, 20).writeAmplification(4096)).isLessThan(0.75 * mixed);
        assertThat(steadyState(BASELINE + "gc=cost-benefit", 0.9, 20).writeAmplification(4096))
                .isLessThan(0.5 * mixed);
    }

    /** Greedy collects hot and cold blocks at the same valid share, so in the end each kind acts as a uniform drive. */
    @Tag("long")
    @Test
    void underGreedySeparatedWritesTendToTheUniformFigure() throws IOException {
        double uniform = steadyState(BASELINE, 0, 2).writeAmplification(4096);
        assertThat(steadyState(BASELINE, 0.9, 60).writeAmplification(4096)).isCloseTo(uniform, withinPercentage(3));
    }

    /** The figures are of another simulator, with 1,367 blocks for 1,024 of data. Here those are a quarter as large. */
    @Tag("long")
    @Test
    void thePublishedSchemesComeWithinSevenPercentAndAdaptiveIsFivePercentAheadOfBoth() throws IOException {
        String peers = BASELINE + "channels=1 reserved_blocks=8 spare=0.323 separation=";
        double dac = steadyState(peers + "dac", 0.9, 9).writeAmplification(4096);
        assertThat(dac).isCloseTo(1.47, withinPercentage(7));
        assertThat(steadyState(peers + "sepbit", 0.9, 9).writeAmplification(4096))
                .isCloseTo(1.61, withinPercentage(7));
        assertThat(steadyState(peers + "adaptive", 0.9, 9).writeAmplification(4096))
                .isLessThan(0.95 * dac);
    }

    /** A restart takes all that it has learnt. The default scheme has 1.86 here. */
    @Tag("long")
    @Test
    void adaptiveKeepsMostOfItsGainThoughItIsRestartedFourTimesInEachDriveWritten() throws IOException {
        String drive = BASELINE + "separation=adaptive";
        assertThat(steadyState(drive, 0.9, 9, 4).writeAmplification(4096)).isLessThan(0.9 * 1.86);
    }

    @Tag("long")
    @Test
    void shapedDenseLastsFourAndAHalfTimesPlainAndTwiceDream2() throws IOException {
        String drive = BASELINE + "size=128M ";
        double dense = steadyState(drive + "coding=shaped packing=dense", 0, 4).stress();
        assertThat(steadyState(drive, 0, 4).stress() / dense).isGreaterThan(4.5);
        assertThat(steadyState(drive + "coding=dream2", 0, 4).stress() / dense).isGreaterThan(2);
    }

    @Tag("long")
    @Test
    void autoFillIsAsGoodAsTheBestFixedOne() throws IOException {
        String dense = "size=64M pcm_mode=off coding=shaped packing=dense ";
        double auto = steadyState(dense, 0, 4).stress();
        for (String fill : List.of("0.6", "0.8", "1")) {
            assertThat(auto)
                    .isLessThan(1.02 * steadyState(dense + "fill=" + fill, 0, 4).stress());
        }
    }

    @Tag("long")
    @ParameterizedTest
    @CsvSource({
        "stress, 1, 1.2",
        "stress separation=adaptive reference_cycles=800, 1, 1.2",
        "erase-count, 1, 1.2",
        "none, 1.4, 3"
    })
    void withHalfTheDriveStaticLevelingKeepsTheMostWornBlockNearTheMean(String policy, double least, double most)
            throws IOException {
        Hfsl drive = Drives.withoutData("size=32M pcm_mode=off coding=plain wear_leveling=" + policy, 1);
        drive.write(0, drive.sizeBytes(), null, null, Hint.NONE, false);
        SplittableRandom random = new SplittableRandom(1);
        int blocks = drive.status().geometry().blocks();
        while (Drives.count(drive, Counter.ERASES) < 200L * blocks) {
            for (int i = 0; i < 10_000; i++) {
                Drives.writePage(drive, random.nextInt(Drives.pages(drive) / 2));
            }
        }
        Spread cycles = drive.status().wear().peCycles();
        assertThat(cycles.max() / cycles.mean()).isBetween(least, most);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 4, 8})
    void sequentialWritesTakeWhatTheTimingsAndChannelsImply(int channels) throws IOException {
        Hfsl drive = Drives.withoutData("size=256M channels=" + channels, 0.5);
        for (long offset = 0; offset < 64 << 20; offset += 1 << 20) {
            drive.write(offset, 1 << 20, null, null, Hint.NONE, false);
        }
        Counters counters = drive.inspect().counters();
        assertThat(counters.latencyMicros(true, 0.5)).isCloseTo(128.0 * (850 + 2300) / channels, withinPercentage(4));
        assertThat(counters.channelUse(0)).isGreaterThan(0.99);
    }

    @Tag("long")
    @Test
    void aStepOfGcIsBounded() throws IOException {
        Hfsl drive = Drives.withoutData("size=128M wordlines_per_block=64 pcm_mode=off gc_step_pages=16", 0.5);
        SplittableRandom random = new SplittableRandom(1);
        long largest = 0;
        for (int i = 0; i < 200_000; i++) {
            long before = Drives.count(drive, Counter.GC_PAGES);
            Drives.writePage(drive, random.nextInt(Drives.pages(drive)));
            largest = Math.max(largest, Drives.count(drive, Counter.GC_PAGES) - before);
        }
        assertThat(largest).isEqualTo(16);
    }

    /** Every page compresses to half, and {@code hotShare} of the writes go to a tenth of the addresses. */
    private static Counters steadyState(String settings, double hotShare, int warmUpPasses) throws IOException {
        return steadyState(settings, hotShare, warmUpPasses, 0);
    }

    private static Counters steadyState(String settings, double hotShare, int warmUpPasses, int restartsPerPass)
            throws IOException {
        Hfsl drive = Drives.withoutData(settings, 0.5);
        drive.write(0, drive.sizeBytes(), null, null, Hint.NONE, false);
        SplittableRandom random = new SplittableRandom(1);
        int pages = Drives.pages(drive);
        int hot = hotShare == 0 ? 0 : pages / 10;
        for (int i = 0; i < (warmUpPasses + 2) * pages; i++) {
            if (i == warmUpPasses * pages) {
                drive.mark();
            }
            if (restartsPerPass > 0 && i % (pages / restartsPerPass) == 0) {
                drive.age(0, 0);
            }
            Drives.writePage(drive, random.nextDouble() < hotShare ? random.nextInt(hot) : random.nextInt(hot, pages));
        }
        return drive.status().sinceMark();
    }
}

package dev.dreamdisk.tools.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.model.wear.Limit;
import dev.dreamdisk.tools.harness.Runs;
import dev.dreamdisk.tools.harness.TestSettings;
import dev.dreamdisk.tools.scratch.RecordedRun;
import java.io.IOException;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScaleModelTest {
    private static final long BUDGET = 1_500_000;

    /** Each of the cache's 42 blocks has 8 pages of 16 KiB, and each flushed 4 KiB takes one of them 50,000 times. */
    @Test
    void aFlushedPageThatStaysWearsOnlyTheCache() throws IOException {
        Runs runs = new Runs();
        IntStream.range(0, 10).forEach(step -> runs.write("status", 0, 9).flush());
        SteadyState steady = settle(runs, "profile=emmc size=64M", false);
        assertThat(steady.settled()).isTrue();
        assertThat(steady.limit()).isEqualTo(Limit.SLC_CACHE);
        assertThat(steady.figures().totalAmplification()).isCloseTo(4, withinPercentage(1));
        assertThat(steady.lifetimeBytes()).isCloseTo(42 * 8 * 50_000 * 4096.0, withinPercentage(1));
    }

    /** Looped as it is, this would never leave the cache. */
    @Test
    void allOfALogThatGrowsIsFoldedInTheEnd() throws IOException {
        SteadyState steady = settle(log(), "profile=emmc size=64M", false);
        assertThat(steady.figures().count(Counter.FOLDED_BYTES))
                .isCloseTo(steady.figures().count(Counter.HOST_BYTES_WRITTEN), withinPercentage(3));
    }

    /**
     * The file takes 24,000 of 32,768 pages, and its spare room is the drive's 28% and some of the open blocks: a room of
     * 1.38 to 1.41, for which uniform writes give 1.93 to 2.02. Looped as they are, its 200 writes would give 1.
     */
    @Test
    void aFewRandomWritesStandForTheirWholeFile() throws IOException {
        assertThat(settle(randomWrites(24_000), "profile=conventional size=128M channels=1 reserved_blocks=8", false)
                        .figures()
                        .amplification())
                .isBetween(1.85, 2.1);
    }

    @Test
    void trimGivesTheFreeSpaceToGarbageCollection() throws IOException {
        String drive = "profile=conventional size=64M spare=0.07";
        assertThat(settle(randomWrites(8000), drive, true).lifetimeBytes())
                .isGreaterThan(1.5 * settle(randomWrites(8000), drive, false).lifetimeBytes());
    }

    /** DREAM at half the size gives 2.26 times the life of plain coding, without rest. */
    @Test
    void aDriveThatCompressesGetsTheRecordedSizes() throws IOException {
        assertThat(settle(log(), "size=64M recovery=none", false).lifetimeBytes()
                        / settle(log(), "size=64M recovery=none coding=plain", false)
                                .lifetimeBytes())
                .isCloseTo(2.26, withinPercentage(5));
    }

    /** A log has no amplification, so it writes the 1.07 TiB of cells 3,000 times, less up to a seventh for levelling. The scale model's open blocks add 4%. */
    @Test
    void aLargeDriveIsScaledUpFromItsScaleModel() throws IOException {
        SteadyState steady = settle(log(), "profile=emmc size=1T slc_cache=0 map_cache=all", false);
        assertThat(steady.status().settings().text(Setting.SIZE)).isEqualTo("256M");
        assertThat(steady.lifetimeBytes()).isBetween(0.85 * 1.07 * 3000 * (1L << 40), 1.05 * 1.07 * 3000 * (1L << 40));
    }

    /** Each run writes three times the drive's size, so its scale model is soon old enough to level. */
    @Test
    void theEarlyMovesOfWearLevellingAreNotCarriedForward() throws IOException {
        Runs runs = new Runs();
        IntStream.range(0, 3 * 16_384).forEach(page -> runs.write("video", page, page));
        SteadyState steady = settle(runs, "profile=conventional size=64M", false);
        assertThat(steady.status().wear().peCycles().mean()).isGreaterThan(3);
        assertThat(steady.status().total().get(Counter.LEVELING_PAGES)).isZero();
        assertThat(steady.status().settings().text(Setting.LEVELING_GAP)).isEqualTo("0.1");
    }

    @Test
    void whenToldToStopItSaysThatItHadNotSettled() throws IOException {
        RecordedRun run = log().onExt4();
        Scenario scenario = new Scenario(
                TestSettings.of("size=64M"),
                new PatternClassifier(run, PatternClassifier.Assumption.AS_SEEN),
                false,
                1 << 30,
                BUDGET);
        assertThat(new ScaleModel(new DutyCycle(run, 0.5, 0), scenario)
                        .settle(share -> {}, () -> true)
                        .settled())
                .isFalse();
    }

    private static Runs log() {
        Runs runs = new Runs();
        IntStream.range(0, 48).forEach(page -> runs.write("log", page, 500 + page));
        return runs;
    }

    private static Runs randomWrites(int filePages) {
        Runs runs = new Runs().write("table", filePages - 1, filePages - 1);
        new SplittableRandom(1).ints(199, 0, filePages).forEach(page -> runs.write("table", page, page));
        return runs;
    }

    private static SteadyState settle(Runs runs, String drive, boolean trims) throws IOException {
        RecordedRun run = runs.onExt4();
        Scenario scenario = new Scenario(
                TestSettings.of(drive),
                new PatternClassifier(run, PatternClassifier.Assumption.AS_SEEN),
                trims,
                256 << 20,
                BUDGET);
        return new ScaleModel(new DutyCycle(run, 0.1, 0), scenario).settle(share -> {}, () -> false);
    }
}

package dev.dreamdisk.tools.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.model.wear.Limit;
import dev.dreamdisk.tools.harness.Runs;
import dev.dreamdisk.tools.harness.TestSettings;
import dev.dreamdisk.tools.watch.RecordedRun;
import dev.dreamdisk.tools.watch.Recording;
import java.io.IOException;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScaleModelTest {
    private static final long BUDGET = 5_000_000;
    private static final String CACHED =
            "profile=emmc size=64M slc_role=cache map_log=0 slc_cache=4M slc_endurance=50000";

    /** Each of the cache's 42 blocks has 8 pages of 16 KiB, and each flushed 4 KiB takes one of them 50,000 times. */
    @Test
    void aFlushedPageThatStaysWearsOnlyTheCache() throws IOException {
        Runs runs = new Runs();
        IntStream.range(0, 10).forEach(step -> runs.write("status", 0, 9).flush());
        SteadyState steady = settle(runs, CACHED, false);
        assertThat(steady.limit()).isEqualTo(Limit.SLC_CACHE);
        assertThat(steady.figures().totalAmplification()).isCloseTo(4, withinPercentage(1));
        assertThat(steady.lifetimeBytes()).isCloseTo(42 * 8 * 50_000 * 4096.0, withinPercentage(1));
    }

    /** Looped as it is, this would never leave the cache. */
    @Test
    void allOfALogThatGrowsIsFoldedInTheEnd() throws IOException {
        SteadyState steady = settle(log(), CACHED, false);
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

    /** A log on a drive with no other data has no amplification, so it writes the 1.07 TiB of cells 3,000 times. The scale model's open blocks add up to 15%. */
    @Test
    void aLargeDriveIsScaledUpFromItsScaleModel() throws IOException {
        Settings drive = TestSettings.of("profile=conventional size=1T spare=0.07 channels=1 rated_cycles=3000");
        SteadyState steady = new ScaleModel(scenario(log(), drive, 0, false), 64 << 20).settle(BUDGET, () -> false);
        assertThat(steady.status().settings().text(Setting.SIZE)).isEqualTo("64M");
        assertThat(steady.lifetimeBytes()).isBetween(0.9 * 1.07 * 3000 * (1L << 40), 1.15 * 1.07 * 3000 * (1L << 40));
    }

    /**
     * A database adds a page for each hundred that it and the journal rewrite. That costs 1.2 for its first thirty
     * overwrites, and 2 in the end.
     */
    @Tag("long")
    @Test
    void aCostThatTakesHundredsOfOverwritesToShowIsInTheLife() throws IOException {
        Runs runs = new Runs();
        for (int commit = 0; commit < 40; commit++) {
            for (int page = 0; page < 9; page++) {
                runs.write(Recording.JOURNAL, 9 * commit + page);
            }
            runs.write("db", commit / 10, 4000 + commit / 10);
        }
        Settings drive = TestSettings.of("profile=conventional size=16M spare=0.1 recovery=none rated_cycles=400");
        Scenario scenario = scenario(runs, drive, 0.5, false);
        ScaleModel real = new ScaleModel(scenario, 16 << 20, true);
        while (!real.drive().isReadOnly()) {
            real.loop();
        }
        assertThat(new ScaleModel(scenario, 16 << 20)
                        .settle(BUDGET, () -> false)
                        .lifetimeBytes())
                .isCloseTo((double) real.drive().inspect().count(Counter.HOST_BYTES_WRITTEN), withinPercentage(15));
    }

    /** Each write of its first half is flushed, and none of its second. */
    @Test
    void aRunThatIsLongerThanTheLoopsIsSampledEvenly() throws IOException {
        Runs runs = new Runs();
        IntStream.range(0, 100_000)
                .forEach(page -> runs.write("log", page, page).flush());
        IntStream.range(100_000, 200_000).forEach(page -> runs.write("log", page, page));
        Settings drive = TestSettings.of("profile=conventional size=32M channels=1");
        SteadyState steady = new ScaleModel(scenario(runs, drive, 0, false), 32 << 20).settle(BUDGET, () -> false);
        assertThat(steady.figures().count(Counter.HOST_BYTES_WRITTEN)).isLessThan(100_000.0 * 4096);
        assertThat(steady.figures().count(Counter.HOST_FLUSHES)
                        / steady.figures().count(Counter.HOST_WRITES))
                .isCloseTo(0.5, withinPercentage(10));
    }

    /**
     * Logs that lie far apart take turns. With one more than the card has open units, each 4 KiB costs 4,128 KiB. With a buffer of
     * 14 pages, the one that is closed opens in its 15th turn, which is after 43 to 45 writes.
     */
    @ParameterizedTest
    @CsvSource({"2, 0, 1, 2.2", "3, 0, 1000, 1080", "2, 56K, 1, 2.2", "3, 56K, 22, 27"})
    void aCheapCardsModelKeepsTheUnitsApart(int logs, String buffer, double least, double most) throws IOException {
        Runs runs = new Runs();
        IntStream.range(0, 1200)
                .forEach(step -> runs.write("log" + step % logs, step / logs, step % logs * 1_032_000 + step / logs));
        SteadyState steady = settle(runs, "profile=microsd-basic size=16G small_write_buffer=" + buffer, false);
        assertThat(steady.figures().totalAmplification()).isBetween(least, most);
    }

    /** A slice that ends within a unit has the rest of it copied, so the slices must be long. */
    @Tag("long")
    @Test
    void aLongRunInOrderCopiesLittleOnIt() throws IOException {
        Runs runs = new Runs();
        IntStream.range(0, 200_000).forEach(page -> runs.write("video", page, 5000 + page));
        assertThat(settle(runs, "profile=microsd-basic size=16G", false)
                        .figures()
                        .totalAmplification())
                .isBetween(1.0, 1.15);
    }

    @Test
    void ratedTerabytesAreThoseOfTheWholeDrive() throws IOException {
        Settings card = TestSettings.of("profile=microsd size=64G rated_tbw=100");
        Runs runs = new Runs();
        IntStream.range(0, 2400).forEach(page -> runs.write("video", page, page));
        assertThat(new ScaleModel(scenario(runs, card, 0, false), 128 << 20)
                        .settle(BUDGET, () -> false)
                        .lifetimeBytes())
                .isCloseTo(100e12, withinPercentage(15));
    }

    @Test
    void whatHasNotSettledGivesNoLife() {
        Scenario scenario = scenario(log(), TestSettings.of("size=64M"), 0.5, false);
        assertThatIOException()
                .isThrownBy(() -> new ScaleModel(scenario, 64 << 20).settle(BUDGET, () -> true))
                .withMessageContainingAll("no life", "stopped");
        assertThatIOException()
                .isThrownBy(() -> new ScaleModel(scenario, 64 << 20).settle(20_000, () -> false))
                .withMessageContainingAll("no life", "add a longer --for");
    }

    /**
     * Each page of a log comes with 4 of a journal of 256. Of a PCM of 128 pages, a journal may have 84; of one of 1,024, all
     * that it needs.
     */
    @ParameterizedTest
    @CsvSource({"metadata=off, 1", "pcm_size=4M, 0.2", "pcm_size=512K, 0.7375"})
    void theModelKeepsAsMuchOfTheJournalInPcmAsTheDriveWould(String settings, double toNand) throws IOException {
        Runs runs = new Runs();
        IntStream.range(0, 64)
                .forEach(page -> runs.write("log", page, 500 + page).commit(4 * page, 4));
        SteadyState steady = settle(runs, "size=32M " + settings, false);
        assertThat(steady.figures().amplification()).isCloseTo(toNand, withinPercentage(3));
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
        return new ScaleModel(scenario(runs, TestSettings.of(drive), 0.1, trims), 256 << 20)
                .settle(BUDGET, () -> false);
    }

    private static Scenario scenario(Runs runs, Settings drive, double used, boolean trims) {
        RecordedRun run = runs.onExt4();
        RecordedLoad load = RecordedLoad.of(
                new DutyCycle(run, used, 0), new PatternClassifier(run, drive, PatternClassifier.Assumption.AS_SEEN));
        return new Scenario(drive, trims ? load.withTrims() : load);
    }
}

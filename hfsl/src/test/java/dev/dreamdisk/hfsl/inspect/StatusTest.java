package dev.dreamdisk.hfsl.inspect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.hfsl.api.BlockInfo.State;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.api.Location;
import dev.dreamdisk.hfsl.api.Location.Medium;
import dev.dreamdisk.hfsl.drive.Bench;
import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.Inspector;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.HistorySample;
import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.hfsl.stats.WearSummary;
import dev.dreamdisk.hfsl.stats.WordlineInfo;
import dev.dreamdisk.model.wear.PapersChip;
import dev.dreamdisk.model.wear.WearModel;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class StatusTest {
    private double clock;

    /** Plain random data costs one effective cycle a program, and 128 of the 228 wordlines take one. */
    @Test
    void oneFillAfterAgeingWearsTheBlocksThatItUsed() throws IOException {
        Hfsl drive = Drives.tinyWithoutData("coding=plain wear_leveling=none");
        drive.age(1000, 0);
        Drives.writePages(drive, 0, 256, Hint.COLD);
        DriveStatus status = drive.status();
        WearModel model = status.model();
        double mean = 1000 + 128 / 228.0;
        WearSummary wear = status.wear();
        assertSpread(wear.peCycles(), 1000, mean, 1001);
        assertSpread(wear.effectiveCycles(), 1000, mean, 1001);
        assertSpread(
                wear.shiftMillivolts(),
                model.chip().stressMillivolts(1000),
                model.chip().stressMillivolts(mean),
                model.chip().stressMillivolts(1001));
        assertSpread(wear.rber(), rber(1000), rber(mean), rber(1001));
        assertThat(wear.recoveryGapSeconds()).isEqualTo(new Spread(0, 0, 0));
        assertThat(wear.lifeUsed()).isCloseTo(mean / model.limitCycles(), withinPercentage(0.01));
        assertThat(drive.inspect().lifeUsed()).isCloseTo(mean / model.limitCycles(), withinPercentage(0.01));
        assertThat(List.of(wear.spareBlocks(), wear.spareBlocksLeft())).containsOnly(9);
        assertThat(List.of(status.mappedBytes(), status.storedBytes())).containsOnly(524_288L);
        assertThat(status.history()).extracting(HistorySample::pagesWritten).containsExactly(256L);
        assertThat(status.blocks().subList(31, 33))
                .extracting(
                        BlockInfo::index,
                        BlockInfo::channel,
                        BlockInfo::state,
                        BlockInfo::validPages,
                        BlockInfo::eraseCount,
                        BlockInfo::peCycles)
                .containsExactly(tuple(31, 1, State.FULL, 8, 0L, 1001L), tuple(32, 0, State.FREE, 0, 0L, 1000L));
        assertThat(status.blocks().get(31).lifeUsed()).isCloseTo(1001 / model.limitCycles(), withinPercentage(0.01));
    }

    /** Block 0 rests 100 s and then 10,000 s. Half of block 1 is programmed again, after 10 s. */
    @Test
    void gapsAreGeometricMeansOverTheWordlinesThatHaveAny() throws IOException {
        Bench bench = new Bench("");
        for (double seconds : new double[] {0, 100, 10_100}) {
            bench.cycle(0, 1, seconds);
        }
        bench.cycle(1, 1, 0);
        bench.nand.erase(1);
        bench.nand.program(4, Bench.randomWordline(), 10);
        bench.nand.program(5, Bench.randomWordline(), 10);
        WearSurvey survey =
                new WearSurvey(bench.spec, bench.ledger, bench.load().blocks(), 20_000);
        List<BlockInfo> blocks = survey.run();
        WearSummary wear = survey.summary(List.of());
        assertThat(wear.recoveryGapSeconds().min()).isCloseTo(10, withinPercentage(0.1));
        assertThat(wear.recoveryGapSeconds().mean()).isCloseTo(Math.pow(10, (4 * 3 + 2) / 6.0), withinPercentage(0.1));
        assertThat(blocks.get(0).recoveryGapSeconds()).isCloseTo(1000, withinPercentage(0.1));
        assertSpread(wear.peCycles(), 0, (4 * 3 + 2 * 2 + 2) / 228.0, 3);

        PapersChip model = (PapersChip) bench.spec.model().chip();
        // The first cycle had no rest, and these rests would take the shift below what it left.
        double first = 1;
        assertThat(model.unrestedCycles(3, 1000)).isLessThan(first);
        assertThat(blocks.get(0).shiftMillivolts()).isCloseTo(model.stressMillivolts(first), withinPercentage(0.1));
        assertThat(blocks.get(0).rber()).isCloseTo(model.rber(first, 9900, 0), withinPercentage(0.2));
        double shifts = 2 * model.stressMillivolts(first);
        assertThat(wear.shiftMillivolts().mean()).isCloseTo(shifts / 57, withinPercentage(0.1));
        double rbers = model.rber(first, 9900, 0) + (model.rber(first, 19_990, 0) + model.rber(first, 0, 0)) / 2;
        assertThat(wear.rber().mean()).isCloseTo(rbers / 57, withinPercentage(0.2));
    }

    @Test
    void aWordlineShowsItsPagesItsAgeAndTheErrorsThatAReadWouldMeet() throws IOException {
        Hfsl drive = Images.open(Drives.formatted(Drives.tiny("wear_leveling=none")), RunOptions.traced(() -> clock));
        drive.age(2000, 0);
        clock = 5;
        Drives.write(drive, 20_480, Drives.data(new SplittableRandom(1), 8192, 1));
        drive.zero(24_576, 2048);
        clock = 65;
        WordlineInfo info = drive.inspect().wordline(4);
        assertThat(List.of(info.index(), info.block(), info.channel())).containsExactly(4, 1, 1);
        assertThat(info.peCycles()).isEqualTo(2001);
        assertThat(info.content().ageSeconds()).isEqualTo(60);
        assertThat(info.content().pages())
                .containsExactly(
                        new WordlineInfo.Page(12, 2048, "none", false), new WordlineInfo.Page(13, 2048, "none", true));
        assertThat(Drives.locatePage(drive, 13))
                .isEqualTo(new Location(13, Medium.NAND, 0, 1, 1, 4, 1, 2048, 1, true, null, null));
        drive.read(13 * 2048, 2048, null);
        assertThat(info.content().rawErrors()).hasSize(4);
        assertThat(Drives.count(drive, Counter.RAW_BITS))
                .isPositive()
                .isEqualTo(info.content().rawErrors().stream()
                        .mapToLong(errors -> errors)
                        .sum());
        assertThat(drive.inspect().wordline(227).content()).isNull();
    }

    @Test
    void whatIsNotOnTheDriveIsRefused() throws IOException {
        Inspector inspector = Drives.tinyWithoutData("").inspect();
        for (long index : new long[] {-1, 228}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> inspector.wordline(index))
                    .withMessageContaining("from 0 to 227");
        }
        for (long offset : new long[] {-1, 524_288}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> inspector.locate(offset))
                    .withMessageContaining("below 524288");
        }
    }

    /** The published law, without retention or disturb. */
    private static double rber(double cycles) {
        return 6.6e-3 * Math.pow(cycles / 8000, 1.71);
    }

    private static void assertSpread(Spread spread, double min, double mean, double max) {
        assertThat(spread.min()).isCloseTo(min, withinPercentage(0.01));
        assertThat(spread.mean()).isCloseTo(mean, withinPercentage(0.01));
        assertThat(spread.max()).isCloseTo(max, withinPercentage(0.01));
    }
}

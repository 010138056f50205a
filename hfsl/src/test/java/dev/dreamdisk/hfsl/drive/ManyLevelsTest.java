package dev.dreamdisk.hfsl.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.hfsl.stats.WordlineInfo;
import dev.dreamdisk.model.image.MemoryImage;
import java.io.IOException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Drives whose wordlines have three or four pages, and whose pages have several units. */
class ManyLevelsTest {
    @ParameterizedTest
    @CsvSource({"chip=tlc-ct, 12", "chip=qlc, 16", "chip=tlc-fg map_unit=16K, 3", "page_size=16K map_unit=4K, 8"})
    void aWordlineIsProgrammedWhenItsUnitsFillIt(String settings, int units) throws IOException {
        Hfsl drive = Drives.withoutData("size=16M pcm_mode=off " + settings, 0.5);
        Drives.writePages(drive, 0, 2 * units - 1, Hint.NONE);
        assertThat(Drives.count(drive, Counter.WORDLINES_PROGRAMMED)).isEqualTo(1);
        assertThat(Drives.locatePage(drive, units - 1).slot()).isEqualTo(units - 1);
    }

    @ParameterizedTest
    @CsvSource({
        "tlc-ct, 0, 4, 77, 1",
        "tlc-ct, 5, 1, 116, 1",
        "tlc-ct, 3, 2, 193, 2",
        "tlc-fg, 11, 1, 154, 1",
        "qlc, 8, 1, 154, 1",
        "qlc, 0, 16, 579, 4"
    })
    void aReadSensesEachPageThatItTouchesOnceInThatPagesTime(
            String chip, int first, int units, double micros, int senses) throws IOException {
        Hfsl drive = Drives.withoutData("size=16M pcm_mode=off chip=" + chip, 1);
        Drives.writePages(drive, 0, 16, Hint.NONE);
        drive.read(first * 4096L, units * 4096L, null);
        assertThat(drive.status().total().latencyMicros(false, 0.5)).isCloseTo(micros, withinPercentage(3));
        assertThat(Drives.count(drive, Counter.PAGE_SENSES)).isEqualTo(senses);
    }

    @Test
    void aProgramTakesTheTimeOfEveryPage() throws IOException {
        Hfsl drive = Drives.withoutData(
                "size=16M pcm_mode=off chip=qlc program_lsb_us=100 program_csb_us=200 program_csb2_us=400 program_msb_us=800",
                1);
        Drives.writePages(drive, 0, 16, Hint.NONE);
        assertThat(drive.status().total().latencyMicros(true, 0.5)).isCloseTo(1500, withinPercentage(3));
    }

    /** The out-of-band cells of TLC have room for the records of (6,576 - 48 * 126 - 6) / 15 = 34 units. */
    @ParameterizedTest
    @CsvSource({"plain, dense, 0.5, 12", "dream1, pair, 0.5, 12", "dream1, dense, 0.5, 24", "dream1, dense, 0.1, 34"})
    void compressionGainsByFewerProgramsAlone(String coding, String packing, double ratio, int unitsEach)
            throws IOException {
        Hfsl drive =
                Drives.withoutData("size=16M pcm_mode=off chip=tlc-ct coding=" + coding + " packing=" + packing, ratio);
        Drives.writePages(drive, 0, 816, Hint.NONE);
        assertThat(Drives.count(drive, Counter.WORDLINES_PROGRAMMED)).isEqualTo(816 / unitsEach);
        assertThat(drive.status().total().stress()).isEqualTo(816.0 / unitsEach);
    }

    @Test
    void slotsPastTheSixteenthAndLevelsPastTheFourthOutliveTheProcess() throws IOException {
        MemoryImage image =
                Drives.formatted(Drives.settings("size=1M chip=qlc pcm_mode=off coding=dream1 packing=dense"));
        Hfsl killed = Images.open(image, RunOptions.timeless());
        byte[] data = Drives.data(new SplittableRandom(1), 46 * 4096, 0.1);
        Drives.write(killed, 0, data);
        killed.commit();
        Hfsl drive = Images.open(image, RunOptions.timeless());
        assertThat(Drives.locatePage(drive, 45).slot()).isEqualTo(45);
        assertThat(Drives.read(drive, 0, data.length)).isEqualTo(data);
        assertThat(Arrays.stream(drive.status().total().levelCounts(16)).sum()).isEqualTo(8 * (16_384 + 2208));
    }

    @Test
    void variationSpreadsTheWordlinesAndLeavesTheirMean() throws IOException {
        Hfsl drive = Drives.withoutData("size=64M pcm_mode=off chip=tlc-fg temperature=25", 1);
        drive.age(1000, 0);
        Drives.writePages(drive, 0, 12 * 1280, Hint.NONE);
        drive.age(0, 365 * 86_400);
        DoubleSummaryStatistics rates = new DoubleSummaryStatistics();
        DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
        for (int page = 0; page < 12 * 1280; page += 12) {
            WordlineInfo wordline =
                    drive.inspect().wordline(Drives.locatePage(drive, page).wordline());
            double rber = wordline.rber();
            double expected = rber * 48 * 8192;
            assertThat((double) wordline.content().rawErrors().stream()
                            .mapToInt(errors -> errors)
                            .sum())
                    .isCloseTo(expected, within(5 * Math.sqrt(expected)));
            rates.accept(rber);
            squares.accept(Math.pow(Math.log(rber / 2.87e-4) + 0.38 * 0.38 / 2, 2));
        }
        Spread shown = drive.status().wear().rber();
        assertThat(Math.sqrt(squares.getAverage())).isCloseTo(0.38, within(0.03));
        assertThat(rates.getAverage()).isCloseTo(2.87e-4, withinPercentage(5));
        assertThat(shown.mean()).isCloseTo(2.87e-4, withinPercentage(1));
        assertThat(shown.max()).isCloseTo(rates.getMax(), withinPercentage(0.1));
        assertThat(shown.min()).isCloseTo(rates.getMin(), withinPercentage(0.1));
    }
}

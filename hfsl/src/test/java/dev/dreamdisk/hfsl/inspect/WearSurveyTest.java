package dev.dreamdisk.hfsl.inspect;

import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.drive.Bench;
import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.hfsl.stats.WearSummary;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.device.WordlineContent;
import dev.dreamdisk.model.wear.Chip;
import java.io.IOException;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The survey's shift and RBER against a walk over every wordline. */
class WearSurveyTest {
    private static final int WORDLINES = 64;
    private static final double NOW_SECONDS = 4e7;

    private final SplittableRandom random = new SplittableRandom(1);
    private final SoftAssertions softly = new SoftAssertions();

    /** The drives of 2 GiB have too many wordlines for the survey to take them all. */
    @ParameterizedTest
    @CsvSource({
        "cell=mlc size=16M, 0",
        "cell=mlc size=16M variation=0.5, 3000",
        "cell=tlc ecc_bits=24 size=16M, 1000",
        "cell=tlc ecc_bits=24 size=16M variation=0.5, 0",
        "cell=mlc size=2G, 0",
        "cell=mlc size=2G variation=0.5, 3000",
        "cell=tlc ecc_bits=24 size=2G variation=0.5, 1000"
    })
    void theLeastTheMeanAndTheMostAreWithinOnePercent(String settings, int agedCycles) throws IOException {
        Bench bench = new Bench(settings + " wordlines_per_block=" + WORDLINES);
        WearLedger ledger = bench.ledger;
        ledger.age(agedCycles);
        Bench.Space space = bench.load();
        int blocks = bench.spec.geometry().blocks();
        for (int block = 0; block < blocks; block++) {
            use(bench, block);
            if (ledger.programmed(block) > 0 && block % 3 > 0) {
                space.map().place(block, block * WORDLINES, 0, 1024, false);
            }
        }
        WearSurvey survey = new WearSurvey(bench.spec, ledger, space.blocks(), NOW_SECONDS);
        survey.run();
        WearSummary wear = survey.summary(List.of());

        boolean measured = settings.contains("tlc");
        Chip chip = bench.spec.model().chip();
        DoubleSummaryStatistics shifts = new DoubleSummaryStatistics();
        DoubleSummaryStatistics rbers = new DoubleSummaryStatistics();
        DoubleSummaryStatistics blockMeans = new DoubleSummaryStatistics();
        for (int block = 0; block < blocks; block++) {
            if (measured && space.blocks().validPages(block) == 0) {
                continue;
            }
            DoubleSummaryStatistics own = new DoubleSummaryStatistics();
            for (int place = 0; place < (measured ? ledger.programmed(block) : WORDLINES); place++) {
                int wordline = block * WORDLINES + place;
                double cycles = ledger.unrestedCycles(wordline, chip);
                double age = ledger.isProgrammed(wordline) ? NOW_SECONDS - ledger.programmedAtSeconds(wordline) : 0;
                double factor = bench.spec.model().variation().factor(wordline);
                shifts.accept(chip.stressMillivolts(cycles));
                own.accept(Math.min(Chip.MAX_RBER, factor * chip.rber(cycles, age, 0)));
            }
            rbers.combine(own);
            blockMeans.accept(own.getAverage());
        }
        compare("RBER", wear.rber(), rbers, blockMeans.getAverage());
        if (!measured) {
            compare("shift", wear.shiftMillivolts(), shifts, shifts.getAverage());
        }
        softly.assertAll();
    }

    /** Fills it up to three times, and the last time perhaps in part, at its own pace and with data of any length. */
    private void use(Bench bench, int block) throws IOException {
        double seconds = 1e7 * random.nextDouble();
        double pause = Math.pow(1e5, random.nextDouble());
        for (int left = random.nextInt(4); left > 0; left--) {
            if (!bench.ledger.isUnused(block)) {
                bench.nand.erase(block);
            }
            int count = left > 1 || random.nextBoolean() ? WORDLINES : random.nextInt(WORDLINES);
            for (int place = 0; place < count; place++) {
                WordlineContent content = new WordlineContent(0);
                content.add(0, 2048, 0, 0, 0);
                content.add(1, 256 * random.nextInt(1, 9), 0, 0, 0);
                seconds += pause * random.nextDouble();
                bench.nand.program(block * WORDLINES + place, content, seconds);
            }
        }
    }

    private void compare(String what, Spread spread, DoubleSummaryStatistics all, double mean) {
        softly.assertThat(spread.min()).as("least " + what).isCloseTo(all.getMin(), withinPercentage(1));
        softly.assertThat(spread.mean()).as("mean " + what).isCloseTo(mean, withinPercentage(1));
        softly.assertThat(spread.max()).as("most " + what).isCloseTo(all.getMax(), withinPercentage(1));
    }
}

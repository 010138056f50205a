package dev.dreamdisk.tools.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.tools.harness.Runs;
import dev.dreamdisk.tools.harness.TestSettings;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LifeAnalysisTest {
    /**
     * A run writes 196,608 bytes in 48 ms, which is 4,096,000 a second. Over a link of 1,000 bytes a second it takes 197 s,
     * so 100 runs fit in a day and 1,000 do not.
     */
    @ParameterizedTest
    @CsvSource({"1, 0, 4096000, 1000000", "0.001, 100, 227.556, 227.556", "0.001, 1000, 2275.56, 1000"})
    void aDriveThatCannotKeepUpSetsThePace(String link, double runsPerDay, double asked, double kept)
            throws IOException {
        Runs runs = new Runs();
        IntStream.range(0, 48).forEach(page -> runs.write("log", page, 500 + page));
        LifeAnalysis life = LifeAnalysis.of(
                new DutyCycle(runs.onExt4(), 0, runsPerDay),
                TestSettings.of("profile=conventional size=16M host_mb_s=" + link),
                share -> {},
                () -> false);
        double bytes = life.steady().lifetimeBytes();
        assertThat(life.seconds()).isCloseTo(bytes / kept, withinPercentage(2));
        assertThat(life.bytesPerDay()).isCloseTo(86_400 * kept, withinPercentage(2));
        assertThat(life.lowSeconds()).isCloseTo(life.low() * bytes / asked, withinPercentage(0.1));
        assertThat(life.steady().overloaded()).isEqualTo(kept < asked);
    }

    /**
     * Each sync commits 9 pages of journal for one of data. A tenth of the syncs is still too much for the link, so the
     * drive gets as many bytes a second as before, and lasts no longer. A part twice as large does.
     */
    @Test
    void aRemedyThatOnlyLetsTheProgramRunFasterIsNotOffered() throws IOException {
        Runs runs = new Runs();
        IntStream.range(0, 20)
                .forEach(page -> runs.sync("log", "app")
                        .write("log", page, 500 + page)
                        .commit(1000 + 9 * page, 9)
                        .flush());

        assertThat(remedies(runs, "1000")).contains(Remedy.FEWER_SYNCS, Remedy.LARGER_PART);
        assertThat(remedies(runs, "0.001")).contains(Remedy.LARGER_PART).doesNotContain(Remedy.FEWER_SYNCS);
    }

    private static List<Remedy> remedies(Runs runs, String link) throws IOException {
        Settings drive = TestSettings.of("profile=conventional size=16M power_protection=on host_mb_s=" + link);
        return LifeAnalysis.of(new DutyCycle(runs.onExt4(), 0, 1000), drive, share -> {}, () -> false)
                .whatIfs()
                .stream()
                .map(LifeAnalysis.WhatIf::remedy)
                .toList();
    }
}

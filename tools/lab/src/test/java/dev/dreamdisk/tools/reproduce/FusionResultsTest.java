package dev.dreamdisk.tools.reproduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dreamdisk.hfsl.stats.Counter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FusionResultsTest {
    @TempDir
    Path directory;

    @Test
    void aGivenTraceDecidesTheSixtyPercentOfTraceOneAlone() throws IOException {
        List<ClaimResult> findings = FusionResults.experiment(trace(6, 4)).findings();
        assertThat(findings)
                .filteredOn(finding -> finding.claim().contains("about 60%"))
                .satisfiesExactly(
                        first -> {
                            assertThat(first.verdict()).isEqualTo(ClaimStatus.REPRODUCED);
                            assertThat(first.evidence()).contains("60% on the trace given");
                        },
                        second -> assertThat(second.verdict()).isEqualTo(ClaimStatus.NOT_RUNNABLE));
    }

    @Test
    void smallWritesLeaveFlashForPcm() throws IOException {
        SswSweep sweep = SswSweep.of(trace(2, 8));
        assertThat(sweep.share(Counter.PAGES_WRITTEN)).isEqualTo(0.2);
        assertThat(sweep.falls(Counter.PAGES_WRITTEN)).isTrue();
        assertThat(sweep.rises(Counter.PAGES_WRITTEN)).isFalse();
        assertThat(sweep.rises(Counter.PCM_SECTORS_WRITTEN)).isTrue();
        // 8 KiB over 16 MiB and 10^9 writes, against 20 KiB over 2 GiB and 10^5.
        assertThat(sweep.pcmWearOverFlashWear()).isCloseTo((8 / 16e9) / (20 / 2048e5), within(1e-9));
    }

    @Test
    void aCountThatStaysNeitherFallsNorRises() throws IOException {
        SswSweep sweep = SswSweep.of(trace(4, 0));
        assertThat(sweep.falls(Counter.PAGES_WRITTEN)).isFalse();
        assertThat(sweep.rises(Counter.PAGES_WRITTEN)).isFalse();
    }

    /** Writes of a whole 2 KiB page and then of half a page, each to a page of its own. */
    private Path trace(int whole, int halves) throws IOException {
        return Files.write(
                directory.resolve("trace.csv"),
                IntStream.range(0, whole + halves)
                        .mapToObj(index -> (index + 1) + ",host,0,Write," + 2048 * index + ","
                                + (index < whole ? 2048 : 1024) + ",0")
                        .toList());
    }
}

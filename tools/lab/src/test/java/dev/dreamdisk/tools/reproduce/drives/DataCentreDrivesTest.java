package dev.dreamdisk.tools.reproduce.drives;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("long")
class DataCentreDrivesTest {
    @Test
    void writeAmplificationIsWithinATenthAtEveryFullness() throws IOException {
        assertThat(DataCentreDrives.fullness().figures())
                .hasSize(11)
                .allSatisfy(figure -> assertThat(figure.miss()).as("%s", figure).isLessThan(1.1));
    }

    /** The workloads that tell the ways of placing and levelling apart. */
    static Stream<Arguments> tellingWorkloads() {
        return Stream.of(
                Arguments.of(DataCentreDrives.MICRON_MAX, List.of("95% on 5%", "60% read-only", "80% read-only")),
                Arguments.of(DataCentreDrives.MICRON_PRO, List.of("Zipf 1.0", "80% read-only", "90% read-only")),
                Arguments.of(DataCentreDrives.SOLIDIGM, List.of("60% read-only")),
                Arguments.of(DataCentreDrives.WD, List.of("60% read-only")));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("tellingWorkloads")
    void skewCostsWithinAFifthOfWhatItCostTheDrive(DataCentreDrives.SkewedDrive drive, List<String> names)
            throws IOException {
        List<DataCentreDrives.SkewedRun> runs = drive.runs().stream()
                .filter(run -> names.contains(run.skew().name()))
                .toList();
        assertThat(new DataCentreDrives.SkewedDrive(drive.name(), drive.changes() + " size=64M", runs)
                        .compare()
                        .figures())
                .hasSameSizeAs(names)
                .allSatisfy(figure -> assertThat(figure.miss()).as("%s", figure).isLessThan(1.2));
    }
}

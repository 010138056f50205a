package dev.dreamdisk.tools.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.api.DriveStats;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The timing model against MQSim's figures and the hardware's bounds, and the profiles against their datasheets. */
class ProfileCheckTest {
    @Test
    void atDepth1ItIsWithinATenthOfMqsim() throws IOException {
        List<DriveStats> jobs = ProfileCheck.mqsimJobs(ProfileCheck.MQSIM + " size=128M", 1);
        double[] mqsim = {9800, 6100, 1290};
        IntStream.range(0, 3)
                .forEach(job -> assertThat(jobs.get(job).iops()).isCloseTo(mqsim[job], withinPercentage(10)));
    }

    /** A page takes 24.6 us on the bus. The bounds are 32 dies of 99.6 us, 8 buses of 333 MB/s, and 32 dies of 774.6 us. */
    @Test
    void atDepth32ItLiesBetweenMqsimAndTheHardwaresBound() throws IOException {
        List<DriveStats> jobs = ProfileCheck.mqsimJobs(ProfileCheck.MQSIM + " size=128M", 32);
        assertThat(jobs.get(0).iops()).isBetween(0.9 * 142_000, 32e6 / 99.6);
        assertThat(jobs.get(1).iops()).isBetween(0.9 * 11_600, 8 * 333e6 / 131_072);
        assertThat(jobs.get(2).iops()).isBetween(0.9 * 24_500, 32e6 / 774.6);
    }

    /** Whichever of dies, buses and link is slowest sets the pace of sequential reads, of 16 pages each. */
    @ParameterizedTest
    @CsvSource({"channels=2 dies=2, 2510", "channels=2 dies=8, 5081", "channels=16 dies=4 host_mb_s=1000, 7629"})
    void otherGeometriesReachTheirOwnBound(String geometry, double bound) throws IOException {
        DriveStats reads = ProfileCheck.mqsimJobs(ProfileCheck.MQSIM + " size=128M " + geometry, 32)
                .get(1);
        assertThat(reads.iops()).isBetween(0.9 * bound, 1.001 * bound);
    }

    @Tag("long")
    @Test
    void theProfilesKeepToTheirDatasheetsSpeeds() throws IOException {
        assertThat(ProfileCheck.speeds("2G"))
                .filteredOn(row -> !Double.isNaN(row.rated()))
                .hasSize(14)
                .allSatisfy(
                        row -> assertThat(row.modelled()).as("%s", row).isCloseTo(row.rated(), withinPercentage(20)));
    }
}

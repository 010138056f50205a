package dev.dreamdisk.tools.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Dreamdisk;
import dev.dreamdisk.tools.harness.Require;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WornDriveIT {
    private static final String FIO =
            "fio --name=t --ioengine=nbd --uri=\"$uri\" --output-format=json --output=fio.json ";

    @TempDir
    Path directory;

    /**
     * A reply never comes before its modelled time, so these lower bounds hold on any machine. Park et al. measured 10 to 16
     * steps at this age, each of which takes at least 77 + 36 us.
     */
    @Test
    void fioFeelsTheRetriesOfAnOldTlcDriveAndStillGetsItsData() throws Exception {
        Require.tools("fio");
        Path image = directory.resolve("d.img");
        Cli.run("create", image, "--size=16M", "--set=chip=tlc-ct", "--set=read_retry=walk", "--set=pcm_mode=off")
                .ok();
        Cli.run("age", image, "--cycles=1000").ok();
        String job = FIO + "--rw=write --bs=4k --size=3M --verify=crc32c ";
        Dreamdisk.run(directory, "serve", "d.img", "--run", job + "--do_verify=0")
                .ok();
        Cli.run("age", image, "--idle=1y").ok();
        Dreamdisk.run(directory, "serve", "d.img", "--timing=real", "--run", job + "--verify_only")
                .ok();
        JsonNode reads = new ObjectMapper()
                .readTree(directory.resolve("fio.json").toFile())
                .at("/jobs/0/read");
        assertThat(reads.at("/total_ios").asLong()).isEqualTo(768);
        assertThat(reads.at("/lat_ns/min").asDouble()).isGreaterThan(10 * (77 + 36) * 1000);
    }
}

package dev.dreamdisk.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Dreamdisk;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeScaleIT {
    @TempDir
    Path directory;

    /** The drive is served for longer than its command sleeps, and for less than the server runs, on any machine. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1_000_000})
    void theDeviceClockRunsSoManyTimesAsFast(int scale) throws Exception {
        long startNanos = System.nanoTime();
        Dreamdisk.run(directory, "serve", "d.img", "--size=16M", "--time-scale=" + scale, "--run", "sleep 0.1")
                .ok();
        double serverSeconds = (System.nanoTime() - startNanos) / 1e9;
        double deviceSeconds = Cli.run("wear", directory.resolve("d.img"), "--json")
                .ok()
                .json()
                .get("device_seconds")
                .asDouble();
        assertThat(deviceSeconds).isBetween(0.1 * scale, serverSeconds * scale);
    }

    @Test
    void theClockCannotRunBackwards() throws Exception {
        Dreamdisk.run(directory, "serve", "d.img", "--time-scale=-1", "--run", "true")
                .refused(2, "--time-scale", "0 to 1e9");
        assertThat(directory).isEmptyDirectory();
    }
}

package dev.dreamdisk.tools.replay;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.dreamdisk.hfsl.drive.TracedDrive;
import dev.dreamdisk.hfsl.settings.Settings;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SeriesSamplerTest {
    /** Work is counted as memory allocated. A survey takes over 100 bytes for each block, and a row is to take under 10. */
    @Test
    void aRowDoesNotSurveyTheDrive() throws IOException {
        TracedDrive traced = new TracedDrive(Settings.of(Map.of("profile", "sata", "size", "256G")), page -> 4096);
        SeriesSampler sampler = new SeriesSampler(100, 0);
        sampler.note(traced);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        IntStream.range(0, 50).forEach(row -> sampler.note(traced));
        long bytesPerRow = (threads.getCurrentThreadAllocatedBytes() - before) / 50;
        assertThat(bytesPerRow)
                .isBetween(1L, 10L * traced.drive().status().blocks().size());
    }
}

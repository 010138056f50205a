package dev.dreamdisk.tools.attach;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TmpfsImageTest {
    private static final long MIB = 1 << 20;

    @TempDir
    Path root;

    @Test
    void anImageThatJustFitsGetsNoWarning() {
        assertThat(new TmpfsImage(100 * MIB, 100 * MIB, 100 * MIB).warning()).isEmpty();
    }

    @Test
    void theWarningNamesTheTighterLimit() {
        assertThat(new TmpfsImage(300 * MIB, 500 * MIB, 100 * MIB).warning().orElseThrow())
                .contains("grow by 300 MiB", "100 MiB of memory", "OOM killer");
        assertThat(new TmpfsImage(300 * MIB, 200 * MIB, 500 * MIB).warning().orElseThrow())
                .contains("200 MiB is free there", "writes may fail");
    }

    @Test
    void swapCountsAsMemory() throws IOException {
        write(
                "proc/meminfo",
                "MemFree:   100 kB",
                "MemAvailable:    2048 kB",
                "SwapTotal: 9000 kB",
                "SwapFree:  1024 kB");
        write("proc/self/cgroup", "4:memory:/old");
        assertThat(TmpfsImage.availableBytes(root)).isEqualTo(3 * MIB);
    }

    @Test
    void theTightestControlGroupLimitsMemory() throws IOException {
        write("proc/meminfo", "MemAvailable: 102400 kB", "SwapFree: 0 kB");
        write("proc/self/cgroup", "1:name=systemd:/", "0::/outer/middle/inner");
        write("sys/fs/cgroup/outer/memory.max", Long.toString(9 * MIB));
        write("sys/fs/cgroup/outer/middle/memory.max", Long.toString(7 * MIB));
        write("sys/fs/cgroup/outer/middle/inner/memory.max", "max");
        write("sys/fs/cgroup/other/memory.max", Long.toString(MIB));
        assertThat(TmpfsImage.availableBytes(root)).isEqualTo(7 * MIB);
    }

    private void write(String name, String... lines) throws IOException {
        Path file = root.resolve(name);
        Files.createDirectories(file.getParent());
        Files.write(file, List.of(lines));
    }
}

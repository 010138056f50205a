package dev.dreamdisk.tools.trace.format;

import static dev.dreamdisk.tools.trace.Traces.line;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.dreamdisk.tools.trace.line.TraceLine;
import dev.dreamdisk.tools.trace.line.WordCache;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class DeviceNamesTest {
    private final DeviceNames devices = new DeviceNames();

    @Test
    void devicesAreNumberedAsTheyAppearAndKnownByEachSpelling() throws IOException {
        TraceLine line = line("b a A");
        assertThat(devices.find(line, 0, 1)).isEqualTo(WordCache.UNKNOWN);
        assertThat(List.of(devices.add(line, 0, 1, "b"), devices.add(line, 2, 3, "a"), devices.add(line, 4, 5, "a")))
                .containsExactly(0, 1, 1);
        assertThat(devices.find(line("A"), 0, 1)).isEqualTo(1);
        assertThat(devices.names()).containsExactly("b", "a");
    }

    @Test
    void aNameHasALimit() throws IOException {
        assertThat(devices.add(line("x"), 0, 1, "x".repeat(1024))).isZero();
        assertThatIOException()
                .isThrownBy(() -> devices.add(line("y"), 0, 1, "y".repeat(1025)))
                .withMessageContaining("longer than 1024");
    }

    @Test
    void aColumnOfOffsetsCannotPassForDevicesForLong() throws IOException {
        for (int device = 0; device < 65_536; device++) {
            TraceLine line = line(Integer.toString(device));
            devices.add(line, 0, line.end, line.text());
        }
        assertThatIOException()
                .isThrownBy(() -> devices.add(line("x"), 0, 1, "x"))
                .withMessageContaining("more than 65536 devices");
    }
}

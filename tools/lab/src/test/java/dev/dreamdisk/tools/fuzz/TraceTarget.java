package dev.dreamdisk.tools.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.load.LoadedTrace;
import dev.dreamdisk.tools.trace.load.Spool;
import java.io.ByteArrayInputStream;
import java.io.IOException;

/** The input is a trace. It gives sane requests, or a message that names it. */
public final class TraceTarget {
    private TraceTarget() {}

    static byte[] seed() {
        return "time (ms),op,offset,bytes\n1,write,4096,512\n2.5,R,0,4096\n".getBytes(UTF_8);
    }

    public static void fuzzerTestOneInput(byte[] input) {
        try (Spool spool = new Spool()) {
            LoadedTrace trace =
                    LoadedTrace.read(new ByteArrayInputStream(input), "trace", TraceOptions.DEFAULTS, spool);
            long[] before = {0};
            spool.forEach(request -> {
                assertThat(request.timeNanos).isGreaterThanOrEqualTo(before[0]);
                assertThat(Math.min(request.offsetBytes, request.lengthBytes)).isNotNegative();
                assertThat(request.device).isBetween(0, trace.devices().size() - 1);
                before[0] = request.timeNanos;
                return true;
            });
        } catch (IOException refused) {
            assertThat(refused.getMessage()).contains("trace");
        }
    }
}

package dev.dreamdisk.tools.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.text.LineReader;
import dev.dreamdisk.tools.trace.Request;
import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.TraceReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;

/** The input is a trace. It gives sane requests, or a message that names it. */
public final class TraceTarget {
    private TraceTarget() {}

    static byte[] seed() {
        return "time (ms),op,offset,bytes\n1,write,4096,512\n2.5,R,0,4096\n".getBytes(UTF_8);
    }

    public static void fuzzerTestOneInput(byte[] input) {
        try (LineReader lines = LineReader.of(new ByteArrayInputStream(input), "trace")) {
            TraceReader reader = new TraceReader(lines, TraceOptions.DEFAULTS);
            long before = 0;
            for (Request request = new Request(); reader.next(request); before = request.timeNanos) {
                assertThat(request.timeNanos).isGreaterThanOrEqualTo(before);
                assertThat(Math.min(request.offsetBytes, request.lengthBytes)).isNotNegative();
                assertThat(request.device).isBetween(0, reader.devices().size() - 1);
            }
            reader.notes();
        } catch (IOException refused) {
            assertThat(refused.getMessage()).contains("trace");
        }
    }
}

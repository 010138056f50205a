package dev.dreamdisk.tools.trace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.dreamdisk.tools.trace.line.TraceLine;
import dev.dreamdisk.tools.trace.load.LoadedTrace;
import dev.dreamdisk.tools.trace.load.Spool;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reads traces that a test spells out. */
public final class Traces {
    /**
     * All that a reader made of a trace.
     *
     * @param requests each as {@code OPERATION DEVICE:OFFSET+LENGTH @SECONDS}, in bytes, and then its flags
     * @param notes one a line
     */
    public record Reading(
            TraceFormat format,
            TraceUnits units,
            List<String> requests,
            List<Long> nanos,
            List<String> devices,
            String notes) {}

    private Traces() {}

    /** Each flag is as on the command line, like {@code --units time=ms,size=4K}. */
    public static Reading read(String trace, String... flags) throws IOException {
        return read(trace.getBytes(UTF_8), flags);
    }

    public static Reading read(byte[] trace, String... flags) throws IOException {
        try (Spool spool = new Spool()) {
            return reading(LoadedTrace.read(new ByteArrayInputStream(trace), "t", options(flags), spool), spool);
        }
    }

    public static Reading read(List<Path> files, String... flags) throws IOException {
        try (Spool spool = new Spool()) {
            return reading(LoadedTrace.read(files, options(flags), null, spool), spool);
        }
    }

    private static Reading reading(LoadedTrace trace, Spool spool) throws IOException {
        List<String> requests = new ArrayList<>();
        List<Long> nanos = new ArrayList<>();
        spool.forEach(request -> requests.add(describe(request)) && nanos.add(request.timeNanos));
        return new Reading(
                trace.format(), trace.units(), requests, nanos, trace.devices(), String.join("\n", trace.notes()));
    }

    public static Path sample(String name) {
        return Path.of(System.getProperty("dreamdisk.root"))
                .resolve("tools/trace/src/test/resources/traces")
                .resolve(name);
    }

    /** Asserts that the reading ends at this line, with the cause in its message. */
    public static void assertRefused(String trace, int line, String cause, String... flags) {
        assertThatIOException()
                .isThrownBy(() -> read(trace, flags))
                .withMessageStartingWith("t, line " + line + ": ")
                .withMessageContaining(cause);
    }

    static TraceOptions options(String... flags) {
        Map<String, String> given = new HashMap<>();
        for (String flag : flags) {
            given.put(flag.split(" ", 2)[0], flag.substring(flag.indexOf(' ') + 1));
        }
        String format = given.get("--format");
        return new TraceOptions(
                format == null ? null : TraceFormat.valueOf(format.toUpperCase(Locale.ROOT)),
                pairs(given.get("--columns")),
                pairs(given.get("--units")),
                pairs(given.get("--operations")),
                given.get("--event"),
                given.containsKey("--order")
                        ? Order.valueOf(given.get("--order").toUpperCase(Locale.ROOT))
                        : null,
                given.get("--max-pause"),
                given.containsKey("--skip-damaged"));
    }

    /** Line 1 of the file {@code t}. It fills its array, so a look past either end throws. */
    public static TraceLine line(String text) {
        TraceLine line = new TraceLine("t");
        line.bytes = text.getBytes(UTF_8);
        line.end = line.bytes.length;
        line.number = 1;
        return line;
    }

    private static Map<String, String> pairs(String text) {
        Map<String, String> pairs = new HashMap<>();
        for (String pair : text == null ? new String[0] : text.split(",")) {
            pairs.put(pair.split("=")[0], pair.split("=")[1]);
        }
        return pairs;
    }

    private static String describe(TraceRequest request) {
        return request.operation.name().toLowerCase(Locale.ROOT) + " " + request.device + ":" + request.offsetBytes
                + "+" + request.lengthBytes + " @"
                + BigDecimal.valueOf(request.timeNanos, 9).stripTrailingZeros().toPlainString()
                + (request.flushFirst ? " preflush" : "") + (request.fua ? " fua" : "");
    }
}

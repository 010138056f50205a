package dev.dreamdisk.tools.summary;

import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.Json;
import dev.dreamdisk.tools.trace.Totals;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.load.LoadedTrace;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Shows how a trace was read and what it holds, so that a wrong guess is plain to see. */
public record TraceSummary(LoadedTrace trace, Totals totals) {
    /** Three or four sentences, each from a new line. {@code depth} is the replay's, or 0 if it follows the times. */
    public String text(int depth) {
        List<String> moved =
                new ArrayList<>(List.of(moved(TraceOperation.WRITE, "write"), moved(TraceOperation.READ, "read")));
        if (totals.count(TraceOperation.TRIM) > 0) {
            moved.add(moved(TraceOperation.TRIM, "trim"));
        }
        long flushes = totals.count(TraceOperation.FLUSH) + totals.preflushes();
        if (flushes > 0) {
            moved.add(Human.number((double) flushes) + (flushes == 1 ? " flush" : " flushes"));
        }
        if (totals.fuaWrites() > 0) {
            moved.add(Human.number((double) totals.fuaWrites()) + " with FUA");
        }
        return line(trace.name() + ": " + counted(totals.count(), "request") + " in " + Human.duration(totals.seconds())
                        + ", spanning " + Human.bytes((double) totals.spanBytes()) + " of "
                        + counted(totals.devices(), "device"))
                + line(String.join(", ", moved))
                + line("Read as " + trace.format()
                        + (trace.files() > 1 ? ", from " + counted(trace.files(), "file") : "") + ": " + units(depth))
                + (trace.columns().isEmpty() ? "" : line(columns()));
    }

    private String units(int depth) {
        return trace.units().hasTimes()
                ? trace.units().toString()
                : "no times, so replayed at depth " + depth + "; "
                        + trace.units().ofAddresses();
    }

    private String columns() {
        return trace.columns().entrySet().stream()
                .map(column -> column.getKey() + " from " + column.getValue())
                .collect(Collectors.joining(", ", "Took the ", ""));
    }

    public void putInto(Json json) {
        json.put("name", trace.name())
                .put("format", trace.format())
                .put("devices", trace.devices())
                .put("requests", totals.count())
                .put("reads", totals.count(TraceOperation.READ))
                .put("writes", totals.count(TraceOperation.WRITE))
                .put("trims", totals.count(TraceOperation.TRIM))
                .put("flushes", totals.count(TraceOperation.FLUSH))
                .put("seconds", totals.seconds())
                .put("preflushes", totals.preflushes())
                .put("fua_writes", totals.fuaWrites())
                .put("bytes_read", totals.bytes(TraceOperation.READ))
                .put("bytes_written", totals.bytes(TraceOperation.WRITE))
                .put("bytes_trimmed", totals.bytes(TraceOperation.TRIM))
                .put("span_bytes", totals.spanBytes())
                .put("files", trace.files());
        json.child("units")
                .put("time_ns", trace.units().timeNanos())
                .put("offset_bytes", trace.units().offsetBytes())
                .put("size_bytes", trace.units().sizeBytes());
        List<Json> columns = new ArrayList<>();
        trace.columns()
                .forEach((role, column) -> columns.add(new Json()
                        .put("role", role)
                        .put("number", column.number())
                        .put("name", column.name())));
        json.put("columns", columns);
    }

    private String moved(TraceOperation operation, String noun) {
        long count = totals.count(operation);
        return counted(count, noun) + (count == 0 ? "" : " of " + Human.bytes((double) totals.bytes(operation)));
    }

    private static String counted(long count, String noun) {
        return Human.number((double) count) + " " + noun + (count == 1 ? "" : "s");
    }

    private static String line(String text) {
        return Human.wrap("", text) + "\n";
    }
}

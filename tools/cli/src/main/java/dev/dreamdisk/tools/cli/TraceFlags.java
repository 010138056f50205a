package dev.dreamdisk.tools.cli;

import dev.dreamdisk.tools.trace.Order;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.load.LoadedTrace;
import dev.dreamdisk.tools.trace.load.Spool;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read a trace. */
final class TraceFlags {
    @Option(
            names = "--format",
            paramLabel = "F",
            description = "One of ${COMPLETION-CANDIDATES}. Default: whichever the trace is.")
    private @Nullable TraceFormat format;

    @Option(
            names = "--columns",
            paramLabel = "ROLE=NAME",
            split = ",",
            description =
                    "CSV columns by name or number, like time=1,operation=Type,offset=LBA,size=4,device=2; also host, event and fua. time=none ignores the times.")
    private Map<String, String> columns = new LinkedHashMap<>();

    @Option(
            names = "--units",
            paramLabel = "ROLE=UNIT",
            split = ",",
            description = "Like time=ms,offset=sectors,size=bytes.")
    private Map<String, String> units = new LinkedHashMap<>();

    @Option(
            names = "--operations",
            paramLabel = "CODE=WHAT",
            split = ",",
            description = "Like 0=read,1=write; also trim, flush and skip.")
    private Map<String, String> operations = new LinkedHashMap<>();

    @Option(
            names = "--event",
            paramLabel = "D|Q|C|I",
            description =
                    "The events that count as requests: issued, queued, completed or inserted. Default: D, if there are any.")
    private @Nullable String event;

    @Option(
            names = "--device",
            paramLabel = "NAME",
            description = "Replay only this device. Default: all, laid end to end.")
    private @Nullable String device;

    @Option(
            names = "--order",
            paramLabel = "time|given",
            description =
                    "Sort all requests by time, or run files and lines in turn. Default: files and dated lines by time.")
    private @Nullable Order order;

    @Option(
            names = "--max-pause",
            paramLabel = "TIME",
            description = "Leave out longer pauses, as when a clock was set. Like 30s, 1h or 365d.")
    private @Nullable String maxPause;

    @Option(
            names = "--skip-damaged",
            description =
                    "Leave out and count the lines that cannot be read, up to a tenth, and such files among several.")
    private boolean skipDamaged;

    LoadedTrace read(List<Path> trace, Spool into) throws IOException {
        return LoadedTrace.read(
                trace,
                new TraceOptions(format, columns, units, operations, event, order, maxPause, skipDamaged),
                device,
                into);
    }
}

package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.BlockEvent;
import dev.dreamdisk.tools.trace.ColumnRole;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.line.ReadNotes;
import dev.dreamdisk.tools.trace.line.TraceLine;
import dev.dreamdisk.tools.trace.line.WordCache;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The kernel's tracepoints, as ftrace, {@code trace-cmd report} and {@code perf script} print them: {@code ... TIME:
 * EVENT: MAJOR,MINOR RWBS ... SECTOR + SECTORS ...}. What stands before the time differs by tool and option, and a task's
 * name may hold anything, so a line is read from its time on.
 */
final class TracepointParser extends KernelTextParser {
    private static final Pattern EVENT_LINE = Pattern.compile(
            "(?i)(\\[\\d+]\\s+(\\S+\\s+)?\\d+([.,]\\d+)?:\\s+(\\d+\\s+)?(\\w+:(?<perf>\\w+:)?|\\d+,\\d+\\s+[A-Z]{1,2})(\\s|$))"
                    + "|(\\s(?<perfBlock>block:)?block_(rq|bio)_\\w+:\\s)");
    private static final Pattern PART_OF_AN_EVENT = Pattern.compile("(?i)block_(rq|bio)_\\w+:|\\d \\+ \\d");

    private final EventNames names = new EventNames(name ->
            name.matches("(?i)(block:)?block_\\w+:") ? BlockEvent.named(name.substring(0, name.length() - 1)) : null);
    private final boolean timeUnitGiven;
    private final ReadNotes.LineCounter otherTracepoints;
    private final ReadNotes.LineCounter otherLines;
    private final LostEventReports losses;

    TracepointParser(TraceFormat format, ReadContext context) {
        super(format, context);
        timeUnitGiven = context.options().units.containsKey(ColumnRole.TIME);
        otherTracepoints = notes.tally("left out as a tracepoint that shows no request");
        otherLines = notes.tally("left out as a title or a call stack");
        losses = new LostEventReports(notes);
    }

    /** Null for a line of neither tool. Only perf puts the subsystem before an event's name. */
    static @Nullable TraceFormat formatOf(TraceLine line) {
        if (!line.contains(':')) {
            return null;
        }
        Matcher matcher = EVENT_LINE.matcher(line.text());
        if (!matcher.find()) {
            return null;
        }
        return matcher.group("perf") == null && matcher.group("perfBlock") == null
                ? TraceFormat.FTRACE
                : TraceFormat.PERF;
    }

    @Override
    boolean parse(TraceLine line, TraceRequest request) throws IOException {
        fields.split(line, Integer.MAX_VALUE);
        int time = 0;
        while (time < fields.count() - 1 && !(startsWithDigit(time) && endsWithColon(time))) {
            time++;
        }
        if (time == fields.count() - 1) {
            leaveOut(line);
            return false;
        }
        fields.dropLastByte(time);
        int name = time + 1;
        if (startsWithDigit(name) && name + 2 < fields.count()) {
            // The blk tracer prints a device and blkparse's letters here, and perf may print a period.
            int device = deviceIn(name);
            if (device != WordCache.UNKNOWN) {
                return readLettered(time, device, name + 1, request);
            }
            name++;
        }
        BlockEvent event = names.in(fields, name);
        if (event == null) {
            otherTracepoints.add(line);
            return false;
        }
        int device = name + 2 < fields.count() ? deviceIn(name + 1) : WordCache.UNKNOWN;
        if (device == WordCache.UNKNOWN) {
            throw malformed();
        }
        if (!begin(event, device, request)) {
            return false;
        }
        checkIsSeconds(time);
        return readRequest(time, name + 2, plusAfter(name + 3), request);
    }

    private void leaveOut(TraceLine line) throws IOException {
        if (line.contains('\0')) {
            throw line.zeroed();
        }
        // Call stacks start with a tab, and are most of a file that has them.
        boolean inStack = line.bytes[line.start] == '\t' && !line.contains(',');
        if (!inStack && PART_OF_AN_EVENT.matcher(line.text()).find()) {
            throw malformed();
        }
        if (inStack || !losses.areReportedBy(line)) {
            otherLines.add(line);
        }
    }

    /** The clocks {@code x86-tsc} and {@code counter} print whole numbers. */
    private void checkIsSeconds(int time) throws IOException {
        if (!timeUnitGiven && !fields.contains(time, '.') && !fields.contains(time, ',')) {
            throw fields.line()
                    .error("the time " + TraceLine.quote(fields.text(time))
                            + " is not in seconds; record with the default"
                            + " trace_clock and no latency-format, or for plain numbers give --units time=UNIT");
        }
    }

    private int plusAfter(int sector) throws IOException {
        for (int field = sector + 1; field < fields.count() - 1; field++) {
            if (fields.is(field, "+")) {
                return field;
            }
        }
        throw malformed();
    }

    private boolean startsWithDigit(int field) {
        byte first = fields.length(field) == 0 ? 0 : fields.line().bytes[fields.start(field)];
        return first >= '0' && first <= '9';
    }

    private boolean endsWithColon(int field) {
        return fields.line().bytes[fields.end(field) - 1] == ':';
    }

    @Override
    IOException malformed() {
        return fields.line()
                .damaged("expected TIME: EVENT: MAJOR,MINOR RWBS and then SECTOR + SECTORS, as ftrace, trace-cmd report"
                        + " and perf script print by default; mend or remove the line");
    }
}

package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.TraceUnits;
import dev.dreamdisk.tools.trace.Units;
import dev.dreamdisk.tools.trace.line.LineFields;
import dev.dreamdisk.tools.trace.line.ReadNotes;
import dev.dreamdisk.tools.trace.line.TraceLine;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Windows events as {@code xperf} dumps them. Each kind of row has columns of its own, which a block at the top names.
 * A disk's row is written when its request completes.
 */
final class EtwParser extends LineParser {
    private static final Pattern DISK_ROW =
            Pattern.compile("(?i)[\\s\"]*Disk(Read|Write|Flush)(Init)?[ \"]*(?<separator>[,;\\t])"
                    + "[ \"]*(TimeStamp|\\d+)[ \"]*\\k<separator>[^,;\\t]*\\(.*");

    private static final Pattern START = Pattern.compile("(?i)Trace Start: *(1[2-4]\\d{16})\\b");

    /** Where one kind of row has its fields, from 0. */
    private record RowColumns(int time, int disk, int offset, int size) {
        int count() {
            return 1 + Math.max(Math.max(time, disk), Math.max(offset, size));
        }
    }

    /** Until a header says otherwise, the columns are those of Microsoft's published server traces. */
    private final Map<TraceOperation, RowColumns> columns = new EnumMap<>(Map.of(
            TraceOperation.READ, new RowColumns(1, 8, 5, 6),
            TraceOperation.WRITE, new RowColumns(1, 8, 5, 6),
            TraceOperation.FLUSH, new RowColumns(1, 6, 0, 0)));

    private final LineFields fields;
    private final ReadNotes.LineCounter otherRows;
    private final LostEventReports losses;
    private final EtwStartTimes starts;

    EtwParser(List<TraceLine> head, ReadContext context) {
        super(TraceFormat.ETW, new TraceUnits(Units.MICROSECOND, 1, 1), context);
        fields = new LineFields(LineFields.separatorIn(head, DISK_ROW));
        otherRows = notes.tally("left out, as only DiskRead, DiskWrite and DiskFlush rows are requests");
        losses = new LostEventReports(notes);
        starts = context.starts;
    }

    static boolean recognises(TraceLine line) {
        String text = line.text();
        return text.strip().equalsIgnoreCase("BeginHeader")
                || DISK_ROW.matcher(text).matches();
    }

    @Override
    boolean parse(TraceLine line, TraceRequest request) throws IOException {
        fields.split(line, Integer.MAX_VALUE);
        TraceOperation operation = operation();
        RowColumns at = operation == null ? null : columns.get(operation);
        if (operation == null || at == null) {
            if (fields.contains(0, ':')) {
                readStart(line);
            }
            if (!(fields.contains(0, ':') && losses.areReportedBy(line))) {
                otherRows.add(line);
            }
            return false;
        }
        if (fields.count() > 1 && fields.is(1, "timestamp")) {
            define(operation);
            otherRows.add(line);
            return false;
        }
        if (fields.count() < at.count()) {
            throw line.damaged("expected at least " + at.count() + " fields and found " + fields.count()
                    + "; mend or remove the line");
        }
        request.operation = operation;
        if (operation != TraceOperation.FLUSH) {
            request.offsetBytes = numbers.bytes(fields, at.offset(), units.offsetBytes(), "offset");
            request.lengthBytes = numbers.bytes(fields, at.size(), units.sizeBytes(), "size");
        }
        request.device = devices.numbered(numbers.bytes(fields, at.disk(), 1, "disk"), Long::toString, line);
        request.timeNanos = timeIn(fields, at.time());
        return true;
    }

    /** The times of each piece count from its own start. */
    private void readStart(TraceLine line) {
        Matcher start = START.matcher(line.text());
        if (start.find()) {
            clock.startRunAt(starts.nanosSinceFirst(Long.parseLong(start.group(1))));
        }
    }

    private @Nullable TraceOperation operation() {
        if (fields.is(0, "diskwrite")) {
            return TraceOperation.WRITE;
        }
        return fields.is(0, "diskread") ? TraceOperation.READ : fields.is(0, "diskflush") ? TraceOperation.FLUSH : null;
    }

    /** The header leaves a gap where a flush has no offset and size, and the rows do not. */
    private void define(TraceOperation operation) throws IOException {
        List<String> names = fields.texts().stream()
                .filter(name -> !name.isEmpty())
                .map(name -> name.toLowerCase(Locale.ROOT))
                .toList();
        boolean flush = operation == TraceOperation.FLUSH;
        columns.put(
                operation,
                new RowColumns(
                        1,
                        find(names, "DiskNum"),
                        flush ? 0 : find(names, "ByteOffset"),
                        flush ? 0 : find(names, "IOSize")));
    }

    private int find(List<String> names, String name) throws IOException {
        int field = names.indexOf(name.toLowerCase(Locale.ROOT));
        if (field < 0) {
            throw fields.line().error("the header names no " + name + "; dump the trace with 'xperf -i FILE.etl'");
        }
        return field;
    }
}

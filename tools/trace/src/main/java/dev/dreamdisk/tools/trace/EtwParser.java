package dev.dreamdisk.tools.trace;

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
 * A disk's row is written when its request completes. One thread owns it.
 */
final class EtwParser extends LineParser {
    private static final Pattern DISK_ROW =
            Pattern.compile("(?i)[\\s\"]*Disk(Read|Write|Flush)(Init)?[ \"]*(?<separator>[,;\\t])"
                    + "[ \"]*(TimeStamp|\\d+)[ \"]*\\k<separator>[^,;\\t]*\\(.*");

    private static final Pattern START = Pattern.compile("(?i)Trace Start: *(1[2-4]\\d{16})\\b");

    /** The fields of one kind of row. */
    private record Columns(int time, int disk, int offset, int size) {
        int count() {
            return 1 + Math.max(Math.max(time, disk), Math.max(offset, size));
        }
    }

    /** Those of the published server traces, for a piece that has lost the block. */
    private final Map<Operation, Columns> columns = new EnumMap<>(Map.of(
            Operation.READ, new Columns(1, 8, 5, 6),
            Operation.WRITE, new Columns(1, 8, 5, 6),
            Operation.FLUSH, new Columns(1, 6, 0, 0)));

    private final Fields fields;
    private final Notes.Tally otherRows;
    private final Losses losses;
    private final StartTimes starts;

    EtwParser(List<Line> head, Context context) {
        super(TraceFormat.ETW, new TraceUnits(Units.MICROSECOND, 1, 1), context);
        fields = new Fields(Fields.separatorIn(head, DISK_ROW));
        otherRows = notes.tally("left out, as only DiskRead, DiskWrite and DiskFlush rows are requests");
        losses = new Losses(notes);
        starts = context.starts();
    }

    static boolean recognises(Line line) {
        String text = line.text();
        return text.strip().equalsIgnoreCase("BeginHeader")
                || DISK_ROW.matcher(text).matches();
    }

    @Override
    boolean parse(Line line, Request request) throws IOException {
        fields.split(line, Integer.MAX_VALUE);
        Operation operation = operation();
        Columns at = operation == null ? null : columns.get(operation);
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
        if (operation != Operation.FLUSH) {
            request.offsetBytes = numbers.bytes(fields, at.offset(), units.offsetBytes(), "offset");
            request.lengthBytes = numbers.bytes(fields, at.size(), units.sizeBytes(), "size");
        }
        request.device = devices.numbered(numbers.bytes(fields, at.disk(), 1, "disk"), Long::toString, line);
        request.timeNanos = timeIn(fields, at.time());
        return true;
    }

    /** The times of each piece count from its own start. */
    private void readStart(Line line) {
        Matcher start = START.matcher(line.text());
        if (start.find()) {
            clock.startRunAt(starts.nanosSinceFirst(Long.parseLong(start.group(1))));
        }
    }

    private @Nullable Operation operation() {
        if (fields.is(0, "diskwrite")) {
            return Operation.WRITE;
        }
        return fields.is(0, "diskread") ? Operation.READ : fields.is(0, "diskflush") ? Operation.FLUSH : null;
    }

    /** The header leaves a gap where a flush has no offset and size, and the rows do not. */
    private void define(Operation operation) throws IOException {
        List<String> names = fields.texts().stream()
                .filter(name -> !name.isEmpty())
                .map(name -> name.toLowerCase(Locale.ROOT))
                .toList();
        boolean flush = operation == Operation.FLUSH;
        columns.put(
                operation,
                new Columns(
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

package dev.dreamdisk.tools.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * fio's iolog: {@code [TIME] FILE add|open|close} and {@code [TIME] FILE ACTION OFFSET LENGTH}. Version 3 has the time,
 * in microseconds, and version 2 has the action {@code wait}. One thread owns it.
 */
final class FioParser extends LineParser {
    private static final Pattern FIRST_LINE = Pattern.compile("(?i)\\s*fio\\s+version\\s+(\\d{1,4})\\s+iolog\\s*");

    private final Fields fields = new Fields(Fields.BLANKS);
    private final long timeUnitNanos;
    private final long offsetUnitBytes;
    private final long sizeUnitBytes;
    private final Notes.Tally appended;
    private boolean timed;
    private boolean started;
    private boolean hasClock;
    private long waited;

    FioParser(TraceOptions options, Notes notes) {
        super(notes);
        timeUnitNanos = options.unit(Column.TIME, Units.MICROSECOND);
        offsetUnitBytes = options.unit(Column.OFFSET, 1);
        sizeUnitBytes = options.unit(Column.SIZE, 1);
        appended = notes.tally("another log starts here, as fio appends to an old file; all were replayed in turn");
    }

    static boolean recognises(Line line) {
        return FIRST_LINE.matcher(line.text()).matches();
    }

    @Override
    TraceFormat format() {
        return TraceFormat.FIO;
    }

    @Override
    boolean parse(Line line, Request request) throws IOException {
        fields.split(line, timed ? 2 : 1);
        int last = fields.count() - 1;
        int file = timed ? 1 : 0;
        if (fields.is(last, "iolog") && startLog(line)) {
            return false;
        }
        if (last > file && (fields.is(last, "add") || fields.is(last, "open") || fields.is(last, "close"))) {
            return false;
        }
        // A file's name may hold blanks, so the fields are counted from the end.
        int action = last - 2;
        if (action <= file) {
            throw line.error(
                    "expected " + (timed ? "TIME " : "") + "FILE ACTION OFFSET LENGTH; mend or remove the line");
        }
        if (fields.is(action, "wait") && !timed) {
            waited = Math.min(waited + numbers.bytes(fields, action + 1, 1, "wait"), Numbers.MAX_BYTES);
            hasClock = true;
            return false;
        }
        request.operation = operation(action);
        request.offsetBytes = numbers.bytes(fields, action + 1, offsetUnitBytes, "offset");
        request.lengthBytes = numbers.bytes(fields, action + 2, sizeUnitBytes, "length");
        request.device = device(line, fields.start(file), fields.end(action - 1));
        if (timed) {
            numbers.time(fields, 0);
            request.timeNanos = clock.moveTo(numbers.timeWhole, numbers.timeBillionths, timeUnitNanos, line);
        } else {
            request.timeNanos = clock.moveTo(waited, 0, timeUnitNanos, line);
        }
        return true;
    }

    private boolean startLog(Line line) throws IOException {
        Matcher first = FIRST_LINE.matcher(line.text());
        if (!first.matches()) {
            return false;
        }
        timed = first.group(1).equals("3");
        if (!timed && !first.group(1).equals("2")) {
            throw line.error("this is an iolog of version " + first.group(1) + "; versions 2 and 3 can be read");
        }
        if (started) {
            appended.add(line);
            clock.restart();
        }
        started = true;
        hasClock |= timed;
        return true;
    }

    private Operation operation(int action) throws IOException {
        if (fields.is(action, "write")) {
            return Operation.WRITE;
        }
        if (fields.is(action, "read")) {
            return Operation.READ;
        }
        if (fields.is(action, "trim")) {
            return Operation.TRIM;
        }
        if (fields.is(action, "sync") || fields.is(action, "datasync") || fields.is(action, "sync_file_range")) {
            return Operation.FLUSH;
        }
        throw fields.line()
                .error("the action " + Line.quote(fields.text(action)) + " is not read, write, trim, sync"
                        + (timed ? " or datasync" : ", datasync or wait") + "; mend or remove the line");
    }

    private int device(Line line, int from, int to) throws IOException {
        int known = devices.find(line, from, to);
        return known >= 0 ? known : devices.add(line, from, to, new String(line.bytes, from, to - from, UTF_8));
    }

    @Override
    void finish() {
        if (!hasClock) {
            notes.add("the log has no times, so the drive never rests; fio 3.31 and later write them");
        }
    }
}

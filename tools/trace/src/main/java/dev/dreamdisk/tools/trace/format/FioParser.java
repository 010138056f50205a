package dev.dreamdisk.tools.trace.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.TraceUnits;
import dev.dreamdisk.tools.trace.Units;
import dev.dreamdisk.tools.trace.line.LineFields;
import dev.dreamdisk.tools.trace.line.NumberReader;
import dev.dreamdisk.tools.trace.line.ReadNotes;
import dev.dreamdisk.tools.trace.line.TraceLine;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * fio's iolog: {@code [TIME] FILE add|open|close} and {@code [TIME] FILE ACTION OFFSET LENGTH}. Version 3 has the time,
 * in microseconds, and version 2 has the action {@code wait}.
 */
final class FioParser extends LineParser {
    private static final Pattern FIRST_LINE = Pattern.compile("(?i)\\s*fio\\s+version\\s+(\\d{1,4})\\s+iolog\\s*");

    /** The null engine logs the last request of each batch twice. Fewer twins than these limits allow are chance. */
    private static final int MAX_BATCH = 64;

    private static final int MIN_TWINS = 3;

    private final LineFields fields = new LineFields(LineFields.BLANKS);
    private final ReadNotes.LineCounter appended;
    private final ReadNotes.LineCounter writebacks;
    private final TraceRequest previous = new TraceRequest();
    private boolean timed;
    private boolean started;
    private boolean hasClock;
    private long waited;
    private long timesInARow;
    private long twins;
    private long transfers;

    FioParser(ReadContext context) {
        super(TraceFormat.FIO, new TraceUnits(Units.MICROSECOND, 1, 1), context);
        appended = notes.tally("another log starts here, as fio appends to an old file; all were replayed in turn");
        writebacks = notes.tally("left out, as sync_file_range only starts writeback, and flushes no drive");
    }

    static boolean recognises(TraceLine line) {
        return FIRST_LINE.matcher(line.text()).matches();
    }

    @Override
    boolean parse(TraceLine line, TraceRequest request) throws IOException {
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
            throw line.damaged(
                    "expected " + (timed ? "TIME " : "") + "FILE ACTION OFFSET LENGTH; mend or remove the line");
        }
        if (fields.is(action, "wait") && !timed) {
            waited = Math.min(waited + numbers.bytes(fields, action + 1, 1, "wait"), NumberReader.MAX_BYTES);
            return false;
        }
        if (fields.is(action, "sync_file_range")) {
            writebacks.add(line);
            return false;
        }
        request.operation = operation(action);
        request.offsetBytes = numbers.bytes(fields, action + 1, units.offsetBytes(), "offset");
        request.lengthBytes = numbers.bytes(fields, action + 2, units.sizeBytes(), "length");
        request.device = device(line, fields.start(file), fields.end(action - 1));
        request.timeNanos = timed ? timeIn(fields, 0) : clock.moveTo(waited, 0, units.timeNanos(), line);
        hasClock |= timed || request.timeNanos > 0;
        if (request.operation != TraceOperation.FLUSH) {
            countTwins(request);
        }
        return true;
    }

    private void countTwins(TraceRequest request) {
        boolean same = request.operation == previous.operation
                && request.device == previous.device
                && request.offsetBytes == previous.offsetBytes
                && request.lengthBytes == previous.lengthBytes;
        timesInARow = same ? timesInARow + 1 : 1;
        twins += timesInARow == 2 ? 1 : timesInARow == 3 ? -1 : 0;
        transfers++;
        previous.operation = request.operation;
        previous.device = request.device;
        previous.offsetBytes = request.offsetBytes;
        previous.lengthBytes = request.lengthBytes;
    }

    private boolean startLog(TraceLine line) throws IOException {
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
            firstTimes.clear();
        }
        started = true;
        return true;
    }

    private TraceOperation operation(int action) throws IOException {
        if (fields.is(action, "write")) {
            return TraceOperation.WRITE;
        }
        if (fields.is(action, "read")) {
            return TraceOperation.READ;
        }
        if (fields.is(action, "trim")) {
            return TraceOperation.TRIM;
        }
        if (fields.is(action, "sync") || fields.is(action, "datasync")) {
            return TraceOperation.FLUSH;
        }
        throw fields.line()
                .damaged("the action " + TraceLine.quote(fields.text(action)) + " is not read, write, trim, sync"
                        + (timed ? " or datasync" : ", datasync or wait") + "; mend or remove the line");
    }

    private int device(TraceLine line, int from, int to) throws IOException {
        int known = devices.find(line, from, to);
        return known >= 0 ? known : devices.add(line, from, to, new String(line.bytes, from, to - from, UTF_8));
    }

    @Override
    TraceUnits unitsFound() {
        return hasClock ? units : new TraceUnits(Units.NONE, units.offsetBytes(), units.sizeBytes());
    }

    @Override
    void finish() {
        // A job with rw_sequencer=identical writes the same log, so the twins cannot be dropped.
        if (twins >= MIN_TWINS && twins * MAX_BATCH >= transfers) {
            notes.add(
                    Human.format("%,d of %,d requests repeat the one before, and all were replayed;", twins, transfers)
                            + " if this log is of ioengine=null, which logs requests twice at an iodepth above 1, record it"
                            + " again with iodepth=1");
        }
        if (!hasClock) {
            notes.add(
                    "the log has no times, so it is replayed at a fixed depth and the drive never rests; fio 3.31 and later write them");
        }
    }
}

package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.RecordedArea;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.TraceUnits;
import dev.dreamdisk.tools.trace.line.LineFields;
import dev.dreamdisk.tools.trace.line.ReadNotes;
import dev.dreamdisk.tools.trace.line.TraceLine;
import dev.dreamdisk.tools.trace.table.OperationNames;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What {@code serve --record} writes: a line about the drive, a header, a comment if the drive was blank, and rows of
 * {@code time_ns,operation,offset,size,fua,stored}. Among them, {@code # layout} begins a list of areas that replaces any before it.
 */
final class RecordParser extends LineParser {
    private static final Pattern ANY_VERSION = Pattern.compile("(?i)\"?# dreamdisk record (\\d{1,4})\\b.*");
    private static final Pattern FIRST_LINE = Pattern.compile(
            "(?i)\"?# dreamdisk record 1, drive of (\\d{1,18}) bytes, 4096-byte pages compressed by \\w+[\\s\",;]*");
    private static final Pattern HEADER = Pattern.compile("(?i)\"?time_ns\"? *(?<separator>[,;\\t]).*");
    private static final Pattern BLANK_DRIVE =
            Pattern.compile("(?i)\"?# the drive was blank when this record began[\\s\",;]*");
    private static final Pattern LAYOUT = Pattern.compile(
            "(?i)\"?# layout(?: (?<filesystem>\\w{1,16}) (?<holds>\\w{1,32}) (?<start>\\d{1,18}) (?<end>\\d{1,18}))?[\\s\",;]*");

    /** Twice what a drive can know of. */
    private static final int MAX_AREAS = 1 << 18;

    private static final int PAGE_BYTES = TraceRequest.PAGE_BYTES;
    private static final int TIME = 0;
    private static final int OPERATION = 1;
    private static final int OFFSET = 2;
    private static final int SIZE = 3;
    private static final int FUA = 4;
    private static final int STORED = 5;

    private final LineFields fields;
    private final LineFields sizes = new LineFields(LineFields.BLANKS);
    private final TraceLine storedCell;
    private final OperationNames operations = new OperationNames(Map.of(), TraceOptions.DEFAULTS);
    private final ReadNotes.LineCounter cutShort;
    private final long driveBytes;
    private final List<RecordedArea> layout = new ArrayList<>();
    private boolean startsBlank;
    private boolean pastHead;

    RecordParser(TraceLine first, List<TraceLine> head, ReadContext context) throws IOException {
        super(TraceFormat.RECORD, new TraceUnits(1, 1, 1), context);
        Matcher matcher = FIRST_LINE.matcher(first.text());
        if (!matcher.matches()) {
            throw first.error(TraceLine.quote(first.text()) + " is not the first line of a record of version 1;"
                    + " replay it with the dreamdisk that wrote it");
        }
        driveBytes = Long.parseLong(matcher.group(1));
        fields = new LineFields(LineFields.separatorIn(head, HEADER));
        storedCell = new TraceLine(first.file);
        cutShort = notes.tally("left out, as the recording ended in the middle of it");
        devices.named("0", first);
    }

    static boolean recognises(TraceLine line) {
        return ANY_VERSION.matcher(line.text()).matches();
    }

    @Override
    long driveBytes() {
        return driveBytes;
    }

    @Override
    boolean startsBlank() {
        return startsBlank;
    }

    @Override
    List<RecordedArea> layout() {
        return List.copyOf(layout);
    }

    private static boolean saysBlank(TraceLine line) {
        return BLANK_DRIVE.matcher(line.text()).matches();
    }

    @Override
    boolean isComment(TraceLine line) {
        return super.isComment(line)
                && !recognises(line)
                && !saysBlank(line)
                && !LAYOUT.matcher(line.text()).matches();
    }

    @Override
    boolean parse(TraceLine line, TraceRequest request) throws IOException {
        fields.split(line, STORED);
        if (fields.is(TIME, "time_ns") || (line.contains('#') && recognises(line))) {
            return false;
        }
        if (line.contains('#') && saysBlank(line)) {
            // Of records that were joined with cat, only the first says how the replay starts.
            startsBlank |= !pastHead;
            return false;
        }
        if (line.contains('#') && readsAsLayout(line)) {
            return false;
        }
        pastHead = true;
        // A write's last size may have lost digits, so only its line end shows that it is whole.
        if (!line.ended && (fields.count() <= STORED || fields.is(OPERATION, "write"))) {
            cutShort.add(line);
            return false;
        }
        if (fields.count() <= STORED || fields.filledCount() > STORED + 1) {
            throw line.damaged("expected time_ns,operation,offset,size,fua,stored and found "
                    + TraceLine.quote(line.text()) + "; mend or remove the line");
        }
        request.operation =
                Objects.requireNonNull(operations.of(fields, OPERATION).operation());
        request.device = 0;
        request.offsetBytes = numbers.bytes(fields, OFFSET, 1, "offset");
        request.lengthBytes = numbers.bytes(fields, SIZE, 1, "size");
        if (request.offsetBytes + request.lengthBytes > driveBytes) {
            throw line.damaged("the request ends past the drive's " + driveBytes + " bytes; mend or remove the line");
        }
        request.fua = fields.is(FUA, "1");
        if (!request.fua && !fields.is(FUA, "0")) {
            throw line.damaged("fua is " + TraceLine.quote(fields.text(FUA)) + ", not 0 or 1; mend or remove the line");
        }
        readStoredSizes(line, request);
        request.timeNanos = timeIn(fields, TIME);
        return true;
    }

    private boolean readsAsLayout(TraceLine line) throws IOException {
        Matcher area = LAYOUT.matcher(line.text());
        if (!area.matches()) {
            return false;
        }
        if (!line.ended) {
            cutShort.add(line);
        } else if (area.group("holds") == null) {
            layout.clear();
        } else {
            long start = Long.parseLong(area.group("start"));
            long end = Long.parseLong(area.group("end"));
            if (start >= end || end > driveBytes || layout.size() == MAX_AREAS) {
                throw line.damaged(
                        "a layout has up to " + MAX_AREAS + " areas, each of which starts before it ends and lies in"
                                + " the drive's " + driveBytes + " bytes; mend or remove the line");
            }
            layout.add(new RecordedArea(
                    area.group("filesystem").toLowerCase(Locale.ROOT),
                    area.group("holds").toLowerCase(Locale.ROOT),
                    start,
                    end));
        }
        return true;
    }

    private void readStoredSizes(TraceLine line, TraceRequest request) throws IOException {
        storedCell.bytes = line.bytes;
        storedCell.start = fields.start(STORED);
        storedCell.end = fields.end(STORED);
        storedCell.number = line.number;
        sizes.split(storedCell, Integer.MAX_VALUE);
        long pages = request.operation != TraceOperation.WRITE || request.lengthBytes == 0
                ? 0
                : (request.offsetBytes + request.lengthBytes - 1) / PAGE_BYTES - request.offsetBytes / PAGE_BYTES + 1;
        if (sizes.count() != pages) {
            throw line.damaged("the request writes " + pages + " pages and has " + sizes.count()
                    + " stored sizes; mend or remove the line");
        }
        request.setStoredCount(sizes.count());
        for (int page = 0; page < pages; page++) {
            long bytes = numbers.bytes(sizes, page, 1, "stored size");
            if (bytes > PAGE_BYTES) {
                throw line.damaged("the stored size " + bytes + " is more than a page of " + PAGE_BYTES
                        + " bytes; mend or remove the line");
            }
            request.storedBytes[page] = (short) bytes;
        }
    }
}

package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.BlockEvent;
import dev.dreamdisk.tools.trace.ChosenColumn;
import dev.dreamdisk.tools.trace.ColumnRole;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.Units;
import dev.dreamdisk.tools.trace.line.LineFields;
import dev.dreamdisk.tools.trace.line.NumberReader;
import dev.dreamdisk.tools.trace.line.ReadNotes;
import dev.dreamdisk.tools.trace.line.TraceLine;
import dev.dreamdisk.tools.trace.line.WordCache;
import dev.dreamdisk.tools.trace.table.OperationNames;
import dev.dreamdisk.tools.trace.table.TableLayout;
import dev.dreamdisk.tools.trace.table.TableSample;
import dev.dreamdisk.tools.trace.unit.UnitInference;
import java.io.IOException;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Any format with one request a row, as its {@link TableLayout} describes it. */
final class TableParser extends LineParser {
    /** The most that an ATA command moves. Linux splits reads at 4 MiB or less, unless it is told otherwise. */
    private static final long MAX_READ_BYTES = 32 << 20;

    private final Map<String, ChosenColumn> columns = new LinkedHashMap<>();
    private final ReadNotes.LineCounter discards;
    private final TableLayout layout;
    private final LineFields fields;
    private final OperationNames operations;
    private final @Nullable EventColumn eventColumn;
    private final int timeField;
    private final int operationField;
    private final int offsetField;
    private final int sizeField;
    private final int fuaField;
    private final int deviceField;
    private final int hostField;
    private final int firstNameField;
    private final int lastNameField;
    private final int exclusionField;
    private final List<String> excludedValues;
    private final boolean dates;
    private final ReadNotes.LineCounter skipped;
    private final ReadNotes.LineCounter excluded;
    private final ReadNotes.LineCounter extraFields;

    TableParser(TableSample table, ReadContext context) throws IOException {
        super(
                table.layout().format,
                UnitInference.settle(table, context.options(), context.notes()),
                table.grouping(),
                context);
        layout = table.layout();
        fields = new LineFields(table.separator());
        operations = new OperationNames(layout.codes(), context.options());
        eventColumn = EventColumn.of(table, notes);
        timeField = layout.field(ColumnRole.TIME);
        operationField = layout.field(ColumnRole.OPERATION);
        offsetField = layout.field(ColumnRole.OFFSET);
        sizeField = layout.field(ColumnRole.SIZE);
        fuaField = layout.field(ColumnRole.FUA);
        deviceField = layout.field(ColumnRole.DEVICE);
        hostField = layout.field(ColumnRole.HOST);
        lastNameField = Math.max(deviceField, hostField);
        firstNameField = Math.min(deviceField, hostField) < 0 ? lastNameField : Math.min(deviceField, hostField);
        TableLayout.Exclusion exclusion = layout.exclusion();
        exclusionField = exclusion == null ? TableLayout.ABSENT : layout.field(exclusion.name());
        excludedValues = exclusion == null ? List.of() : exclusion.values();
        dates = table.hasDates();
        skipped = notes.tally("left out, as --operations asks");
        excluded = exclusion == null ? skipped : notes.tally("left out as " + exclusion.reason());
        extraFields = notes.tally("the optional fields after the time were not used");
        discards = notes.tally("taken as a discard, which bcc's biosnoop prints as a read, since no read is so long");
        for (ColumnRole column : ColumnRole.values()) {
            if (layout.field(column) != TableLayout.ABSENT) {
                columns.put(column.toString(), table.chosen(layout.field(column)));
            }
        }
        if (eventColumn != null) {
            columns.put(ColumnRole.EVENT.toString(), table.chosen(eventColumn.field));
        }
        clock.sortLateLines(layout.hasOneClock());
        if (layout.hasFilesAsDevices()) {
            devices.expectFiles();
            notes.add("offsets are within files, so each file was laid out as a device of its own");
        }
        if (timeField == TableLayout.ABSENT) {
            notes.add("no column holds the time, so the drive never rests; "
                    + (format == TraceFormat.IOSNOOP ? "iosnoop -s prints it" : "--columns time=NAME names one"));
        }
        if (format == TraceFormat.DISKSIM && context.options().operations.isEmpty()) {
            notes.add("assumed that 0 is a write and 1 a read, as in DiskSim; --operations says otherwise");
        }
    }

    @Override
    Map<String, ChosenColumn> columns() {
        return columns;
    }

    @Override
    boolean hasEvents() {
        return eventColumn != null;
    }

    @Override
    boolean hasSettableClock() {
        return true;
    }

    @Override
    boolean hasOperationNames() {
        return true;
    }

    @Override
    boolean isComment(TraceLine line) {
        return line.isComment(fields.separator() == ';') || layout.isFooter(line);
    }

    @Override
    boolean parse(TraceLine line, TraceRequest request) throws IOException {
        layout.split(line, fields);
        if (fields.count() != layout.fieldCount() || fields.hasOpenQuote()) {
            checkShape(line);
        }
        if (isExcluded()) {
            excluded.add(line);
            return false;
        }
        if (eventColumn != null) {
            BlockEvent event = eventColumn.in(fields);
            // A repeated header has no event either, and must not name a device.
            if (!events.wants(event, event == null ? WordCache.UNKNOWN : device(line)) || event == null) {
                return false;
            }
            request.event = event;
        }
        OperationNames.OperationMeaning meaning = operations.of(fields, operationField);
        TraceOperation operation = meaning.operation();
        if (operation == null) {
            (meaning.given() ? skipped : commands).add(line);
            return false;
        }
        if (operation != TraceOperation.FLUSH) {
            request.lengthBytes = size();
        }
        if (format == TraceFormat.BIOSNOOP
                && operation == TraceOperation.READ
                && request.lengthBytes > MAX_READ_BYTES) {
            operation = TraceOperation.TRIM;
            discards.add(line);
        }
        if (request.lengthBytes > 0) {
            request.offsetBytes = numbers.bytes(fields, offsetField, units.offsetBytes(), "offset");
            request.flushFirst = meaning.flushFirst();
            request.fua = meaning.fua() || (fuaField != TableLayout.ABSENT && isYes(fuaField));
        }
        request.operation = request.lengthBytes == 0 && meaning.flushFirst() ? TraceOperation.FLUSH : operation;
        // A request for nothing is left out, and biosnoop gives it no disk.
        if (request.lengthBytes > 0 || request.operation == TraceOperation.FLUSH) {
            request.device = device(line);
        }
        request.timeNanos = time(line);
        return true;
    }

    private long size() throws IOException {
        // libbpf's biosnoop prints the unsigned 32-bit length as a signed one.
        if (format == TraceFormat.BIOSNOOP && fields.contains(sizeField, '-')) {
            BigDecimal signed = NumberReader.valueOf(fields.text(sizeField));
            if (signed != null && signed.longValue() == signed.intValue() && signed.intValue() % Units.SECTOR == 0) {
                return Integer.toUnsignedLong(signed.intValue());
            }
        }
        return numbers.bytes(fields, sizeField, units.sizeBytes(), "size");
    }

    private long time(TraceLine line) throws IOException {
        if (!dates) {
            return timeField == TableLayout.ABSENT ? 0 : timeIn(fields, timeField);
        }
        numbers.date(fields, timeField);
        return clock.moveTo(numbers.timeWhole, numbers.timeBillionths, Units.SECOND, line);
    }

    /** A flush has no size, and may have any address. */
    private boolean isExcluded() {
        for (int index = 0; index < excludedValues.size(); index++) {
            if (fields.is(exclusionField, excludedValues.get(index))) {
                return exclusionField != offsetField || !fields.is(sizeField, "0");
            }
        }
        return false;
    }

    private boolean isYes(int field) throws IOException {
        boolean yes = fields.is(field, "1") || fields.is(field, "true") || fields.is(field, "yes");
        if (!yes
                && fields.length(field) > 0
                && !fields.is(field, "0")
                && !fields.is(field, "false")
                && !fields.is(field, "no")) {
            throw fields.line()
                    .damaged("fua is " + TraceLine.quote(fields.text(field)) + ", not 0 or 1; mend or remove the line");
        }
        return yes;
    }

    private void checkShape(TraceLine line) throws IOException {
        if (fields.hasOpenQuote()) {
            throw line.damaged("a quote is not closed on this line; close it, or take the line break out of the cell");
        }
        boolean tooMany = fields.filledCount() > layout.fieldCount();
        if (tooMany && layout.hasOptionalFields()) {
            extraFields.add(line);
        } else if (tooMany || fields.count() < layout.fieldCount()) {
            throw line.damaged("expected " + layout.fieldCount() + " fields and found " + fields.filledCount() + " in "
                    + TraceLine.quote(line.text()) + "; mend the line, or start it with # if it is a comment");
        }
    }

    private int device(TraceLine line) throws IOException {
        int from = lastNameField < 0 ? 0 : fields.start(firstNameField);
        int to = lastNameField < 0 ? 0 : fields.end(lastNameField);
        int known = devices.find(line, from, to);
        if (known >= 0) {
            return known;
        }
        String host = hostField < 0 ? "" : name(hostField, "host") + (deviceField < 0 ? "" : "_");
        String device = deviceField < 0 ? "" : name(deviceField, "device");
        return devices.add(line, from, to, lastNameField < 0 ? "0" : host + device);
    }

    /** "7", "07" and "7.0" are one device, and so are "sda" and "SDA". */
    private String name(int field, String what) throws IOException {
        String text = fields.text(field);
        if (text.isEmpty()) {
            throw fields.line().damaged("the " + what + " is empty; mend or remove the line");
        }
        BigDecimal number = NumberReader.valueOf(text);
        if (number == null && field == deviceField && layout.hasNumberedDevices()) {
            throw fields.line()
                    .damaged("the device " + TraceLine.quote(text) + " is not a number; mend or remove the line");
        }
        // "8,0" and "8,00" are a major and a minor number, and "192.168.100.200" is a host.
        boolean whole = number != null
                && text.indexOf(',') < 0
                && text.indexOf('.') == text.lastIndexOf('.')
                && number.stripTrailingZeros().scale() <= 0;
        return number != null && whole
                ? number.toBigInteger().toString()
                : Normalizer.normalize(text, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    }

    /** A table's clock is checked before its units are chosen. */
    @Override
    void requireClock(String file) {}
}

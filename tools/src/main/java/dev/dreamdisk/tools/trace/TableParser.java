package dev.dreamdisk.tools.trace;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Any format with one request a row: SPC, MSR Cambridge, DiskSim and CSV. One thread owns it. */
final class TableParser extends LineParser {
    private final Layout layout;
    private final Fields fields;
    private final OperationNames operations;
    private final int timeField;
    private final int operationField;
    private final int offsetField;
    private final int sizeField;
    private final int deviceField;
    private final int hostField;
    private final int firstNameField;
    private final int lastNameField;
    private final long timeUnitNanos;
    private final long offsetUnitBytes;
    private final long sizeUnitBytes;
    private final boolean dates;
    private final Notes.Tally skipped;
    private final Notes.Tally extraFields;

    /** {@code rows} are the first rows of data, from which units are guessed. */
    TableParser(
            Layout layout,
            char separator,
            @Nullable Header header,
            List<Fields> rows,
            TraceOptions options,
            Notes notes) {
        super(notes);
        this.layout = layout;
        fields = new Fields(separator);
        operations = new OperationNames(layout.codes(), options);
        timeField = layout.field(Column.TIME);
        operationField = layout.field(Column.OPERATION);
        offsetField = layout.field(Column.OFFSET);
        sizeField = layout.field(Column.SIZE);
        deviceField = layout.field(Column.DEVICE);
        hostField = layout.field(Column.HOST);
        lastNameField = Math.max(deviceField, hostField);
        firstNameField = Math.min(deviceField, hostField) < 0 ? lastNameField : Math.min(deviceField, hostField);
        Map<Column, Long> units = UnitGuess.settle(layout, header, rows, options, notes);
        dates = timeField != Layout.ABSENT && UnitGuess.hasDates(rows, timeField);
        timeUnitNanos = dates ? Units.SECOND : units.getOrDefault(Column.TIME, Units.SECOND);
        offsetUnitBytes = units.getOrDefault(Column.OFFSET, 1L);
        sizeUnitBytes = units.getOrDefault(Column.SIZE, 1L);
        skipped = notes.tally("left out, as --operations asks");
        extraFields = notes.tally("the optional fields after the time were not used");
        if (timeField == Layout.ABSENT) {
            notes.add("no column holds the time, so the drive never rests; --columns time=NAME names one");
        }
        if (layout.format() == TraceFormat.DISKSIM && options.operations.isEmpty()) {
            notes.add("assumed that 0 is a write and 1 a read, as in DiskSim; --operations says otherwise");
        }
    }

    @Override
    TraceFormat format() {
        return layout.format();
    }

    @Override
    boolean semicolonSeparates() {
        return fields.separator() == ';';
    }

    @Override
    boolean parse(Line line, Request request) throws IOException {
        fields.split(line, layout.fieldCount() - 1);
        if (fields.count() != layout.fieldCount() || fields.hasOpenQuote()) {
            checkShape(line);
        }
        Operation operation = operations.of(fields, operationField);
        if (operation == null) {
            skipped.add(line);
            return false;
        }
        request.operation = operation;
        if (operation != Operation.FLUSH) {
            request.offsetBytes = numbers.bytes(fields, offsetField, offsetUnitBytes, "offset");
            request.lengthBytes = numbers.bytes(fields, sizeField, sizeUnitBytes, "size");
        }
        request.device = device(line);
        if (dates) {
            numbers.date(fields, timeField);
        } else if (timeField != Layout.ABSENT) {
            numbers.time(fields, timeField);
        }
        request.timeNanos = clock.moveTo(numbers.timeWhole, numbers.timeBillionths, timeUnitNanos, line);
        return true;
    }

    private void checkShape(Line line) throws IOException {
        if (fields.hasOpenQuote()) {
            throw line.error("a quote is not closed on this line; close it, or take the line break out of the cell");
        }
        boolean tooMany = fields.filledCount() > layout.fieldCount();
        if (tooMany && layout.format() == TraceFormat.SPC) {
            extraFields.add(line);
        } else if (tooMany || fields.count() < layout.fieldCount()) {
            throw line.error("expected " + layout.fieldCount() + " fields and found " + fields.filledCount() + " in "
                    + Line.quote(line.text()) + "; mend the line, or start it with # if it is a comment");
        }
    }

    private int device(Line line) throws IOException {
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
            throw fields.line().error("the " + what + " is empty; mend or remove the line");
        }
        BigDecimal number = Numbers.valueOf(text);
        if (number == null && field == deviceField && layout.format() != TraceFormat.CSV) {
            throw fields.line().error("the device " + Line.quote(text) + " is not a number; mend or remove the line");
        }
        // "8,0" and "8,00" are a major and a minor number, not a fraction.
        boolean whole = number != null
                && text.indexOf(',') < 0
                && number.stripTrailingZeros().scale() <= 0;
        return number != null && whole ? number.toBigInteger().toString() : text.toLowerCase(Locale.ROOT);
    }
}

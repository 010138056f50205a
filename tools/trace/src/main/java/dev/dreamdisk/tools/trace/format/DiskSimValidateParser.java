package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.TraceUnits;
import dev.dreamdisk.tools.trace.Units;
import dev.dreamdisk.tools.trace.line.LineFields;
import dev.dreamdisk.tools.trace.line.TraceLine;
import dev.dreamdisk.tools.trace.table.OperationNames;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/**
 * DiskSim's "validate" format: {@code R|W BUFFER_ACTION SECTOR SECTORS SERVICE_US GAP_US}. It has no clock: each request
 * starts a gap after the one before it was served.
 */
final class DiskSimValidateParser extends LineParser {
    private static final Pattern ROW = Pattern.compile(
            "(?i)[\\s\"]*[RW]\"?(?<separator>[ \\t,;])[\\s\"]*(Hit|Miss|Doub|Trip)([\\s\",;]+\\d[\\d.,]*){4}[\\s\",;]*");
    private static final int OPERATION = 0;
    private static final int SECTOR = 2;
    private static final int SECTORS = 3;
    private static final int SERVICE = 4;
    private static final int GAP = 5;

    private final LineFields fields;
    private final OperationNames operations = new OperationNames(Map.of(), TraceOptions.DEFAULTS);
    private double nextStart;

    DiskSimValidateParser(List<TraceLine> head, ReadContext context) {
        super(TraceFormat.VALIDATE, new TraceUnits(Units.MICROSECOND, Units.SECTOR, Units.SECTOR), context);
        char separator = LineFields.separatorIn(head, ROW);
        fields = new LineFields(separator == '\t' ? LineFields.BLANKS : separator);
    }

    static boolean recognises(TraceLine line) {
        return ROW.matcher(line.text()).matches();
    }

    @Override
    boolean parse(TraceLine line, TraceRequest request) throws IOException {
        fields.split(line, GAP);
        if (fields.filledCount() != GAP + 1) {
            throw line.damaged("expected R or W, a word, SECTOR SECTORS SERVICE GAP; mend or remove the line");
        }
        request.operation =
                Objects.requireNonNull(operations.of(fields, OPERATION).operation());
        request.device = devices.numbered(0, Long::toString, line);
        request.offsetBytes = numbers.bytes(fields, SECTOR, units.offsetBytes(), "sector");
        request.lengthBytes = numbers.bytes(fields, SECTORS, units.sizeBytes(), "sector count");
        double start = nextStart;
        nextStart += numbers.duration(fields, SERVICE, "service time") + numbers.duration(fields, GAP, "gap");
        request.timeNanos = clock.moveTo((long) start, (long) (start % 1 * 1e9), units.timeNanos(), line);
        return true;
    }
}

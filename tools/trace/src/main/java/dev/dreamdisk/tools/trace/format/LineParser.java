package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.TraceUnits;
import dev.dreamdisk.tools.trace.line.DigitGrouping;
import dev.dreamdisk.tools.trace.line.LineFields;
import dev.dreamdisk.tools.trace.line.NumberReader;
import dev.dreamdisk.tools.trace.line.TraceLine;
import java.io.IOException;

/** Reads the lines of one text format. Blank lines and comments never reach it. */
abstract class LineParser extends FormatParser {
    final NumberReader numbers;

    LineParser(TraceFormat format, TraceUnits units, ReadContext context) {
        this(format, units, DigitGrouping.UNKNOWN, context);
    }

    LineParser(TraceFormat format, TraceUnits units, DigitGrouping grouping, ReadContext context) {
        super(format, units, context);
        numbers = new NumberReader(notes, grouping);
    }

    /** Fills {@code request} and returns true, or returns false for a valid line that holds no request. */
    abstract boolean parse(TraceLine line, TraceRequest request) throws IOException;

    boolean isComment(TraceLine line) {
        return line.isComment(false);
    }

    /** Moves the clock to the time in this field. */
    final long timeIn(LineFields fields, int field) throws IOException {
        numbers.time(fields, field);
        return clock.moveTo(numbers.timeWhole, numbers.timeBillionths, units.timeNanos(), fields.line());
    }
}

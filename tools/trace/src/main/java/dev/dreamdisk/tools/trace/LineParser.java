package dev.dreamdisk.tools.trace;

import java.io.IOException;

/** Reads the lines of one text format. Blank lines and comments never reach it. One thread owns it. */
abstract class LineParser extends Parser {
    final Numbers numbers;

    LineParser(TraceFormat format, TraceUnits units, Context context) {
        this(format, units, DigitGrouping.UNKNOWN, context);
    }

    LineParser(TraceFormat format, TraceUnits units, DigitGrouping grouping, Context context) {
        super(format, units, context);
        numbers = new Numbers(notes, grouping);
    }

    /** Fills {@code request} and returns true, or returns false for a valid line that holds no request. */
    abstract boolean parse(Line line, Request request) throws IOException;

    boolean isComment(Line line) {
        return line.isComment(false);
    }

    /** Moves the clock to the time in this field. */
    final long timeIn(Fields fields, int field) throws IOException {
        numbers.time(fields, field);
        return clock.moveTo(numbers.timeWhole, numbers.timeBillionths, units.timeNanos(), fields.line());
    }
}

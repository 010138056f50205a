package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.Order;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.TraceUnits;
import dev.dreamdisk.tools.trace.line.DigitGrouping;
import dev.dreamdisk.tools.trace.line.LineFields;
import dev.dreamdisk.tools.trace.line.NumberReader;
import dev.dreamdisk.tools.trace.line.TraceLine;
import dev.dreamdisk.tools.trace.table.ClockColumn;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** Reads the lines of one text format. Blank lines and comments never reach it. */
abstract class LineParser extends FormatParser {
    /** This many times show whether they are a clock's. */
    private static final int FIRST_TIMES = 1000;

    final NumberReader numbers;
    final List<BigDecimal> firstTimes = new ArrayList<>();
    private final boolean sortedByUser;

    LineParser(TraceFormat format, TraceUnits units, ReadContext context) {
        this(format, units, DigitGrouping.UNKNOWN, context);
    }

    LineParser(TraceFormat format, TraceUnits units, DigitGrouping grouping, ReadContext context) {
        super(format, units, context);
        numbers = new NumberReader(notes, grouping);
        sortedByUser = context.options().order == Order.TIME;
    }

    /** Fills {@code request} and returns true, or returns false for a valid line that holds no request. */
    abstract boolean parse(TraceLine line, TraceRequest request) throws IOException;

    boolean isComment(TraceLine line) {
        return line.isComment(false);
    }

    /** Moves the clock to the time in this field. */
    final long timeIn(LineFields fields, int field) throws IOException {
        numbers.time(fields, field);
        if (firstTimes.size() < FIRST_TIMES) {
            firstTimes.add(BigDecimal.valueOf(numbers.timeBillionths, 9).add(BigDecimal.valueOf(numbers.timeWhole)));
            if (firstTimes.size() == FIRST_TIMES) {
                requireClock(fields.line().file);
            }
        }
        return clock.moveTo(numbers.timeWhole, numbers.timeBillionths, units.timeNanos(), fields.line());
    }

    /** Refuses times that are no clock. Dates are one in any order, and so is what the user has sorted. */
    void requireClock(String file) throws IOException {
        if (sortedByUser || clock.startedAtDate() || !ClockColumn.wanders(firstTimes)) {
            return;
        }
        throw new IOException(file + ": the time steps back on " + ClockColumn.steps(firstTimes, -1) + " of the first "
                + firstTimes.size() + " requests, so it is no clock, but perhaps a latency or a gap; "
                + (format == TraceFormat.PERF
                        ? "run 'perf script' without --deltatime"
                        : "give the trace as its recorder wrote it")
                + (canBeSorted() ? "; if the lines are only out of order, add --order time" : ""));
    }
}

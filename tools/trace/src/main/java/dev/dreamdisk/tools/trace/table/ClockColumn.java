package dev.dreamdisk.tools.trace.table;

import dev.dreamdisk.tools.trace.ColumnRole;
import dev.dreamdisk.tools.trace.Order;
import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.Units;
import dev.dreamdisk.tools.trace.line.NumberReader;
import dev.dreamdisk.tools.trace.line.TraceLine;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells a table's clock from its latencies, gaps and counters, by their names and their first values. */
public final class ClockColumn {
    private static final Pattern TIME_NAME = Pattern.compile(".*(time|stamp|(?<!up)date|clock).*");
    private static final Pattern START_NAME = Pattern.compile(".*(start|init|issue|submit|arriv|begin).*");
    private static final Pattern GAP_NAME = Pattern.compile(".*(gap|delta|inter(arrival|val)|think).*");
    private static final Pattern LATENCY_NAME =
            Pattern.compile("(.*(latenc|service|resp|dur|wait|delay|queuetime)|lat|que).*");
    private static final Pattern COUNTER_NAME =
            Pattern.compile(".*(id|seq|index|number|offset|sector|lba|addr).*|n|no|");

    /** A column that rises on fewer rows than this may do so by chance. */
    private static final int MIN_RISING_ROWS = 8;

    /** Fewer steps back than this are stray lines. */
    private static final int MIN_STEPS_BACK = 3;

    private ClockColumn() {}

    /** Settles the header's time column where its usual names give none, or several. */
    static void choose(HeaderRow header, TableSample table) throws IOException {
        List<Integer> usual = header.fieldsOf(ColumnRole.TIME);
        if (usual.size() == 1) {
            return;
        }
        List<Integer> spare = header.spareFields();
        List<Integer> named = usual.isEmpty()
                ? spare.stream().filter(field -> namesTime(header, field)).toList()
                : usual;
        List<Integer> clocks = named.stream()
                .filter(field -> !GAP_NAME.matcher(header.nameOf(field)).matches() && couldBeClock(table, field))
                .toList();
        List<Integer> starts = clocks.stream()
                .filter(field -> START_NAME.matcher(header.nameOf(field)).matches())
                .toList();
        if (clocks.size() == 1 || starts.size() == 1) {
            header.choose(ColumnRole.TIME, (clocks.size() == 1 ? clocks : starts).get(0));
            return;
        }
        for (int field : usual.isEmpty() ? spare : List.<Integer>of()) {
            if (named.contains(field) || mayHoldTime(header, table, field)) {
                throw header.line.error("no column is plainly the time, but " + TraceLine.quote(header.names.get(field))
                        + " may be; if it is a clock, add --columns time=" + (field + 1)
                        + ", and to replay without times, --columns time=none");
            }
        }
    }

    private static boolean namesTime(HeaderRow header, int field) {
        String name = header.nameOf(field);
        return (TIME_NAME.matcher(name).matches() || header.unitOf(ColumnRole.TIME, field) != Units.NONE)
                && !LATENCY_NAME.matcher(name).matches();
    }

    private static boolean couldBeClock(TableSample table, int field) {
        String first = table.rows().get(0).text(field);
        List<BigDecimal> times = table.times(field);
        return NumberReader.isDate(first) || (2 * times.size() > table.rows().size() && !wanders(times));
    }

    /** Whether a column that is not named as a time holds dates or gaps, or rises as a clock does. */
    private static boolean mayHoldTime(HeaderRow header, TableSample table, int field) {
        String name = header.nameOf(field);
        if (NumberReader.isDate(table.rows().get(0).text(field)) || name.matches("gap|delta|interarrival|iat")) {
            return true;
        }
        List<BigDecimal> values = table.times(field);
        long rises = steps(values, 1);
        boolean countsRows = rises == values.size() - 1
                && values.get(values.size() - 1).subtract(values.get(0)).doubleValue() == (double) rises;
        return rises >= MIN_RISING_ROWS
                && !countsRows
                && !COUNTER_NAME.matcher(name).matches()
                && 2 * values.stream().distinct().count() > values.size()
                && !wanders(values);
    }

    /** Refuses a time column that is no clock. Dates are one in any order, and so is what the user has sorted. */
    static void check(TableSample table, TraceOptions options) throws IOException {
        int field = table.layout().field(ColumnRole.TIME);
        if (field == TableLayout.ABSENT
                || options.order == Order.TIME
                || table.layout().hasOneClock()) {
            return;
        }
        List<BigDecimal> times = table.times(field);
        if (wanders(times)
                && Units.OF_DATES.stream()
                        .noneMatch(unit -> Units.isDate(times.get(0).doubleValue(), unit))) {
            throw table.rows()
                    .get(0)
                    .line()
                    .error(table.chosen(field) + " steps back on " + steps(times, -1) + " of the first " + times.size()
                            + " rows, so it is no clock, but perhaps a latency or a gap; name the clock with --columns"
                            + " time=N, or replay without one with --columns time=none; if the rows are only out of"
                            + " order, add --order time");
        }
    }

    /**
     * Whether the values often step back, and do not rise over the long run either. The start times of requests that are
     * listed as they complete also step back often, but only among neighbours.
     */
    public static boolean wanders(List<BigDecimal> values) {
        long back = steps(values, -1);
        if (back < MIN_STEPS_BACK || 4 * back < steps(values, 1)) {
            return false;
        }
        double[] plain = values.stream().mapToDouble(BigDecimal::doubleValue).toArray();
        long risingPairs = 0;
        long fallingPairs = 0;
        for (int later = 1; later < plain.length; later++) {
            for (int earlier = 0; earlier < later; earlier++) {
                risingPairs += plain[later] > plain[earlier] ? 1 : 0;
                fallingPairs += plain[later] < plain[earlier] ? 1 : 0;
            }
        }
        return 6 * fallingPairs >= risingPairs;
    }

    /** How many values are above (1) or below (-1) the one before. */
    public static long steps(List<BigDecimal> values, int direction) {
        return IntStream.range(1, values.size())
                .filter(row -> values.get(row).compareTo(values.get(row - 1)) == direction)
                .count();
    }
}

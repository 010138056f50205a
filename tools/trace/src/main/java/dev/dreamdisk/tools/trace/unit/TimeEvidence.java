package dev.dreamdisk.tools.trace.unit;

import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.trace.ColumnRole;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.Units;
import dev.dreamdisk.tools.trace.table.TableSample;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;

/**
 * What a table's first times say about their unit. A clock starts at a date or within a machine's uptime, and a disk
 * sees between a request a minute and a million a second.
 */
final class TimeEvidence {
    private static final List<Long> UNITS = List.of(Units.SECOND, Units.MILLISECOND, Units.MICROSECOND, 1L);
    private static final double MAX_UPTIME_NANOS = 10.0 * Units.YEAR;
    private static final double MIN_MEAN_GAP_NANOS = Units.MICROSECOND;
    private static final double USUAL_GAP_NANOS = 10.0 * Units.SECOND;
    private static final double MAX_GAP_NANOS = 60.0 * Units.SECOND;

    /** Fewer rows than this show no rate. */
    private static final int FEW = 8;

    /** It takes this many rows to doubt a customary unit. */
    private static final int MANY = 32;

    /** A clock that counts seconds prints them to the microsecond, and at most to the nanosecond. */
    private static final int MICROSECOND_DECIMALS = 6;

    private static final int NANOSECOND_DECIMALS = 9;

    private final TableSample table;
    private final double first;

    /** The gaps between the times of successive rows, in rising order. */
    private final double[] gaps;

    private final boolean fractions;
    private final int decimals;

    TimeEvidence(TableSample table) {
        this.table = table;
        List<BigDecimal> times = table.values(ColumnRole.TIME);
        first = times.isEmpty() ? 0 : times.get(0).doubleValue();
        gaps = IntStream.range(1, times.size())
                .mapToDouble(row -> times.get(row).subtract(times.get(row - 1)).doubleValue())
                .filter(gap -> gap >= 0)
                .sorted()
                .toArray();
        fractions = times.stream().anyMatch(time -> time.stripTrailingZeros().scale() > 0);
        decimals = times.stream().mapToInt(BigDecimal::scale).max().orElse(0);
    }

    /** The units that the times could be in, given the unit of the sizes. */
    List<Long> units(long sizeUnit) {
        List<Long> known = table.layout().units(ColumnRole.TIME);
        if (!known.isEmpty() && !contradicts(known.get(0))) {
            return known.subList(0, 1);
        }
        List<Long> dates = which(Units.OF_DATES, this::isDate);
        List<Long> busyDates = which(dates, unit -> typicalGap(unit) <= USUAL_GAP_NANOS);
        if (table.layout().format == TraceFormat.DISKSIM) {
            // DiskSim writes milliseconds with a fraction. MQSim and SSDsim write whole nanoseconds, beside sectors.
            long custom = fractions || decimals >= 3 ? Units.MILLISECOND : sizeUnit == Units.SECTOR ? 1 : Units.NONE;
            if (custom != Units.NONE && startsWell(custom) && !isTooFast(custom)) {
                return busyDates.isEmpty() || busyDates.contains(custom)
                        ? List.of(custom)
                        : List.of(busyDates.get(0), custom);
            }
        } else if (known.isEmpty() && busyDates.isEmpty() && passesForSeconds()) {
            return List.of(Units.SECOND);
        }
        if (!busyDates.isEmpty()) {
            // Nanoseconds of uptime can look like a date in a coarser unit, in which the bursts would then be missing.
            boolean noBursts = isIrregular() && gapAt(0.1) > 2 * MIN_MEAN_GAP_NANOS && startsWell(1) && !isDate(1);
            return noBursts ? List.of(busyDates.get(0), 1L) : busyDates;
        }
        List<Long> candidates = known.size() > 1 ? known : UNITS;
        List<Long> possible = which(candidates, unit -> startsWell(unit) && !isTooFast(unit));
        List<Long> likely = which(possible, unit -> isDate(unit) || typicalGap(unit) <= MAX_GAP_NANOS);
        if (likely.size() == 1 || (likely.isEmpty() && dates.size() == 1)) {
            return likely.isEmpty() ? dates : likely;
        }
        List<Long> shown = which(possible, unit -> typicalGap(unit) <= 24.0 * Units.HOUR);
        return shown.size() > 1 ? shown : candidates;
    }

    /** How far apart the requests would be in this unit, for a message. */
    String describe(long unit) {
        return "requests about " + Human.duration(1e-9 * (gapAt(0.5) > 0 ? gapAt(0.5) : meanGap()) * (double) unit)
                + " apart";
    }

    private boolean contradicts(long unit) {
        return !isDate(unit)
                && (!startsWell(unit)
                        || (fractions && unit < Units.MICROSECOND)
                        || (!fractions && isIrregular() && typicalGap(unit) > USUAL_GAP_NANOS));
    }

    /** Seconds are the custom. */
    private boolean passesForSeconds() {
        boolean clockDigits = decimals >= MICROSECOND_DECIMALS && decimals <= NANOSECOND_DECIMALS;
        return startsWell(Units.SECOND)
                && typicalGap(Units.SECOND) <= (clockDigits ? Units.HOUR : USUAL_GAP_NANOS)
                && !couldBeFiner();
    }

    /** A long trace in seconds has bursts. Whole numbers, and floats with all their digits, could count any unit. */
    private boolean couldBeFiner() {
        if (decimals > NANOSECOND_DECIMALS) {
            return gaps.length >= MANY;
        }
        return decimals > 0
                ? isIrregular() && gapAt(0.1) > 0.01
                : gaps.length >= MANY && (gapAt(0) != gapAt(1) || gapAt(1) > 1);
    }

    private boolean isDate(long unit) {
        return Units.isDate(first, unit);
    }

    private boolean startsWell(long unit) {
        return isDate(unit) || first * (double) unit <= MAX_UPTIME_NANOS;
    }

    private boolean isTooFast(long unit) {
        return gaps.length >= FEW && meanGap() > 0 && meanGap() * (double) unit < MIN_MEAN_GAP_NANOS;
    }

    private boolean isIrregular() {
        return gaps.length >= MANY && Arrays.stream(gaps).distinct().count() >= FEW;
    }

    private double typicalGap(long unit) {
        return gapAt(0.5) * (double) unit;
    }

    private double gapAt(double quantile) {
        return gaps.length == 0 ? 0 : gaps[(int) (quantile * (gaps.length - 1))];
    }

    private double meanGap() {
        return Arrays.stream(gaps).average().orElse(0);
    }

    private static List<Long> which(List<Long> units, LongPredicate test) {
        return units.stream().filter(test::test).toList();
    }
}

package dev.dreamdisk.tools.trace;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The names of units, as headers and options spell them. Time is counted in nanoseconds, and the rest in bytes. */
public final class Units {
    public static final long NONE = 0;
    public static final long MICROSECOND = 1_000;
    public static final long MILLISECOND = 1_000_000;
    public static final long SECOND = 1_000_000_000;
    public static final long HOUR = 3600 * SECOND;
    public static final long YEAR = 365 * 24 * HOUR;
    public static final long WINDOWS_TICK = 100;
    public static final long SECTOR = 512;
    public static final long PAGE = 4096;

    /** The units that dates are counted in. */
    public static final List<Long> OF_DATES = List.of(SECOND, MILLISECOND, MICROSECOND, WINDOWS_TICK, 1L);

    private static final Pattern COUNTED = Pattern.compile("([1-9]\\d{0,3}) ?(\\D*)");

    private Units() {}

    /** Reads "ms", "sectors", "100ns" or "4K". Returns {@link #NONE} for anything else. */
    public static long parse(ColumnRole column, String text) {
        String name = text.strip().toLowerCase(Locale.ROOT);
        Matcher counted = COUNTED.matcher(name);
        if (!counted.matches()) {
            return ofWord(column, name);
        }
        long count = Long.parseLong(counted.group(1));
        boolean bareBytes = counted.group(2).isEmpty() && column != ColumnRole.TIME;
        return bareBytes ? count : count * ofWord(column, counted.group(2));
    }

    private static long ofWord(ColumnRole column, String word) {
        return switch (column) {
            case TIME -> nanosOf(word);
            case OFFSET, SIZE -> bytesOf(word);
            default -> NONE;
        };
    }

    private static long nanosOf(String word) {
        return switch (word) {
            case "ns", "nsec", "nsecs", "nanos", "nanosecond", "nanoseconds" -> 1;
            case "us", "\u00b5s", "\u03bcs", "usec", "usecs", "micros", "microsecond", "microseconds" -> MICROSECOND;
            case "ms", "msec", "msecs", "millis", "millisecond", "milliseconds" -> MILLISECOND;
            case "s", "sec", "secs", "second", "seconds" -> SECOND;
            case "min", "minutes" -> 60 * SECOND;
            case "h", "hours" -> HOUR;
            default -> NONE;
        };
    }

    private static long bytesOf(String word) {
        return switch (word) {
            case "b", "byte", "bytes" -> 1;
            case "sector", "sectors" -> SECTOR;
            case "k", "kb", "kib" -> 1 << 10;
            case "m", "mb", "mib" -> 1 << 20;
            default -> NONE;
        };
    }

    /** Whether a time in this unit is a date from 2001 to 2065. Windows counts its ticks from 1601. */
    public static boolean isDate(double time, long unitNanos) {
        double nanos = time * (double) unitNanos;
        return unitNanos == WINDOWS_TICK ? nanos >= 1.26e19 && nanos < 1.47e19 : nanos >= 1e18 && nanos < 3e18;
    }

    /** The unit as {@code --units} takes it. */
    public static String spelling(ColumnRole column, long unit) {
        for (String word :
                column == ColumnRole.TIME ? List.of("s", "ms", "us", "ns") : List.of("bytes", "sectors", "4K")) {
            if (parse(column, word) == unit) {
                return word;
            }
        }
        return unit + (column == ColumnRole.TIME ? "ns" : "");
    }

    public static String describe(ColumnRole column, long unit) {
        if (column != ColumnRole.TIME) {
            return unit == 1 ? "bytes" : unit == SECTOR ? "512-byte sectors" : "units of " + unit + " bytes";
        }
        if (unit == SECOND) {
            return "seconds";
        }
        if (unit == MILLISECOND) {
            return "milliseconds";
        }
        return unit == MICROSECOND ? "microseconds" : unit == 1 ? "nanoseconds" : "units of " + unit + " ns";
    }
}

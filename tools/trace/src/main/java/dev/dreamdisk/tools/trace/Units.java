package dev.dreamdisk.tools.trace;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The names of units, as headers and options spell them. Time is counted in nanoseconds, and the rest in bytes. */
final class Units {
    static final long NONE = 0;
    static final long MICROSECOND = 1_000;
    static final long MILLISECOND = 1_000_000;
    static final long SECOND = 1_000_000_000;
    static final long WINDOWS_TICK = 100;
    static final long SECTOR = 512;
    static final long PAGE = 4096;

    private static final Pattern COUNTED = Pattern.compile("([1-9]\\d{0,3}) ?(\\D*)");

    private Units() {}

    /** Reads "ms", "sectors", "100ns" or "4K". Returns {@link #NONE} for anything else. */
    static long parse(Column column, String text) {
        String name = text.strip().toLowerCase(Locale.ROOT);
        Matcher counted = COUNTED.matcher(name);
        if (!counted.matches()) {
            return ofWord(column, name);
        }
        long count = Long.parseLong(counted.group(1));
        boolean bareBytes = counted.group(2).isEmpty() && column != Column.TIME;
        return bareBytes ? count : count * ofWord(column, counted.group(2));
    }

    private static long ofWord(Column column, String word) {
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
            case "h", "hours" -> 3600 * SECOND;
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

    /** As {@code --units} takes it. */
    static String spelling(Column column, long unit) {
        for (String word : column == Column.TIME ? List.of("s", "ms", "us", "ns") : List.of("bytes", "sectors", "4K")) {
            if (parse(column, word) == unit) {
                return word;
            }
        }
        return unit + (column == Column.TIME ? "ns" : "");
    }

    static String describe(Column column, long unit) {
        if (column != Column.TIME) {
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

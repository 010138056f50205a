package dev.dreamdisk.hfsl.settings;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Byte counts as people type them: 4096, 4K, 1g, 1GiB, 1.5G. Every unit is a power of 1024. */
public final class Sizes {
    private static final String UNITS = "KMGT";
    private static final Pattern SIZE =
            Pattern.compile("(\\d{1,20}(?:\\.\\d{1,20})?) ?(?:([KMGT])(?:I?B)?|B)?", Pattern.CASE_INSENSITIVE);

    private Sizes() {}

    /** Parses a size, rounding a fraction of a byte down. */
    public static long parse(String text) {
        Matcher match = SIZE.matcher(text.strip());
        if (!match.matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a size; write it like 4096, 512K, 1.5G or 1GiB");
        }
        int shift = match.group(2) == null
                ? 0
                : 10 * (1 + UNITS.indexOf(match.group(2).toUpperCase(Locale.ROOT)));
        BigDecimal bytes = new BigDecimal(match.group(1)).multiply(BigDecimal.valueOf(1L << shift));
        return bytes.min(BigDecimal.valueOf(Long.MAX_VALUE)).longValue();
    }

    /** The shortest exact spelling, such as 1536M. */
    public static String format(long bytes) {
        int unit = bytes == 0 ? 0 : Math.min(UNITS.length(), Long.numberOfTrailingZeros(bytes) / 10);
        return unit == 0 ? Long.toString(bytes) : (bytes >> (10 * unit)) + UNITS.substring(unit - 1, unit);
    }
}

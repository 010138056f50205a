package dev.dreamdisk.tools.trace.line;

import dev.dreamdisk.tools.trace.Units;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the numbers in a trace's fields. Plain digits take a path that allocates nothing. */
public final class NumberReader {
    /** No offset or size may pass this, so that sums of them cannot overflow. */
    public static final long MAX_BYTES = 1L << 60;

    private static final int MAX_CHARS = 40;
    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][+-]?\\d{1,2})?");
    private static final Pattern HEX = Pattern.compile("0[xX]\\p{XDigit}+");
    /** Spreadsheets show numbers of 12 digits and more like this, and save them as they show them. */
    private static final Pattern ROUNDED = Pattern.compile("\\d([.,]\\d{1,5})?E\\+(1[1-9]|[2-9]\\d)");

    private static final Pattern DATE = Pattern.compile("(\\d{4}-\\d\\d-\\d\\d[T ])?\\d\\d:\\d\\d.*");

    private final ReadNotes.LineCounter exponents;
    private final ReadNotes.LineCounter decimalCommas;
    private final DigitGrouping grouping;
    private byte decimalMark;
    private @Nullable LocalDateTime lastTimeOfDay;

    /** The last time read, in whole units. */
    public long timeWhole;

    /** The rest of the last time read, in billionths of a unit. */
    public long timeBillionths;

    public NumberReader(ReadNotes notes, DigitGrouping grouping) {
        this.grouping = grouping;
        exponents = notes.tally("a number has an exponent, so a spreadsheet may have rounded it");
        decimalCommas = notes.tally("assumed that the comma in the time is a decimal mark");
    }

    public static boolean isNumber(String text) {
        return valueOf(text) != null;
    }

    public static boolean isDate(String text) {
        return DATE.matcher(text).matches();
    }

    public static @Nullable BigDecimal valueOf(String text) {
        if (text.length() > MAX_CHARS) {
            return null;
        }
        if (HEX.matcher(text).matches()) {
            return new BigDecimal(new BigInteger(text.substring(2), 16));
        }
        String plain = DECIMAL.matcher(text).matches() ? text : DigitGrouping.UNKNOWN.strip(text, false);
        return DECIMAL.matcher(plain).matches() ? new BigDecimal(plain.replace(',', '.')) : null;
    }

    /** Reads a count of {@code unitBytes} as bytes. */
    public long bytes(LineFields fields, int field, long unitBytes, String what) throws IOException {
        byte[] bytes = fields.line().bytes;
        int at = fields.start(field);
        int end = fields.end(field);
        if (end - at > 2 && end - at <= 18 && bytes[at] == '0' && (bytes[at + 1] | 0x20) == 'x') {
            long value = hexadecimal(bytes, at + 2, end);
            if (value >= 0 && value < MAX_BYTES / unitBytes) {
                return value * unitBytes;
            }
        }
        if (at == end || end - at > 18) {
            return unusualBytes(fields, field, unitBytes, what);
        }
        long value = 0;
        for (; at < end; at++) {
            int digit = bytes[at] - '0';
            if (digit < 0 || digit > 9) {
                return unusualBytes(fields, field, unitBytes, what);
            }
            value = 10 * value + digit;
        }
        return (double) value * unitBytes < MAX_BYTES
                ? value * unitBytes
                : unusualBytes(fields, field, unitBytes, what);
    }

    /** The value of hexadecimal digits, or a negative number if a byte is no such digit. */
    private static long hexadecimal(byte[] bytes, int from, int to) {
        long value = 0;
        for (int at = from; at < to && value >= 0; at++) {
            value = value << 4 | Character.digit(bytes[at], 16);
        }
        return value;
    }

    private long unusualBytes(LineFields fields, int field, long unitBytes, String what) throws IOException {
        String text = grouping.strip(fields.text(field), unitBytes <= Units.SECTOR);
        if (grouping.leavesInDoubt(text)) {
            throw doubtful(fields, field, what);
        }
        BigDecimal count = number(text, fields, field, what);
        BigDecimal value = count.multiply(BigDecimal.valueOf(unitBytes));
        if (value.signum() < 0) {
            throw bad(fields, field, what, "is negative; mend or remove the line");
        }
        // Half a KiB is a size, and half a sector is a mistake.
        if ((unitBytes > Units.SECTOR ? value : count).stripTrailingZeros().scale() > 0) {
            throw bad(fields, field, what, "is not a whole number; mend the line, or check --units");
        }
        if (value.compareTo(BigDecimal.valueOf(MAX_BYTES)) > 0) {
            throw bad(fields, field, what, "is past the limit of 1 EiB; mend the line, or check --units");
        }
        return value.longValue();
    }

    /** Reads a time into {@link #timeWhole} and {@link #timeBillionths}. */
    public void time(LineFields fields, int field) throws IOException {
        byte[] bytes = fields.line().bytes;
        int start = fields.start(field);
        int end = fields.end(field);
        int at = start;
        long whole = 0;
        for (; at < end && bytes[at] >= '0' && bytes[at] <= '9'; at++) {
            whole = 10 * whole + (bytes[at] - '0');
        }
        boolean plain = at > start && at - start <= 19 && whole >= 0;
        long billionths = 0;
        if (at < end && bytes[at] == '.' && decimalMark == '.') {
            int scale = 100_000_000;
            for (at++; at < end && bytes[at] >= '0' && bytes[at] <= '9'; at++, scale /= 10) {
                billionths += (long) scale * (bytes[at] - '0');
            }
        }
        if (plain && at == end) {
            timeWhole = whole;
            timeBillionths = billionths;
        } else {
            unusualTime(fields, field);
        }
    }

    private void unusualTime(LineFields fields, int field) throws IOException {
        String text = grouping.strip(fields.text(field), false);
        BigDecimal value = number(text, fields, field, "time");
        byte mark = (byte) (text.contains(",") ? ',' : text.contains(".") ? '.' : 0);
        // The clock may just have passed 999.
        boolean fellBack = decimalMark == 0 && value.doubleValue() < (double) timeWhole;
        if (grouping.leavesInDoubt(text) && (fellBack || (mark == ',' && fields.separator() == ','))) {
            throw doubtful(fields, field, "time");
        }
        if (mark != 0 && decimalMark != 0 && mark != decimalMark) {
            throw bad(fields, field, "time", "has another decimal mark than the times before it; use points only");
        }
        decimalMark = mark == 0 ? decimalMark : mark;
        if (mark == ',') {
            decimalCommas.add(fields.line());
        }
        BigDecimal whole = value.setScale(0, RoundingMode.FLOOR);
        if (whole.toBigInteger().bitLength() >= Long.SIZE) {
            throw bad(fields, field, "time", "is too large; mend or remove the line");
        }
        timeWhole = whole.longValue();
        timeBillionths = value.subtract(whole).movePointRight(9).longValue();
    }

    /** Reads a length of time, in the column's unit. */
    public double duration(LineFields fields, int field, String what) throws IOException {
        return number(fields.text(field), fields, field, what).doubleValue();
    }

    /** As {@link #time}, in seconds, for an ISO 8601 date and time or a time of day. */
    public void date(LineFields fields, int field) throws IOException {
        String text = fields.text(field).replaceFirst(" ", "T").replace(',', '.');
        try {
            OffsetDateTime time;
            if (!text.contains("T")) {
                time = nearLastTime(LocalTime.parse(text)).atOffset(ZoneOffset.UTC);
            } else if (text.matches(".*T.*[-+Z].*")) {
                time = OffsetDateTime.parse(text);
            } else {
                time = LocalDateTime.parse(text).atOffset(ZoneOffset.UTC);
            }
            timeWhole = time.toEpochSecond();
            timeBillionths = time.getNano();
        } catch (DateTimeException e) {
            throw bad(fields, field, "time", "is not a time like 2024-01-31 23:59:59.123; mend or remove the line");
        }
    }

    /** A time of day that steps back from the evening to the morning has passed midnight. */
    private LocalDateTime nearLastTime(LocalTime time) {
        LocalDateTime last = lastTimeOfDay == null ? time.atDate(LocalDate.EPOCH) : lastTimeOfDay;
        LocalDateTime sameDay = time.atDate(last.toLocalDate());
        long hours = Duration.between(last, sameDay).toHours();
        // A line that is a little late may still be yesterday's.
        lastTimeOfDay = sameDay.plusDays(hours <= -12 ? 1 : hours == 23 ? -1 : 0);
        return lastTimeOfDay;
    }

    /** {@code text} is the field's, without its thousands separators. */
    private BigDecimal number(String text, LineFields fields, int field, String what) throws IOException {
        if (text.isEmpty()) {
            throw fields.line().damaged("the " + what + " is empty; mend or remove the line");
        }
        BigDecimal value = valueOf(text);
        if (value == null) {
            throw bad(fields, field, what, "is not a plain number; mend or remove the line");
        }
        if (ROUNDED.matcher(text).matches()) {
            throw fields.line()
                    .error("the " + what + " " + TraceLine.quote(text)
                            + " has lost digits, as a spreadsheet rounds long"
                            + " numbers; use the original file, or save the column as whole numbers");
        }
        if (!HEX.matcher(text).matches() && (text.contains("e") || text.contains("E"))) {
            exponents.add(fields.line());
        }
        return value;
    }

    /** This is no damage, since to skip such lines would drop all the large numbers. */
    private static IOException doubtful(LineFields fields, int field, String what) {
        return fields.line()
                .error("the " + what + " " + TraceLine.quote(fields.text(field))
                        + " may have a thousands separator or a"
                        + " fraction, and the first rows do not show which; save the table without separators");
    }

    private static IOException bad(LineFields fields, int field, String what, String cause) {
        return fields.line().damaged("the " + what + " " + TraceLine.quote(fields.text(field)) + " " + cause);
    }
}

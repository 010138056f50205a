package dev.dreamdisk.tools.text;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Writes CSV with RFC 4180's quoting. A {@link Number} is written as a number. Anything else is text and stays text in
 * a spreadsheet: what would be taken for a formula gets an apostrophe in front. Tabs and line feeds are
 * quoted, and any other control character becomes a question mark.
 */
public final class CsvWriter {
    private static final Pattern FORMULA = Pattern.compile("[\\t\\r\\n]|[\\s\\p{Z}]*[-=+@\uff0d\uff1d\uff0b\uff20]");
    private static final Pattern NUMBER = Pattern.compile("-\\d+(\\.\\d+)?");
    // Semicolons and tabs separate cells in some spreadsheets.
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]|^\\s|\\s$");

    private static final Pattern UNQUOTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}&&[^\\t\\n]]");

    private final Appendable out;

    public CsvWriter(Appendable out) {
        this.out = out;
    }

    public void row(@Nullable Object... cells) throws IOException {
        row(Arrays.asList(cells));
    }

    /** Null, and a number that is not finite, give an empty cell. */
    public void row(List<? extends @Nullable Object> cells) throws IOException {
        String separator = "";
        for (Object cell : cells) {
            out.append(separator).append(format(cell));
            separator = ",";
        }
        out.append('\n');
    }

    private static String format(@Nullable Object cell) {
        if (cell == null) {
            return "";
        }
        if (cell instanceof Double || cell instanceof Float) {
            return decimal((Number) cell);
        }
        return cell instanceof Number ? cell.toString() : text(cell.toString());
    }

    private static String decimal(Number value) {
        if (!Double.isFinite(value.doubleValue())) {
            return "";
        }
        BigDecimal digits = new BigDecimal(value.toString()).stripTrailingZeros();
        return digits.scale() < 0 ? digits.toPlainString() : digits.toString();
    }

    private static String text(String value) {
        boolean formula =
                FORMULA.matcher(value).lookingAt() && !NUMBER.matcher(value).matches();
        String safe = (formula ? "'" : "") + UNQUOTABLE.matcher(value).replaceAll("?");
        return NEEDS_QUOTES.matcher(safe).find() ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
    }
}

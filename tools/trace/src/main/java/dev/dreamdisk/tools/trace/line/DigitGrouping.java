package dev.dreamdisk.tools.trace.line;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Takes the thousands separators out of numbers. Most numbers show their own, as 1.048.576 and 1.289,5 do. One like
 * 4.000 does not, so the table's other numbers decide.
 *
 * @param mark the point or comma that separates thousands in this table, or 0 if its numbers do not show that
 */
public record DigitGrouping(char mark) {
    public static final DigitGrouping UNKNOWN = new DigitGrouping((char) 0);

    /** India groups by twos before the last three digits. */
    private static final Pattern GROUPED =
            Pattern.compile("[+-]?[1-9]\\d{0,2}(?<mark>[., '\u2019\u202f])(?<more>(\\d{3}\\k<mark>)+|(\\d\\d,)+)?\\d{3}"
                    + "(?<fraction>(?!\\k<mark>)[.,]\\d+)?");

    private static final Pattern DECIMAL = Pattern.compile("[+-]?\\d+[.,]\\d+");

    /** What a table's times and its counts of bytes or sectors show. */
    public static DigitGrouping of(List<String> times, List<String> counts) {
        String shown = Stream.concat(
                        times.stream().map(time -> markShownBy(time, false)),
                        counts.stream().map(count -> markShownBy(count, true)))
                .filter(mark -> mark.equals(".") || mark.equals(","))
                .distinct()
                .collect(Collectors.joining());
        return shown.length() == 1 ? new DigitGrouping(shown.charAt(0)) : UNKNOWN;
    }

    private static String markShownBy(String text, boolean whole) {
        Matcher grouped = GROUPED.matcher(text);
        if (grouped.matches()) {
            return UNKNOWN.isGrouped(grouped, whole) ? grouped.group("mark") : "";
        }
        return !DECIMAL.matcher(text).matches() ? "" : text.contains(",") ? "." : ",";
    }

    /**
     * The number without its thousands separators; any other text as it is.
     *
     * @param whole whether the number cannot have a fraction
     */
    public String strip(String text, boolean whole) {
        Matcher grouped = GROUPED.matcher(text);
        return grouped.matches() && isGrouped(grouped, whole) ? text.replace(grouped.group("mark"), "") : text;
    }

    /** Whether a number that has been stripped could still be a thousand times what it seems. */
    boolean leavesInDoubt(String stripped) {
        return mark == 0 && GROUPED.matcher(stripped).matches();
    }

    private boolean isGrouped(Matcher grouped, boolean whole) {
        char found = grouped.group("mark").charAt(0);
        if ((found != '.' && found != ',') || grouped.group("more") != null || grouped.group("fraction") != null) {
            return true;
        }
        return mark == 0 ? whole && !grouped.group().endsWith("000") : found == mark;
    }
}

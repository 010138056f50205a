package dev.dreamdisk.tools.trace.line;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts a line into fields, without their quotes and the blanks around them. */
public final class LineFields {
    /** As a separator: any run of spaces and tabs. */
    public static final char BLANKS = ' ';

    private final char separator;
    private TraceLine line = new TraceLine("");
    private int[] bounds = new int[32];
    private int count;
    private boolean openQuote;

    public LineFields(char separator) {
        this.separator = separator;
    }

    public static LineFields of(TraceLine line, char separator) {
        LineFields fields = new LineFields(separator);
        fields.split(line, Integer.MAX_VALUE);
        return fields;
    }

    /** The group {@code separator} of the first line that matches, or else a comma. */
    public static char separatorIn(List<TraceLine> lines, Pattern telling) {
        return lines.stream()
                .map(line -> telling.matcher(line.text()))
                .filter(Matcher::matches)
                .map(matcher -> matcher.group("separator").charAt(0))
                .findFirst()
                .orElse(',');
    }

    /** From field {@code commentsFrom} on, a blank and a {@code #} start a comment. */
    public void split(TraceLine next, int commentsFrom) {
        line = next;
        count = 0;
        openQuote = false;
        if (separator == BLANKS) {
            splitAtBlanks(commentsFrom);
        } else {
            splitAtSeparator(commentsFrom);
        }
    }

    private void splitAtBlanks(int commentsFrom) {
        byte[] bytes = line.bytes;
        int end = line.end;
        int at = line.start;
        while (true) {
            while (at < end && isBlank(bytes[at])) {
                at++;
            }
            if (at == end || (bytes[at] == '#' && count > commentsFrom)) {
                return;
            }
            int from = at;
            if (bytes[at] == '"') {
                at = afterQuoted(at);
            }
            while (at < end && !isBlank(bytes[at])) {
                at++;
            }
            add(from, at);
        }
    }

    private void splitAtSeparator(int commentsFrom) {
        byte[] bytes = line.bytes;
        int end = line.end;
        for (int at = line.start; at <= end; at++) {
            while (at < end && bytes[at] != separator && isBlank(bytes[at])) {
                at++;
            }
            int from = at;
            if (at < end && bytes[at] == '"') {
                at = afterQuoted(at);
            }
            for (; at < end && bytes[at] != separator; at++) {
                if (bytes[at] == '#' && count >= commentsFrom && at > line.start && isBlank(bytes[at - 1])) {
                    end = at;
                    break;
                }
            }
            int to = at;
            while (to > from && isBlank(bytes[to - 1])) {
                to--;
            }
            add(from, to);
        }
    }

    private int afterQuoted(int opening) {
        byte[] bytes = line.bytes;
        for (int at = opening + 1; at < line.end; at++) {
            if (bytes[at] == '"' && (++at == line.end || bytes[at] != '"')) {
                return at;
            }
        }
        openQuote = true;
        return line.end;
    }

    private void add(int from, int to) {
        if (2 * count == bounds.length) {
            bounds = Arrays.copyOf(bounds, 2 * bounds.length);
        }
        int quote = to - from >= 2 && line.bytes[from] == '"' && line.bytes[to - 1] == '"' ? 1 : 0;
        int start = from + quote;
        int end = to - quote;
        while (quote == 1 && start < end && isBlank(line.bytes[start])) {
            start++;
        }
        while (quote == 1 && start < end && isBlank(line.bytes[end - 1])) {
            end--;
        }
        bounds[2 * count] = start;
        bounds[2 * count + 1] = end;
        count++;
    }

    private static boolean isBlank(byte b) {
        return b == ' ' || b == '\t';
    }

    public TraceLine line() {
        return line;
    }

    public char separator() {
        return separator;
    }

    public boolean hasOpenQuote() {
        return openQuote;
    }

    public int count() {
        return count;
    }

    /** The count without empty fields at the end. */
    public int filledCount() {
        int filled = count;
        while (filled > 0 && length(filled - 1) == 0) {
            filled--;
        }
        return filled;
    }

    public int start(int field) {
        return bounds[2 * field];
    }

    public int end(int field) {
        return bounds[2 * field + 1];
    }

    public int length(int field) {
        return end(field) - start(field);
    }

    public boolean contains(int field, char ascii) {
        return line.contains(start(field), end(field), ascii);
    }

    public void dropLastByte(int field) {
        bounds[2 * field + 1]--;
    }

    /** Makes two fields of one like {@code 1048576S}. Any other stays as it is. */
    public void detachLetter(int field) {
        if (field < 0 || length(field) < 2 || line.bytes[end(field) - 1] <= '9') {
            return;
        }
        int end = end(field);
        add(end, end);
        System.arraycopy(bounds, 2 * field, bounds, 2 * field + 2, 2 * (count - field - 1));
        bounds[2 * field + 1] = end - 1;
        bounds[2 * field + 2] = end - 1;
    }

    /** Makes the line {@code wanted} fields long, by joining words into the one at {@code field} or leaving that empty. */
    public void fit(int field, int wanted) {
        int extra = count - wanted;
        if (extra == 0 || extra < -2 || count <= field || field + 1 + extra < 0) {
            return;
        }
        if (bounds.length < 2 * wanted) {
            bounds = Arrays.copyOf(bounds, 2 * wanted);
        }
        int end = extra > 0 ? end(field + extra) : start(field);
        System.arraycopy(bounds, 2 * (field + 1 + extra), bounds, 2 * (field + 1), 2 * (wanted - field - 1));
        bounds[2 * field + 1] = end;
        count = wanted;
    }

    /** Compares with a word of lower-case ASCII letters, in any letter case. */
    public boolean is(int field, String word) {
        if (length(field) != word.length()) {
            return false;
        }
        for (int i = 0, at = start(field); i < word.length(); i++, at++) {
            if ((line.bytes[at] | 0x20) != (word.charAt(i) | 0x20)) {
                return false;
            }
        }
        return true;
    }

    /** A field's text, or nothing if the line does not have that field. */
    public String text(int field) {
        if (field >= count) {
            return "";
        }
        return new String(line.bytes, start(field), length(field), UTF_8)
                .replace("\"\"", "\"")
                .replace('\u00a0', ' ')
                .strip();
    }

    public List<String> texts() {
        List<String> texts = new ArrayList<>();
        for (int field = 0, filled = filledCount(); field < filled; field++) {
            texts.add(text(field));
        }
        return texts;
    }
}

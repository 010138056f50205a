package dev.dreamdisk.tools.trace.line;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dreamdisk.tools.text.LineReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.regex.Pattern;

/** A line of a trace, as a slice of UTF-8. */
public final class TraceLine {
    private static final int MAX_QUOTED_CHARS = 60;
    private static final Pattern SPREADSHEET_ERROR =
            Pattern.compile("(#N/A|#[A-Z][A-Z/0]+[!?])[,;\\s].*|#{3,}[,;\\t]\\s*\\w.*");

    public final String file;

    /** What {@link #number} counts. A binary file has a line that holds only the place of its record. */
    final String noun;

    public byte[] bytes = {};
    public int start;
    public int end;
    public long number;

    /** False for a last line that has no line end. */
    public boolean ended = true;

    public TraceLine(String file) {
        this(file, "line");
    }

    public TraceLine(String file, String noun) {
        this.file = file;
        this.noun = noun;
    }

    /** Takes the reader's line, less the blanks in front. A tab stays, because it may follow an empty cell. */
    public void view(LineReader reader) {
        bytes = reader.bytes();
        start = reader.start();
        end = reader.end();
        number = reader.number();
        ended = reader.isEnded();
        while (start < end && bytes[start] == ' ') {
            start++;
        }
    }

    public TraceLine copy() {
        TraceLine copy = new TraceLine(file);
        copy.bytes = Arrays.copyOfRange(bytes, start, end);
        copy.end = end - start;
        copy.number = number;
        copy.ended = ended;
        return copy;
    }

    /** Also true for the row of bare separators that a spreadsheet writes for an empty row. */
    public boolean isBlank() {
        for (int i = start; i < end; i++) {
            byte b = bytes[i];
            if (b < 0) {
                return text().replaceAll("[\\s\\p{Z},;\"]", "").isEmpty();
            }
            if (b != ' ' && b != '\t' && b != '\f' && b != ',' && b != ';' && b != '"') {
                return false;
            }
        }
        return true;
    }

    /** For a line that is not blank. A leading semicolon is a comment only where it cannot follow an empty cell. */
    public boolean isComment(boolean semicolonSeparates) {
        int at = start;
        while (bytes[at] == '\t' || bytes[at] == ' ') {
            at++;
        }
        return switch (bytes[at]) {
            case '#' -> !SPREADSHEET_ERROR.matcher(text()).matches();
            case '%', '`' -> true;
            case '/' -> at + 1 < end && bytes[at + 1] == '/';
            case ';' -> !semicolonSeparates;
            default -> false;
        };
    }

    public boolean contains(char ascii) {
        return contains(start, end, ascii);
    }

    public boolean contains(int from, int to, char ascii) {
        for (int at = from; at < to; at++) {
            if (bytes[at] == ascii) {
                return true;
            }
        }
        return false;
    }

    public String text() {
        return new String(bytes, start, end - start, UTF_8);
    }

    public IOException error(String cause) {
        return new IOException(located(cause));
    }

    public DamagedLineException damaged(String cause) {
        return new DamagedLineException(located(cause));
    }

    /** For a line with zero bytes, which a crash leaves in place of lost data. */
    public DamagedLineException zeroed() {
        return damaged("zero bytes stand in place of text, so requests may be lost; fetch the file again");
    }

    public String located(String cause) {
        return file + ", " + noun + " " + number + ": " + cause;
    }

    /** Users' text for a message: short, in quotes, and without what would drive a terminal. */
    public static String quote(String text) {
        String plain = text.strip().replace('\t', ' ').replaceAll("[\\p{Cc}\\p{Cf}]", "?");
        return "'" + (plain.length() > MAX_QUOTED_CHARS ? plain.substring(0, MAX_QUOTED_CHARS) + "..." : plain) + "'";
    }
}

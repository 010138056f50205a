package dev.dreamdisk.tools.text;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a TOML file as a flat list of keys, each with its line. It also takes what people type in such files and can
 * mean only one thing: a word without quotes ({@code ssw = 8K}), a comment or a line end marked by a semicolon, and
 * keys in any letter case.
 */
public final class TomlFile {
    private static final int MAX_CHARS = 1 << 18;
    private static final int MAX_STATEMENT_LINES = 500;
    private static final Pattern TABLE = Pattern.compile("\\[([^\\[\\]#]+)]\\s*(?:[#;].*)?");
    private static final Pattern ONE_WORD = Pattern.compile(
            "([^=#]+)=\\s*+(?:(\"[^\"\\\\]*+\"|'[^']*+')|([\\w.+/:%-]++(?: ?[A-Za-z]++)?))\\s*+(?:[#;].*)?");
    private static final Pattern NO_VALUE = Pattern.compile("[^=]+=\\s*+(?:[#;].*)?");
    private static final Pattern OPENS_LINES = Pattern.compile("[^=]+=\\s*(?:\\[|\"\"\"|''').*");

    /**
     * One key and its value.
     *
     * @param key in lower case, after the names of its tables and a dot each
     * @param values one for a plain value, or the items of an array
     * @param where the file and line, to put in front of a message
     */
    public record Entry(String key, List<String> values, String where) {
        /** The value, with commas between the items of an array. */
        public String value() {
            return String.join(",", values);
        }
    }

    private final TomlMapper mapper = new TomlMapper();
    private final LineReader lines;
    private final List<Entry> entries = new ArrayList<>();
    private final Map<String, Long> lineOfKey = new HashMap<>();
    private String table = "";
    private int chars;
    private long statementLine;

    private TomlFile(LineReader lines) {
        this.lines = lines;
    }

    /** The entries in the file's order. */
    public static List<Entry> read(Path file) throws IOException {
        try (LineReader lines = LineReader.open(file)) {
            return read(lines);
        }
    }

    public static List<Entry> read(LineReader lines) throws IOException {
        TomlFile toml = new TomlFile(lines);
        while (toml.nextLine()) {
            toml.readStatement();
        }
        return List.copyOf(toml.entries);
    }

    private boolean nextLine() throws IOException {
        if (!lines.next()) {
            return false;
        }
        chars += lines.end() - lines.start() + 1;
        if (chars > MAX_CHARS) {
            throw lines.error("the file is larger than " + (MAX_CHARS >> 10) + " KiB; check that it is the right one");
        }
        return true;
    }

    /** Statements are parsed one by one, because Jackson's tree does not keep line numbers. */
    private void readStatement() throws IOException {
        statementLine = lines.number();
        String line = lines.text().replace('\u00a0', ' ').strip();
        if (line.isEmpty() || line.startsWith("#") || line.startsWith(";")) {
            return;
        }
        Matcher header = TABLE.matcher(line);
        if (header.matches()) {
            table = header.group(1).replaceAll("[\\s\"']", "") + ".";
        } else if (line.indexOf('=') < 0) {
            throw error("expected KEY = VALUE; start the line with # if it is a title or a comment");
        } else if (NO_VALUE.matcher(line).matches()) {
            throw error(
                    line.substring(0, line.indexOf('=')).strip() + " has no value; give it one, or remove the line");
        } else {
            flatten(table, parse(line));
        }
    }

    private JsonNode parse(String line) throws IOException {
        StringBuilder statement = new StringBuilder(quoteWord(line));
        boolean mayContinue = OPENS_LINES.matcher(line).matches();
        while (true) {
            try {
                return mapper.readTree(statement + "\n");
            } catch (JsonProcessingException e) {
                if (!mayContinue || !endedEarly(e) || !nextLine()) {
                    throw error("not valid TOML (" + e.getOriginalMessage()
                            + "); write KEY = VALUE, with text in straight quotes and a point for decimals");
                }
                statement.append('\n').append(lines.text());
            }
        }
    }

    private boolean endedEarly(JsonProcessingException e) {
        JsonLocation at = e.getLocation();
        long statementLines = lines.number() - statementLine + 1;
        return statementLines < MAX_STATEMENT_LINES
                && (e.getOriginalMessage().contains("end of file") || (at != null && at.getLineNr() > statementLines));
    }

    /** A word that is no TOML number or Boolean is text. */
    private String quoteWord(String line) {
        Matcher simple = ONE_WORD.matcher(line);
        if (!simple.matches()) {
            return line;
        }
        String key = simple.group(1) + "=";
        if (simple.group(2) != null) {
            return key + simple.group(2);
        }
        try {
            mapper.readTree("word=" + simple.group(3));
            return key + simple.group(3);
        } catch (JsonProcessingException notToml) {
            return key + "'" + simple.group(3) + "'";
        }
    }

    private void flatten(String prefix, JsonNode object) throws IOException {
        for (Map.Entry<String, JsonNode> property : object.properties()) {
            String key = (prefix + property.getKey()).toLowerCase(Locale.ROOT);
            JsonNode value = property.getValue();
            if (value.isObject()) {
                flatten(key + ".", value);
                continue;
            }
            Long earlier = lineOfKey.putIfAbsent(key, statementLine);
            if (earlier != null) {
                throw error(key + " is already set on line " + earlier + "; remove one of the two");
            }
            List<String> values = new ArrayList<>();
            for (JsonNode item : value.isArray() ? value : List.of(value)) {
                values.add(textOf(key, item));
            }
            entries.add(new Entry(key, List.copyOf(values), where()));
        }
    }

    private String textOf(String key, JsonNode value) throws IOException {
        if (value.isContainerNode()) {
            throw error("the array " + key + " holds an array or a table; give plain values");
        }
        if (value.asText().indexOf('\ufffd') >= 0) {
            throw error("the value of " + key + " is not UTF-8; save the file as UTF-8");
        }
        // Jackson writes 30.0 as 3E+1.
        boolean plain =
                value.isBigDecimal() && Math.abs((long) value.decimalValue().scale()) < 40;
        return plain ? value.decimalValue().toPlainString() : value.asText();
    }

    private String where() {
        return lines.name() + ", line " + statementLine;
    }

    private IOException error(String cause) {
        return new IOException(where() + ": " + cause);
    }
}

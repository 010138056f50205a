package dev.dreamdisk.hfsl.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.toml.TomlFactory;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;

/**
 * Reads chips, profiles and the server's options from TOML, as the keys and values that one would type. It uses Jackson's
 * parser without a mapper, which is slow to start.
 */
public final class Toml {
    private static final int MAX_BYTES = 256 << 10;

    /** Past so many places, a number keeps its exponent. */
    private static final int MAX_SCALE = 30;

    private Toml() {}

    /**
     * The values in the file's order. A key follows the names of its tables, with dots between them; the items of an array
     * have commas between them. Closes {@code utf8}, which messages call {@code name}.
     */
    public static Map<String, String> read(InputStream utf8, String name) throws IOException {
        byte[] bytes;
        try (utf8) {
            bytes = utf8.readNBytes(MAX_BYTES + 1);
        }
        if (bytes.length > MAX_BYTES) {
            throw new IOException(
                    name + " is larger than " + (MAX_BYTES >> 10) + " KiB; check that it is the right file");
        }
        Map<String, String> values = new LinkedHashMap<>();
        try (JsonParser parser = new TomlFactory().createParser(new StringReader(new String(bytes, UTF_8)))) {
            parser.nextToken();
            readTable(parser, "", values, name);
        } catch (JsonProcessingException broken) {
            throw new IOException(
                    name
                            + (broken.getLocation() == null
                                    ? ""
                                    : ", line " + broken.getLocation().getLineNr())
                            + ": not valid TOML (" + broken.getOriginalMessage()
                            + "); write KEY = VALUE, with text and sizes in straight quotes, like ssw = \"8K\", and # before a comment",
                    broken);
        }
        return values;
    }

    /** The built-in file {@code NAME.toml} that lies beside a class. */
    static Map<String, String> resource(Class<?> beside, String name) {
        try {
            return read(Objects.requireNonNull(beside.getResourceAsStream(name + ".toml"), name), name);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static void readTable(JsonParser parser, String prefix, Map<String, String> values, String name)
            throws IOException {
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String key = prefix + parser.currentName();
            switch (parser.nextToken()) {
                case START_OBJECT -> readTable(parser, key + ".", values, name);
                case START_ARRAY -> {
                    StringJoiner items = new StringJoiner(",");
                    while (parser.nextToken() != JsonToken.END_ARRAY) {
                        items.add(text(parser, name + ": " + key));
                    }
                    values.put(key, items.toString());
                }
                default -> values.put(key, text(parser, name + ": " + key));
            }
        }
    }

    private static String text(JsonParser parser, String where) throws IOException {
        if (parser.currentToken().isStructStart()) {
            throw new IOException(where + " holds an array or a table; give plain values");
        }
        if (parser.getText().indexOf('\ufffd') >= 0) {
            throw new IOException(where + " has a value that is not UTF-8; save the file as UTF-8");
        }
        // A setting that takes a whole number is given 30.0 and 3e1 as 30.
        return parser.currentToken().isNumeric()
                        && parser.getNumberValue() instanceof BigDecimal number
                        && Math.abs((long) number.scale()) <= MAX_SCALE
                ? number.stripTrailingZeros().toPlainString()
                : parser.getText();
    }
}
